//! Typed views of the nodes. Each `of` gives `None` for a node of another kind, or one that could
//! not be read.

use crate::kind::Kind;
use crate::node::{Node, Parts};
use crate::numeral::Numeral;
use crate::operators::Chain;
use crate::subscript::subscript;

pub enum Term<'a> {
    Number(Numeral<'a>),
    Name(&'a str),
    /// A tuple, unless there is one component.
    Brackets(Parts<'a>),
    Annotated {
        term: Node<'a>,
        written_type: Node<'a>,
    },
    Lambda {
        parameters: Parts<'a>,
        body: Node<'a>,
    },
    /// Each letter of the name is a parameter.
    JoinedLambda {
        letters: Node<'a>,
        body: Node<'a>,
    },
    /// The function that gives the component of a tuple at this position, from 0.
    Projection(usize),
    Application {
        function: Node<'a>,
        arguments: Parts<'a>,
    },
    Let {
        bindings: Parts<'a>,
        body: Node<'a>,
    },
    /// `body <x <- M, …>`
    Substitution {
        body: Node<'a>,
        bindings: Parts<'a>,
    },
    Chain(Chain<'a>),
    /// `fix f. t`
    Recursion {
        itself: Node<'a>,
        value: Node<'a>,
    },
    /// `while state = first; condition do next`
    While {
        state: Node<'a>,
        first: Node<'a>,
        condition: Node<'a>,
        next: Node<'a>,
    },
    /// Where `succ` and `pred` are functions, they have no operand.
    Form(Form, Parts<'a>),
}

/// The forms that are a keyword with terms as its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Successor,
    Predecessor,
    IfZero,
    Fix,
    If,
    Recursor,
}

/// `let [rec] pattern parameters… [: type] = value`, or an entry of a substitution.
pub struct Binding<'a> {
    pub is_recursive: bool,
    pub pattern: Node<'a>,
    pub parameters: Parts<'a>,
    pub written_type: Option<Node<'a>>,
    pub value: Node<'a>,
}

pub enum Pattern<'a> {
    Name(&'a str),
    /// A tuple, unless there is one component.
    Brackets(Parts<'a>),
    Annotated {
        pattern: Node<'a>,
        written_type: Node<'a>,
    },
}

pub enum Type<'a> {
    Int,
    Unit,
    Cell,
    Name(&'a str),
    Brackets(Node<'a>),
    Product(Parts<'a>),
    Function { arguments: Parts<'a>, result: Node<'a> },
}

/// `type name = written_type`
pub struct TypeDefinition<'a> {
    pub name: &'a str,
    pub written_type: Node<'a>,
}

/// The position from 0 that a word such as `π1`, `π_1`, `π₁` or `fst` selects.
pub(super) fn projection(word: &str) -> Option<usize> {
    // A projection can make a tuple as wide as its number.
    const LAST: usize = 99;
    let number = match word {
        "fst" | "π¹" => 1,
        "snd" | "π²" => 2,
        _ => subscript("π", word).or_else(|| subscript("pi", word))?,
    };
    (1..=LAST).contains(&number).then(|| number - 1)
}

impl<'a> TypeDefinition<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let [name, written_type] = node.of(Kind::TypeDefinition)?.exactly()?;
        Some(TypeDefinition { name: name.text(), written_type })
    }
}

impl<'a> Term<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Number => Term::Number(node.number()?),
            Kind::Minus => Term::Number(parts.next()?.number()?.negated()),
            Kind::Name => Term::Name(node.text()),
            Kind::Brackets => Term::Brackets(parts),
            Kind::Annotated => Term::Annotated { term: parts.next()?, written_type: parts.next()? },
            Kind::Lambda => Term::Lambda { body: parts.next_back()?, parameters: parts },
            Kind::JoinedLambda => {
                Term::JoinedLambda { letters: parts.next()?, body: parts.next()? }
            }
            Kind::Projection => Term::Projection(projection(node.text())?),
            Kind::Closure if parts.clone().nth(1).is_none() => Term::Brackets(parts),
            Kind::Closure => Term::Substitution { body: parts.next_back()?, bindings: parts },
            Kind::Application => Term::Application { function: parts.next()?, arguments: parts },
            Kind::Let => Term::Let { body: parts.next_back()?, bindings: parts },
            Kind::Substitution => Term::Substitution { body: parts.next()?, bindings: parts },
            Kind::Chain => Term::Chain(Chain::of(node)?),
            Kind::Recursion => Term::Recursion { itself: parts.next()?, value: parts.next()? },
            Kind::While => {
                let [state, first, condition, next] = node.exactly()?;
                Term::While { state, first, condition, next }
            }
            Kind::Successor => Term::Form(Form::Successor, parts),
            Kind::Predecessor => Term::Form(Form::Predecessor, parts),
            Kind::IfZero => Term::Form(Form::IfZero, parts),
            Kind::Fix => Term::Form(Form::Fix, parts),
            Kind::If => Term::Form(Form::If, parts),
            Kind::Recursor => Term::Form(Form::Recursor, parts),
            _ => return None,
        })
    }
}

impl<'a> Binding<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let is_recursive = node.kind() == Kind::RecursiveBinding;
        let mut parts = node.of(Kind::Binding).or(is_recursive.then_some(node))?.parts();
        let (pattern, value) = (parts.next()?, parts.next_back()?);
        let has_type =
            node.children().any(|child| child.kind() == Kind::Symbol && child.text() == ":");
        let written_type = if has_type { parts.next_back() } else { None };
        Some(Binding { is_recursive, pattern, parameters: parts, written_type, value })
    }

    /// The name of a binding that could not be read.
    pub fn broken_name(node: Node<'a>) -> Option<Node<'a>> {
        node.of(Kind::Error)?.broken_name(&["let", "rec", "fun", "val"])
    }
}

impl<'a> Pattern<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Name => Pattern::Name(node.text()),
            Kind::Brackets => Pattern::Brackets(parts),
            Kind::Annotated => {
                Pattern::Annotated { pattern: parts.next()?, written_type: parts.next()? }
            }
            _ => return None,
        })
    }
}

impl<'a> Type<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::NumberType => Type::Int,
            Kind::UnitType => Type::Unit,
            Kind::Name => Type::Name(node.text()),
            Kind::CellType => Type::Cell,
            Kind::Brackets => Type::Brackets(parts.next()?),
            Kind::ProductType => Type::Product(parts),
            Kind::FunctionType => Type::Function { result: parts.next_back()?, arguments: parts },
            _ => return None,
        })
    }
}
