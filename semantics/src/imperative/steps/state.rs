//! The data of the transition stepper.

use dashu_int::IBig;
use loopc_frontend::imperative::tree::{Block, Command, Expression, Procedure, Type, Variable};
use loopc_syntax::Span;
use loopc_systemt::Binary;

use crate::environment::{Environment, Holder};

/// The axioms of Figure 3.3, then those for the shorthand. The other rules of the figure only
/// carry a step out through the blocks around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    SeqI,
    Assign,
    Inc,
    Dec,
    Call,
    Cst,
    ForI,
    ForII,
    Operator,
    If,
    While,
    Print,
}

pub(super) type Scope<'p> = Environment<Meaning<'p>>;

/// A closed value.
#[derive(Clone)]
pub(super) enum Datum<'p> {
    Number(IBig),
    /// `serial` tells one procedure value from another in a trace.
    Procedure {
        procedure: &'p Procedure,
        scope: Scope<'p>,
        serial: u64,
        /// How deep a recursive one may be entered.
        fuel: u64,
    },
    /// The procedure of this type that does nothing (Definition 3.10).
    Default(&'p Type),
}

/// The paper's substitution of a value for a read-only variable, or its renaming of a mutable one.
pub(super) enum Meaning<'p> {
    Constant(Datum<'p>),
    Location(usize),
}

pub(super) struct Slot<'p> {
    pub variable: Variable,
    pub value: Datum<'p>,
}

/// A command that has begun. `[]` stands for the command inside it that is at work.
pub(super) struct Frame<'p> {
    pub span: Span,
    pub scope: Scope<'p>,
    pub progress: Progress<'p>,
}

pub(super) enum Progress<'p> {
    /// `{ []; rest }`. The store from `base` up to the next block's holds its `var`s.
    Block {
        rest: &'p [Command],
        annotation: &'p [Variable],
        base: usize,
    },
    Rounds(Box<Rounds<'p>>),
    /// `{ []; while condition body }`
    While {
        condition: &'p Expression,
        body: &'p Block,
        tests: u64,
    },
}

/// `{ … { []; body[index ← reached + 1] } …; body[index ← last] }`
pub(super) struct Rounds<'p> {
    pub index: Variable,
    pub body: &'p Block,
    pub reached: IBig,
    pub last: IBig,
}

/// What stands in the innermost frame's hole.
pub(super) enum Head<'p> {
    /// Nothing: the rest of the block is next.
    Nothing,
    /// A command of the source, whose operands are being evaluated.
    Command(&'p Command),
    /// The assignment that an `inc` or a `dec` has become.
    Assignment(Span, usize, IBig),
    /// `for index := 1 to reached body`
    For,
    /// The frame is no more than the loop itself.
    While,
    /// The frame is `if condition { body; while condition body }`.
    Test,
}

/// What is left to do for the operands, in postfix form.
pub(super) enum Task<'p> {
    Evaluate(&'p Expression),
    Continue(&'p [(Binary, Expression)]),
    Operate(Binary),
    Negate,
}

/// An operand, as far as it has been evaluated.
pub(super) enum Operand<'m, 'p> {
    Known(&'m Datum<'p>),
    Source(&'p Expression),
    Continued(Box<Self>, &'p [(Binary, Expression)]),
    Operation(Box<Self>, Binary, Box<Self>),
    Not(Box<Self>),
}

impl<'p> Datum<'p> {
    pub fn default_of(value_type: &'p Type) -> Self {
        match value_type {
            Type::Int => Datum::Number(IBig::ZERO),
            Type::Procedure { .. } => Datum::Default(value_type),
        }
    }

    pub fn number(&self) -> &IBig {
        let Datum::Number(number) = self else { unreachable!("the program is well typed") };
        number
    }
}

impl<'p> Holder for Meaning<'p> {
    fn release(&mut self, garbage: &mut Vec<Scope<'p>>) {
        if let Meaning::Constant(Datum::Procedure { scope, .. }) = self {
            scope.discard(garbage);
        }
    }
}

pub(super) fn operands<'m, 'p>(
    values: &'m [Datum<'p>],
    tasks: &[Task<'p>],
) -> Vec<Operand<'m, 'p>> {
    let mut operands: Vec<Operand<'m, 'p>> = values.iter().map(Operand::Known).collect();
    for task in tasks.iter().rev() {
        let mut last = || Box::new(operands.pop().expect("an operator has operands"));
        let operand = match *task {
            Task::Evaluate(expression) => Operand::Source(expression),
            Task::Continue(rest) => Operand::Continued(last(), rest),
            Task::Negate => Operand::Not(last()),
            Task::Operate(operator) => {
                let right = last();
                Operand::Operation(last(), operator, right)
            }
        };
        operands.push(operand);
    }
    operands
}
