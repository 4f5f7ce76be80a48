//! The identifiers of methods, variables and the locals that the printer adds.

use loopc_systemt::Name;

use crate::prepare::{
    Case, Conventions, Features, Function, Identifiers, Node, Program, Scope, Statement,
};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "base", "bool", "break", "byte", "case", "catch", "char",
    "checked", "class", "const", "continue", "decimal", "default", "delegate", "do", "double",
    "else", "enum", "event", "explicit", "extern", "false", "finally", "fixed", "float", "for",
    "foreach", "from", "goto", "if", "implicit", "in", "int", "interface", "internal", "is", "lock",
    "long", "nameof", "namespace", "new", "null", "object", "operator", "out", "override", "params",
    "private", "protected", "public", "readonly", "ref", "return", "sbyte", "sealed", "short",
    "sizeof", "stackalloc", "static", "string", "struct", "switch", "this", "throw", "true", "try",
    "typeof", "uint", "ulong", "unchecked", "unsafe", "ushort", "using", "var", "virtual", "void",
    "volatile", "while", "yield",
];

/// The classes that generated methods mention or live in, what every class inherits, and `Main`.
#[rustfmt::skip]
const TAKEN: &[&str] = &[
    "Big", "BigInteger", "CallStack", "Equals", "Exact", "Finalize", "Fuel", "GetHashCode",
    "GetType", "Main", "Math", "MemberwiseClone", "Procedures", "ReferenceEquals", "ToString",
    "Word", "Words",
];

pub fn is_reserved(word: &str) -> bool {
    KEYWORDS.binary_search(&word).or_else(|_| TAKEN.binary_search(&word)).is_ok()
}

pub struct Names {
    identifiers: Identifiers,
    /// Only the entry point of an assembly may be called `Main`, so that becomes `Run` if it can.
    has_run: bool,
}

impl Names {
    pub fn new(program: &Program) -> Names {
        let is_reserved: fn(&str) -> bool = match Features::of(program).prints {
            true => |word| is_reserved(word) || word == "Output",
            false => is_reserved,
        };
        let conventions =
            Conventions { is_reserved, functions: Case::Pascal, variables: Case::Camel };
        let identifiers = Identifiers::new(program, conventions);
        let has_run = program.functions.iter().any(|function| &identifiers[function.name] == "Run");
        Names { identifiers, has_run }
    }

    pub fn of(&self, name: Name) -> &str {
        match &self.identifiers[name] {
            "Main_" if !self.has_run => "Run",
            identifier => identifier,
        }
    }
}

/// For the locals that the printer adds.
pub fn locals() -> Scope {
    Scope::new(is_reserved, Case::Camel)
}

/// The same, among the identifiers of a method.
pub fn locals_of(function: &Function, names: &Names) -> Scope {
    let mut scope = locals();
    let mut take = |name: Name| _ = scope.taken.take(names.of(name));
    Node::Routine(&function.routine).walk(&mut |node| match node {
        Node::Routine(routine) => routine.parameters.iter().copied().for_each(&mut take),
        Node::Statement(Statement::For { index: Some(index), .. }) => take(*index),
        Node::Statement(statement) => statement.for_each_declared(&mut take),
        _ => {}
    });
    scope
}
