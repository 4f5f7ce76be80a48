//! The words and operators of System T text. The front end tests that its grammar has the same.

use crate::{Binary, Halt, Term, Unary};

/// The words that cannot be names.
pub const KEYWORDS: &[&str] =
    &["let", "in", "fn", "fun", "rec", "if", "then", "else", "while", "do", "fix"];

/// An operation that is written as a call. Its name is predefined, and a binder may hide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Unary(Unary),
    Binary(Binary),
    Delay,
    Halt(Halt),
    New,
    Get,
    Set,
    Print,
}

pub const PRIMITIVES: &[(&str, Primitive)] = &[
    ("S", Primitive::Unary(Unary::NextNumeral)),
    ("succ", Primitive::Unary(Unary::Successor)),
    ("pred", Primitive::Unary(Unary::Predecessor)),
    ("not", Primitive::Unary(Unary::Not)),
    ("min", Primitive::Binary(Binary::Minimum)),
    ("max", Primitive::Binary(Binary::Maximum)),
    ("delay", Primitive::Delay),
    (Halt::OutOfFuel.word(), Primitive::Halt(Halt::OutOfFuel)),
    (Halt::Omega.word(), Primitive::Halt(Halt::Omega)),
    ("new", Primitive::New),
    ("get", Primitive::Get),
    ("set", Primitive::Set),
    ("print", Primitive::Print),
];

/// How tightly a construct holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// A binder or a conditional, which reaches as far to the right as it can.
    Open,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Call,
}

pub const OPERATORS: &[(&str, Binary, Precedence)] = &[
    ("||", Binary::Or, Precedence::Or),
    ("&&", Binary::And, Precedence::And),
    ("==", Binary::Equal, Precedence::Comparison),
    ("!=", Binary::NotEqual, Precedence::Comparison),
    ("<", Binary::Less, Precedence::Comparison),
    ("<=", Binary::LessOrEqual, Precedence::Comparison),
    (">", Binary::Greater, Precedence::Comparison),
    (">=", Binary::GreaterOrEqual, Precedence::Comparison),
    ("+", Binary::Add, Precedence::Sum),
    ("-", Binary::Subtract, Precedence::Sum),
    ("*", Binary::Multiply, Precedence::Product),
    ("/", Binary::Divide, Precedence::Product),
    ("%", Binary::Remainder, Precedence::Product),
    ("^", Binary::Power, Precedence::Power),
];

impl Precedence {
    pub fn tighter(self) -> Precedence {
        match self {
            Precedence::Open => Precedence::Or,
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Comparison,
            Precedence::Comparison => Precedence::Sum,
            Precedence::Sum => Precedence::Product,
            Precedence::Product => Precedence::Power,
            Precedence::Power | Precedence::Call => Precedence::Call,
        }
    }
}

/// The symbol of an operator that is written between its operands.
pub fn infix(operator: Binary) -> Option<(&'static str, Precedence)> {
    let found = OPERATORS.iter().find(|(_, candidate, _)| *candidate == operator);
    found.map(|&(symbol, _, precedence)| (symbol, precedence))
}

/// The predefined name that this term is written with, if any.
pub fn primitive_name(term: &Term) -> Option<&'static str> {
    let primitive = match term {
        Term::Unary(operator, _) => Primitive::Unary(*operator),
        Term::Binary(operator, ..) => Primitive::Binary(*operator),
        Term::Delay(_) => Primitive::Delay,
        Term::Halt(halt, _) => Primitive::Halt(*halt),
        Term::New(_) => Primitive::New,
        Term::Get(_) => Primitive::Get,
        Term::Set(..) => Primitive::Set,
        Term::Print(_) => Primitive::Print,
        _ => return None,
    };
    PRIMITIVES.iter().find(|(_, candidate)| *candidate == primitive).map(|(name, _)| *name)
}
