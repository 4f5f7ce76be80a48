//! A program as it is written, before names are resolved. It has no shorthand left.

mod frame;

use dashu_int::IBig;
use loopc_syntax::Span;
use loopc_systemt::Binary;

pub(super) use self::frame::{Frame, FreshNames, Function, Parameters, davis_name};
use super::tree::Type;

#[derive(Clone, Debug, Default)]
pub(super) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    /// Only the last declaration, a procedure, may have none.
    pub name: Option<Name>,
    pub value: Expression,
    pub documentation: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Procedure {
    pub inputs: Vec<(Name, Type)>,
    pub outputs: Vec<(Name, Type)>,
    pub body: Block,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub commands: Vec<Command>,
    pub annotation: Option<Annotation>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Annotation {
    pub names: Vec<Name>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) struct Command {
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Debug)]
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
    Print(Vec<Expression>),
    /// No two in a frame have the same name.
    Label(Name),
    /// To a label of the same frame, or with none to the frame's end. It never enters a loop.
    Jump(Option<Name>),
}

#[derive(Clone, Debug)]
pub(super) enum Index {
    Unnamed,
    /// LOOP^ω: a new, read-only name.
    Bound(Name),
    /// A program over a store: an ordinary variable, set at the start of each round.
    Assigned(Name),
}

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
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

impl Block {
    pub fn new(commands: Vec<Command>, span: Span) -> Block {
        Block { commands, annotation: None, span }
    }
}

impl Action {
    pub fn is_loop(&self) -> bool {
        matches!(self, Action::For { .. } | Action::While { .. })
    }

    /// Those directly inside.
    pub fn blocks(&mut self) -> impl Iterator<Item = &mut Block> {
        let blocks = match self {
            Action::Block(body) | Action::For { body, .. } | Action::While { body, .. } => {
                [Some(body), None]
            }
            Action::If { then, otherwise, .. } => [Some(then), Some(otherwise)],
            _ => [None, None],
        };
        blocks.into_iter().flatten()
    }
}

/// In the order of the text, each before those inside it.
pub(super) fn for_each_command(commands: &mut [Command], visit: &mut impl FnMut(&mut Command)) {
    for command in commands {
        visit(command);
        command.action.blocks().for_each(|block| for_each_command(&mut block.commands, visit));
    }
}

impl Expression {
    pub fn number(number: impl Into<IBig>, span: Span) -> Expression {
        Expression { form: Form::Number(number.into()), span }
    }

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
