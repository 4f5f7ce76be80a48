//! Typed views of the nodes. Each `of` gives `None` for a node of another kind, or one that could
//! not be read.

use crate::kind::Kind;
use crate::node::{Node, Parts};
use crate::numeral::Numeral;
use crate::operators::Operator;

pub struct Definition<'a> {
    pub name: Node<'a>,
    pub value: Node<'a>,
}

pub enum Term<'a> {
    Number(Numeral<'a>),
    Name(&'a str),
    Operator(Operator),
    Skip,
    Brackets(Node<'a>),
    Application { function: Node<'a>, arguments: Parts<'a> },
    IfZero([Node<'a>; 3]),
    Begin(Parts<'a>),
    Dereference(Node<'a>),
    Assignment([Node<'a>; 2]),
    Recursion(Node<'a>),
    Lambda { parameters: Parts<'a>, body: Node<'a> },
    New { name: Node<'a>, first: Node<'a>, body: Node<'a> },
    While([Node<'a>; 2]),
}

impl<'a> Definition<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        node.of(Kind::Definition)?.exactly().map(|[name, value]| Definition { name, value })
    }

    /// The name of a definition that could not be read.
    pub fn broken_name(node: Node<'a>) -> Option<Node<'a>> {
        let mut tokens = node.of(Kind::Error)?.tokens().filter(|token| !token.kind().is_trivia());
        let [opener, keyword] = [tokens.next()?, tokens.next()?].map(Node::text);
        tokens.next()?.of(Kind::Name).filter(|_| (opener, keyword) == ("(", "define"))
    }
}

impl<'a> Term<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Number => Term::Number(node.number()?),
            Kind::Minus => Term::Number(parts.next()?.number()?.negated()),
            Kind::Name => Term::Name(node.text()),
            Kind::Operator => Term::Operator(Operator::of(node.text())?),
            Kind::Skip => Term::Skip,
            Kind::Brackets => Term::Brackets(parts.next()?),
            Kind::Application => Term::Application { function: parts.next()?, arguments: parts },
            Kind::IfZero => Term::IfZero(node.exactly()?),
            Kind::Sequence => Term::Begin(parts),
            Kind::Dereference => Term::Dereference(parts.next()?),
            Kind::Assignment => Term::Assignment(node.exactly()?),
            Kind::Fix => Term::Recursion(parts.next()?),
            Kind::Lambda => Term::Lambda { body: parts.next_back()?, parameters: parts },
            Kind::New => {
                node.exactly().map(|[name, first, body]| Term::New { name, first, body })?
            }
            Kind::While => Term::While(node.exactly()?),
            _ => return None,
        })
    }
}
