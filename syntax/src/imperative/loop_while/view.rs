//! Typed views of the commands of LOOP, WHILE, IMP and GOTO. Each `of` gives `None` for a node that
//! could not be read, whose error the tree already has.

use super::definitions::Definer;
use super::spellings::{unquoted, update_operator};
use crate::kind::Kind;
use crate::node::{Node, Parts};
use crate::operators::Operator;

/// Names and labels are tokens. A body is a block, or the `if` of an `else if`.
pub enum Statement<'a> {
    /// Only a call can have more than one target.
    Assignment {
        targets: Vec<Node<'a>>,
        value: Node<'a>,
    },
    /// `x += e`, or with no value `x++`.
    Update {
        target: Node<'a>,
        sign: Node<'a>,
        operator: Operator,
        value: Option<Node<'a>>,
    },
    Call(Call<'a>),
    /// Also `skip`.
    Block(Parts<'a>),
    Loop {
        bound: Node<'a>,
        body: Node<'a>,
    },
    For {
        index: Node<'a>,
        first: Node<'a>,
        bound: Node<'a>,
        body: Node<'a>,
    },
    While {
        condition: Node<'a>,
        body: Node<'a>,
    },
    /// `IF0 a` tests for zero.
    If {
        condition: Node<'a>,
        is_zero_test: bool,
        then: Node<'a>,
        otherwise: Option<Node<'a>>,
    },
    /// Each arm has a numeral, or none for `default`, and a body.
    Match {
        subject: Node<'a>,
        arms: Vec<(Option<Node<'a>>, Node<'a>)>,
    },
    /// Each name may have a value. With no body, they last to the end of the enclosing one.
    Variables {
        variables: Vec<(Node<'a>, Option<Node<'a>>)>,
        body: Option<Node<'a>>,
    },
    Function(Function<'a>),
    /// `name` is without its quotes. An import takes only definitions.
    Inclusion {
        name: &'a str,
        place: Node<'a>,
        is_import: bool,
    },
    /// `read x`, `input a, b` or `in: a, b`
    Read(Parts<'a>),
    /// `out: z`
    Results(Parts<'a>),
    Print(Parts<'a>),
    /// Also a last line that is only a name.
    Return(Parts<'a>),
    Label(Node<'a>),
    /// With no label, `HALT`.
    Jump(Option<Node<'a>>),
    /// The empty node that starts a program of Davis, Sigal and Weyuker.
    Davis,
}

pub struct Call<'a> {
    pub callee: Node<'a>,
    pub arguments: Parts<'a>,
    /// The names after the `;`, if there is one.
    pub targets: Option<Parts<'a>>,
}

pub struct Function<'a> {
    /// Whether `x0` is the result even if the body does not mention it.
    pub has_result_register: bool,
    pub name: Node<'a>,
    /// Each is `None` if the header has no such list.
    pub inputs: Option<Parts<'a>>,
    pub outputs: Option<Parts<'a>>,
    pub variables: Option<Parts<'a>>,
    /// Whether its results stand after a `;` in its brackets.
    pub is_procedure: bool,
    /// Whether it has no parameter list, and sees its caller's variables.
    pub sees_its_caller: bool,
    /// Whether its header could be read.
    pub is_whole: bool,
    pub body: Node<'a>,
}

impl<'a> Statement<'a> {
    pub fn of(node: Node<'a>) -> Option<Self> {
        let mut parts = node.parts();
        Some(match node.kind() {
            Kind::Assignment => {
                Statement::Assignment { value: parts.next_back()?, targets: parts.collect() }
            }
            Kind::Update => {
                let (target, sign) = (parts.next()?, parts.next()?);
                let operator = update_operator(sign.text())?;
                Statement::Update { target, sign, operator, value: parts.next() }
            }
            Kind::Call => Statement::Call(Call::of(node)?),
            Kind::Block | Kind::Skip => Statement::Block(parts),
            Kind::Loop => Statement::Loop { body: parts.next_back()?, bound: parts.next()? },
            // A header with an error is one part.
            Kind::For => match node.exactly() {
                Some([index, first, bound, body]) => Statement::For { index, first, bound, body },
                None => Statement::Loop { body: parts.next_back()?, bound: parts.next()? },
            },
            Kind::While => Statement::While { condition: parts.next()?, body: parts.next()? },
            Kind::If | Kind::IfZero => Statement::If {
                condition: parts.next()?,
                is_zero_test: node.kind() == Kind::IfZero,
                then: parts.next()?,
                otherwise: parts.next(),
            },
            Kind::Match => {
                let (subject, mut arms) = (parts.next()?, Vec::new());
                while parts.clone().next().is_some() {
                    arms.push((parts.take_first(Kind::Number), parts.next()?));
                }
                Statement::Match { subject, arms }
            }
            Kind::Variables | Kind::Local | Kind::Let => {
                let body = parts.take_last(Kind::Block);
                let variable = |part: Node<'a>| match part.kind() {
                    Kind::Name => Some((part, None)),
                    _ => {
                        part.of(Kind::Parameter)?.exactly().map(|[name, value]| (name, Some(value)))
                    }
                };
                Statement::Variables { variables: parts.filter_map(variable).collect(), body }
            }
            Kind::Definition => Statement::Function(Function::of(node)?),
            Kind::Inclusion => {
                let place = parts.next()?;
                let name = unquoted(place.text());
                let is_import =
                    node.tokens().any(|word| word.text().eq_ignore_ascii_case("import"));
                Statement::Inclusion { name, place, is_import }
            }
            Kind::Read => Statement::Read(parts),
            Kind::Outputs => Statement::Results(parts),
            Kind::Print => Statement::Print(parts),
            Kind::Return => Statement::Return(parts),
            Kind::Label => Statement::Label(parts.next()?),
            Kind::Jump => Statement::Jump(parts.next()),
            Kind::Davis => Statement::Davis,
            _ => return None,
        })
    }
}

impl<'a> Call<'a> {
    pub(in crate::imperative) fn of(node: Node<'a>) -> Option<Self> {
        let mut arguments = node.parts();
        let (callee, targets) = (arguments.next()?, arguments.take_last(Kind::Outputs));
        Some(Call { callee, arguments, targets: targets.map(Node::parts) })
    }
}

impl<'a> Function<'a> {
    fn of(node: Node<'a>) -> Option<Self> {
        let list = |kind| node.parts().find(|part| part.kind() == kind).map(Node::parts);
        let mut after_outputs = node.children().skip_while(|child| child.kind() != Kind::Outputs);
        let definer = Definer::of(node.tokens().next()?.text())?;
        let has_do = node.children().any(|child| child.text().eq_ignore_ascii_case("do"));
        Some(Function {
            has_result_register: definer.has_result_register,
            sees_its_caller: definer.sees_its_caller && has_do && list(Kind::Inputs).is_none(),
            name: node.parts().next()?,
            inputs: list(Kind::Inputs),
            outputs: list(Kind::Outputs),
            variables: list(Kind::Variables),
            is_procedure: after_outputs.any(|child| child.text() == ")"),
            is_whole: list(Kind::Error).is_none(),
            body: node.parts().next_back()?,
        })
    }
}
