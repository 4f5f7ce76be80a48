//! Typed views of LOOP^ω, and of the expressions of all imperative languages. Each `of` gives `None` for a node that
//! could not be read, whose error the tree already has.

use super::loop_while::Call;
use crate::kind::Kind;
use crate::node::{Node, Parts};
use crate::numeral::Numeral;
use crate::operators::Chain;

/// A command, or an item at the top of a file. Names are tokens, and bodies are [`Block`]s.
pub enum Command<'a> {
    /// `cst name = value`, and `proc name(…) { … }`, which is its own value.
    Constant {
        name: Node<'a>,
        value: Node<'a>,
    },
    Local {
        name: Node<'a>,
        written_type: Option<Node<'a>>,
        value: Option<Node<'a>>,
    },
    Assignment {
        target: Node<'a>,
        value: Node<'a>,
    },
    Increment(Node<'a>),
    Decrement(Node<'a>),
    /// `results` are the operands after the `;`, if there is one.
    Call {
        callee: Node<'a>,
        operands: Parts<'a>,
        results: Option<Parts<'a>>,
    },
    Block(Block<'a>),
    /// `loop n`, or with an index `for i := 1 to n`.
    For {
        index: Option<Node<'a>>,
        bound: Node<'a>,
        body: Block<'a>,
    },
    /// `otherwise` is a block, or the `if` of an `else if`.
    If {
        condition: Node<'a>,
        then: Block<'a>,
        otherwise: Option<Node<'a>>,
    },
}

pub struct Block<'a> {
    pub commands: Parts<'a>,
    /// Its parts are names.
    pub annotation: Option<Node<'a>>,
}

pub enum Expression<'a> {
    Number(Numeral<'a>),
    Truth(bool),
    Name(&'a str),
    Procedure(Procedure<'a>),
    Chain(Chain<'a>),
    Brackets(Node<'a>),
    Not(Node<'a>),
    Minus(Node<'a>),
    Call(Call<'a>),
    /// `[a = b]`
    TruthValue(Node<'a>),
}

pub struct Procedure<'a> {
    /// Each name with its type.
    pub inputs: Vec<[Node<'a>; 2]>,
    pub outputs: Vec<[Node<'a>; 2]>,
    pub body: Block<'a>,
}

pub enum Type<'a> {
    Int,
    Procedure { inputs: Vec<Node<'a>>, outputs: Vec<Node<'a>> },
}

impl<'a> Command<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Constant => Command::Constant { name: parts.next()?, value: parts.next()? },
            Kind::Procedure => {
                Command::Constant { name: parts.take_first(Kind::Name)?, value: node }
            }
            Kind::Local => Command::Local {
                name: parts.next()?,
                written_type: (parts.take_first(Kind::NumberType))
                    .or_else(|| parts.take_first(Kind::ProcedureType)),
                value: parts.next(),
            },
            Kind::Assignment => Command::Assignment { target: parts.next()?, value: parts.next()? },
            Kind::Increment => Command::Increment(parts.next()?),
            Kind::Decrement => Command::Decrement(parts.next()?),
            Kind::Call => Command::Call {
                callee: parts.next()?,
                results: parts.take_last(Kind::Outputs).map(Node::parts),
                operands: parts,
            },
            Kind::Block | Kind::Skip => Command::Block(Block::of(node)?),
            Kind::Loop | Kind::For => Command::For {
                body: Block::of(parts.next_back()?)?,
                bound: parts.next_back()?,
                index: parts.next(),
            },
            Kind::If => Command::If {
                condition: parts.next()?,
                then: Block::of(parts.next()?)?,
                otherwise: parts.next(),
            },
            _ => return None,
        })
    }

    /// The name that a command which could not be read was about to declare.
    pub fn broken_declaration(node: Node<'a>) -> Option<Node<'a>> {
        node.broken_name(&["cst", "var", "proc"])
    }
}

impl<'a> Block<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut commands = node.parts();
        let annotation = commands.take_last(Kind::Annotation);
        matches!(node.kind(), Kind::Block | Kind::Skip).then_some(Block { commands, annotation })
    }
}

impl<'a> Expression<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Number => Expression::Number(node.number()?),
            Kind::True | Kind::False => Expression::Truth(node.kind() == Kind::True),
            Kind::Name => Expression::Name(node.text()),
            Kind::Procedure => {
                let list = |kind| listed(node, kind).map(Node::exactly).collect::<Option<_>>();
                let (inputs, outputs) = (list(Kind::Inputs)?, list(Kind::Outputs)?);
                let body = Block::of(parts.next_back()?)?;
                Expression::Procedure(Procedure { inputs, outputs, body })
            }
            Kind::Chain => Expression::Chain(Chain::of(node)?),
            Kind::Brackets => Expression::Brackets(parts.next()?),
            Kind::Negation => Expression::Not(parts.next()?),
            Kind::Call => Expression::Call(Call::of(node)?),
            Kind::TruthValue => Expression::TruthValue(parts.next()?),
            Kind::Minus => Expression::Minus(parts.next()?),
            _ => return None,
        })
    }
}

impl<'a> Type<'a> {
    /// A type that could not be read takes its whole declaration with it, so this cannot fail.
    pub fn of(node: Node<'a>) -> Self {
        let list = |kind| listed(node, kind).collect();
        match node.kind() {
            Kind::ProcedureType => {
                Type::Procedure { inputs: list(Kind::Inputs), outputs: list(Kind::Outputs) }
            }
            _ => Type::Int,
        }
    }
}

/// The items of a procedure's `in` or `out` list.
fn listed(node: Node<'_>, kind: Kind) -> impl Iterator<Item = Node<'_>> {
    node.parts().filter(move |part| part.kind() == kind).flat_map(Node::parts)
}
