//! A program as it is written, before names are resolved. It has no shorthand left.

use dashu_int::IBig;
use loopc_memory::FxHashMap;
use loopc_syntax::{Diagnostic, Span};
use loopc_systemt::Binary;

use super::tree::Type;

#[derive(Clone, Debug)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Declaration {
    /// Only the last declaration, a procedure, may have none.
    pub name: Option<Name>,
    pub value: Expression,
    pub documentation: String,
    pub span: Span,
}

/// A LOOP, WHILE or IMP program.
pub(super) struct OverStore {
    pub commands: Vec<Command>,
    /// Each variable, with the place where it is first mentioned.
    pub store: FxHashMap<String, Span>,
    /// The results, if the text names any.
    pub returned: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Debug)]
pub(super) struct Procedure {
    pub inputs: Vec<(Name, Type)>,
    pub outputs: Vec<(Name, Type)>,
    pub body: Block,
}

#[derive(Debug, Default)]
pub(super) struct Block {
    pub commands: Vec<Command>,
    pub annotation: Option<Annotation>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Annotation {
    pub names: Vec<Name>,
    pub span: Span,
}

#[derive(Debug)]
pub(super) struct Command {
    pub action: Action,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Action {
    Constant(Name, Expression),
    Local(Name, Option<Type>, Option<Expression>),
    Assign(Name, Expression),
    Increment(Name),
    Decrement(Name),
    /// `split` counts the operands before the `;`, if there is one.
    Call {
        callee: Expression,
        operands: Vec<Expression>,
        split: Option<usize>,
    },
    Block(Block),
    For {
        index: Index,
        bound: Expression,
        body: Block,
    },
    If {
        condition: Expression,
        then: Block,
        otherwise: Block,
    },
    While {
        condition: Expression,
        body: Block,
    },
}

#[derive(Debug)]
pub(super) enum Index {
    Unnamed,
    /// LOOP^ω: a new, read-only name.
    Bound(Name),
    /// A program over a store: an ordinary variable, set at the start of each round.
    Assigned(Name),
}

#[derive(Debug)]
pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub(super) enum Form {
    Number(IBig),
    Truth(bool),
    Name(String),
    Procedure(Box<Procedure>),
    /// All its operators have the same precedence.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    Not(Box<Expression>),
    /// What could not be read. It fits everywhere, so that no second error follows from it.
    Unread,
}

impl From<Name> for Expression {
    fn from(name: Name) -> Expression {
        Expression { form: Form::Name(name.text), span: name.span }
    }
}

impl Expression {
    pub fn binary(left: Expression, operator: Binary, right: Expression) -> Expression {
        let span = left.span.to(right.span);
        Expression { form: Form::Chain(Box::new(left), vec![(operator, right)]), span }
    }

    /// Whether it may stand only where a condition does.
    pub fn is_test(&self) -> bool {
        match &self.form {
            Form::Truth(_) | Form::Not(_) => true,
            Form::Chain(_, rest) => rest[0].0.is_test(),
            Form::Number(_) | Form::Name(_) | Form::Procedure(_) | Form::Unread => false,
        }
    }
}
