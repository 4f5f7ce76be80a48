//! Typed views of the nodes. Each `of` gives `None` for a node of another kind, or one that could
//! not be read.

use crate::kind::Kind;
use crate::node::{Node, Parts};
use crate::numeral::Numeral;
use crate::source::Span;

pub struct Definition<'a> {
    /// The last machine may have none.
    pub name: Option<Node<'a>>,
    pub address: Node<'a>,
}

pub enum Address<'a> {
    Numeral(Numeral<'a>),
    Name(&'a str),
    Brackets(Node<'a>),
    /// `_`, among registers.
    Empty,
    /// `head` is the text before the tape.
    Machine {
        head: Span,
        registers: Parts<'a>,
        program: Parts<'a>,
        tape: Node<'a>,
    },
    /// `machine @ […] @ […]`. The parts of a tape are addresses.
    Application {
        machine: Node<'a>,
        tapes: Parts<'a>,
    },
}

/// No machine has so many registers that it matters which large number this is.
pub type Register = usize;

pub enum Instruction {
    /// One register, or a list of them, each with its place.
    Load(Vec<(Register, Span)>),
    App(Register, [Register; 2]),
    Test(Register, [Register; 3]),
    Pred(Register, Register),
    Succ(Register, Register),
    Call(Register),
}

impl<'a> Definition<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.of(Kind::Definition)?.parts();
        Some(Definition { address: parts.next_back()?, name: parts.next() })
    }
}

impl<'a> Address<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Number => Address::Numeral(node.number()?),
            Kind::Name => Address::Name(node.text()),
            Kind::Brackets => Address::Brackets(parts.next()?),
            Kind::EmptyRegister => Address::Empty,
            Kind::Machine => {
                let [registers, program, tape] = node.exactly()?;
                let head = node.head().to(program.span());
                Address::Machine {
                    head,
                    registers: registers.parts(),
                    program: program.parts(),
                    tape,
                }
            }
            Kind::Application => Address::Application { machine: parts.next()?, tapes: parts },
            _ => return None,
        })
    }
}

impl Instruction {
    pub fn of(node: Node<'_>) -> Option<Self> {
        let register =
            |node: Node<'_>| Some(node.number()?.digits.parse().unwrap_or(Register::MAX));
        let mut parts = node.parts();
        let first = parts.next()?;
        Some(match node.kind() {
            Kind::Load if first.kind() == Kind::List => {
                let loads = first.parts().map(|each| Some((register(each)?, each.span())));
                Instruction::Load(loads.collect::<Option<_>>()?)
            }
            Kind::Load => Instruction::Load(vec![(register(first)?, node.span())]),
            Kind::Call => Instruction::Call(register(first)?),
            Kind::Operation => {
                let name = node.children().find(|child| child.kind() == Kind::Keyword)?.text();
                let operands: Vec<_> =
                    parts.next()?.parts().map(register).collect::<Option<_>>()?;
                match (register(first)?, name, &operands[..]) {
                    (target, "App", &[i, j]) => Instruction::App(target, [i, j]),
                    (target, "Test", &[i, j, k]) => Instruction::Test(target, [i, j, k]),
                    (target, "Pred", &[i]) => Instruction::Pred(target, i),
                    (target, "Succ", &[i]) => Instruction::Succ(target, i),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}
