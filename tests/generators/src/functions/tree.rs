//! A program, apart from how it is laid out.

pub(super) type Name = &'static str;

/// The variables of the main program, which are also its results.
pub(super) const REGISTERS: [Name; 4] = ["x0", "x1", "x2", "x3"];

pub(super) struct Program {
    pub functions: Vec<Function>,
    pub bodies: Vec<Vec<Command>>,
    pub commands: Vec<Command>,
    pub inputs: Vec<Name>,
    pub declaration: Declaration,
    pub ends_with_return: bool,
    /// Whether it may have a `while` or a recursion.
    pub may_diverge: bool,
    pub is_signed: bool,
    pub runs: Vec<Vec<i128>>,
}

/// How the inputs are declared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declaration {
    /// They are `x1`, `x2` and `x3`.
    Registers,
    Read,
    Input,
}

#[derive(Clone)]
pub(super) struct Function {
    pub spelling: Spelling,
    pub parameters: Vec<Name>,
    pub results: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spelling {
    /// `fun f(a) { … return a }`
    Fun,
    /// `def f(x1): … enddef`
    Def,
    /// `def f in: a; out: r; … enddef`
    DefWithModes,
    /// `DEF f(a) =>> r … END`
    DefWithArrow,
    /// `procedure f(a; r) begin … end`, whose call is a command.
    Procedure,
    /// `DEFINE f AS … END`
    Define,
    /// `fn f do … od`, which starts with a copy of its caller's variables.
    Fn,
    /// `PROGRAM f IN a OUT r DO … END`, called as `RUN f WITH 1 END`.
    Program,
}

pub(super) enum Command {
    Assign(Name, Expression),
    Print(Vec<Expression>),
    /// Of a procedure.
    Call(Call, Vec<Name>),
    Return(Expression),
    If(Expression, Vec<Command>, Vec<Command>),
    Loop(Expression, Vec<Command>),
    For(Name, [Expression; 2], Vec<Command>),
    While(Expression, Vec<Command>),
    Local(Name, Expression, Vec<Command>),
}

pub(super) enum Expression {
    Number(i128),
    Variable(Name),
    Binary(Box<Expression>, &'static str, Box<Expression>),
    Call(Call),
}

pub(super) struct Call {
    pub function: usize,
    pub arguments: Vec<Expression>,
}

impl Expression {
    pub fn with(self, operator: &'static str, right: Expression) -> Expression {
        Expression::Binary(self.into(), operator, right.into())
    }
}
