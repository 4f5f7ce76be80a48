//! The kinds of token and node, for all languages.

/// A node's parts are its children, less spaces, comments, keywords and punctuation. The views of
/// each language say which parts each kind has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    // Tokens.
    Space,
    LineComment,
    BlockComment,
    Keyword,
    Symbol,
    Name,
    /// Decimal digits.
    Number,
    Operator,
    /// Text that is no token.
    Invalid,
    /// What the parser sees after the last token. It is in no tree.
    End,

    // Nodes of several languages.
    File,
    /// What could not be read, with whatever could be read inside it. It may be empty.
    Error,
    Application,
    Assignment,
    Brackets,
    Call,
    Chain,
    Definition,
    Fix,
    If,
    IfZero,
    Lambda,
    Minus,
    NumberType,
    Sequence,
    Skip,
    While,

    // LOOP^ω, LOOP, WHILE and IMP.
    Annotation,
    Block,
    Constant,
    Decrement,
    False,
    For,
    Increment,
    Inputs,
    Local,
    Loop,
    Negation,
    Outputs,
    Parameter,
    Procedure,
    ProcedureType,
    Return,
    True,
    /// `x += e`, `x++` and the like.
    Update,
    /// `int x, y`
    Variables,

    // LOOP, WHILE, IMP and GOTO.
    /// It is empty, and marks a program of Davis, Sigal and Weyuker.
    Davis,
    Inclusion,
    /// `GOTO M` or `HALT`
    Jump,
    Label,
    Match,
    Path,
    Print,
    Read,
    /// `[a = b]`
    TruthValue,

    // Idealized Algol.
    Dereference,
    New,

    // PCF and System T.
    Annotated,
    Binding,
    CellType,
    /// `([x <- …], M)` in a substitution.
    Closure,
    FunctionType,
    /// `λxy. t` for `λx. λy. t`.
    JoinedLambda,
    Let,
    Predecessor,
    ProductType,
    Projection,
    /// `fix f. t`
    Recursion,
    RecursiveBinding,
    /// `rec(count, base, step)`
    Recursor,
    Substitution,
    Successor,
    /// `type name = …`
    TypeDefinition,
    UnitType,

    // Addressing machines.
    EmptyRegister,
    List,
    Load,
    Machine,
    Operation,
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Space | Kind::LineComment | Kind::BlockComment)
    }

    pub(crate) fn is_part(self) -> bool {
        !self.is_trivia() && !matches!(self, Kind::Keyword | Kind::Symbol)
    }
}
