//! An Idealized Algol program as it was written, with its names resolved.

use dashu_int::IBig;
use loopc_syntax::{Source, Span};
use loopc_systemt::Binary;

pub struct Tree {
    pub source: Source,
    /// Where each binder's name is written.
    pub binders: Vec<Span>,
    /// Each may use those before it. One that is used at several types is here once for each.
    pub definitions: Vec<(Binder, Term)>,
    pub body: Term,
}

/// An index into [`Tree::binders`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder(pub u32);

pub struct Term {
    pub form: Form,
    pub span: Span,
}

pub enum Form {
    Number(IBig),
    /// A parameter or a variable, and how many binders stand between it and its own.
    Local(Binder, usize),
    /// An index into [`Tree::definitions`].
    Defined(usize),
    Operator(Binary),
    Skip,
    /// What an unrolling leaves in place of further calls. Each has a binder, to have a type.
    Omega(Binder),
    Apply(Box<Term>, Vec<Term>),
    IfZero(Box<[Term; 3]>),
    /// Never empty.
    Begin(Vec<Term>),
    Deref(Box<Term>),
    SetRef(Box<[Term; 2]>),
    Rec(Box<Term>),
    Lambda(Vec<Binder>, Box<Term>),
    /// The first value, and the block.
    New(Binder, Box<[Term; 2]>),
    While(Box<[Term; 2]>),
}

impl Binder {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Tree {
    pub fn spelling(&self, binder: Binder) -> &str {
        self.source.slice(self.binders[binder.index()])
    }

    /// The start of a term's text, on one line.
    pub fn excerpt(&self, span: Span) -> String {
        const LENGTH: usize = 72;
        let text = self.source.slice(span);
        let start = &text[..text.floor_char_boundary(8 * LENGTH)];
        let code = start.lines().filter_map(|line| line.split(';').next()?.split("//").next());
        let line = code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        let kept: String = line.chars().take(LENGTH).collect();
        if kept.len() < line.len() || start.len() < text.len() { kept + "…" } else { kept }
    }
}

pub const OPERATORS: [(&str, Binary); 3] =
    [("+", Binary::Add), ("-", Binary::Subtract), ("*", Binary::Multiply)];

pub fn symbol(operator: Binary) -> &'static str {
    OPERATORS.iter().find(|(_, known)| *known == operator).expect("it was read from this table").0
}
