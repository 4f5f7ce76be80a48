//! The data of the flat form.

use std::sync::Arc;

use dashu_int::IBig;

use crate::Halt;
use crate::arithmetic::{Binary, Domain};
use crate::names::{Name, Names};
use crate::program::Export;

/// Whoever builds an expression names its parts before it gets deeper than this, so that the
/// target compilers never meet a deep one.
pub const MAX_EXPRESSION_DEPTH: usize = 24;

#[derive(Clone, Debug)]
pub struct Program {
    pub names: Names,
    pub domain: Domain,
    /// Each mentions no outer names but its own and those of earlier definitions.
    pub definitions: Vec<(Name, Function)>,
    /// Never empty. The last one is the entry, and only a library has others.
    pub exports: Vec<Export>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub results: Vec<Expression>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    /// One name for each result of the operation.
    pub targets: Vec<Name>,
    pub operation: Operation,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    Value(Expression),
    /// The statement's one target is in scope inside, which is how recursion is written.
    Function(Function),
    Call {
        callee: Name,
        arguments: Vec<Expression>,
    },
    If {
        condition: Expression,
        then: Block,
        otherwise: Block,
    },
    /// Runs `body` with `index` from 1 to `count`. Its results are the next `state`, and the
    /// operation's results are the last.
    For {
        count: Expression,
        index: Name,
        state: Vec<Name>,
        initial: Vec<Expression>,
        body: Block,
    },
    /// Like `For`, but goes on while the one result of `test` is not 0. `body` sees `state`, but
    /// not the names that `test` binds.
    While {
        state: Vec<Name>,
        initial: Vec<Expression>,
        test: Block,
        body: Block,
    },
    NewCell(Expression),
    Get(Name),
    /// Has no results.
    Set(Name, Expression),
    /// Writes the numbers on one line. Has no results.
    Print(Vec<Expression>),
    /// Never returns, so it may have any targets.
    Halt(Halt),
    /// Does nothing, and has no results. The optimiser removes it.
    Comment(Arc<str>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub parameters: Vec<Name>,
    pub body: Block,
    /// A `Delay`: it has no parameters and one result, which its first call computes and later
    /// calls reuse. It is never recursive and never a top-level definition.
    pub is_shared: bool,
}

/// Has no effect and always ends. Only a `Variable` can be anything but a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expression {
    Variable(Name),
    Number(IBig),
    Binary(Binary, Box<Expression>, Box<Expression>),
    /// `if first != 0 then second else third`. Only the chosen number is computed.
    Select(Box<[Expression; 3]>),
}

impl Program {
    pub fn entry(&self) -> &Export {
        self.exports.last().expect("a program has an entry")
    }
}

impl Expression {
    pub fn number(number: impl Into<IBig>) -> Expression {
        Expression::Number(number.into())
    }

    pub fn binary(operator: Binary, left: Expression, right: Expression) -> Expression {
        Expression::Binary(operator, Box::new(left), Box::new(right))
    }

    pub fn select(condition: Expression, then: Expression, otherwise: Expression) -> Expression {
        Expression::Select(Box::new([condition, then, otherwise]))
    }

    /// 0 for a variable or a number.
    pub fn depth(&self) -> usize {
        match self {
            Expression::Variable(_) | Expression::Number(_) => 0,
            Expression::Binary(_, left, right) => 1 + left.depth().max(right.depth()),
            Expression::Select(parts) => 1 + parts.iter().map(Expression::depth).max().unwrap_or(0),
        }
    }

    /// Visits every use of a name, from left to right.
    pub fn for_each_use(&self, visit: &mut impl FnMut(Name)) {
        match self {
            Expression::Variable(name) => visit(*name),
            Expression::Number(_) => {}
            Expression::Binary(_, left, right) => {
                left.for_each_use(visit);
                right.for_each_use(visit);
            }
            Expression::Select(parts) => parts.iter().for_each(|part| part.for_each_use(visit)),
        }
    }
}

impl Block {
    /// Visits every use of a name, bound in this block or not.
    pub fn for_each_use(&self, visit: &mut impl FnMut(Name)) {
        self.statements.iter().for_each(|statement| statement.operation.for_each_use(visit));
        self.results.iter().for_each(|result| result.for_each_use(visit));
    }
}

impl Operation {
    /// The blocks directly inside, a function's body included.
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        let blocks = match self {
            Operation::Function(Function { body, .. }) | Operation::For { body, .. } => {
                [Some(body), None]
            }
            Operation::If { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Operation::While { test, body, .. } => [Some(test), Some(body)],
            _ => [None, None],
        };
        blocks.into_iter().flatten()
    }

    /// Visits every use of a name, in inner blocks too.
    pub fn for_each_use(&self, visit: &mut impl FnMut(Name)) {
        self.for_each_direct_use(visit);
        self.blocks().for_each(|block| block.for_each_use(visit));
    }

    /// Visits the uses that are not in an inner block.
    pub fn for_each_direct_use(&self, visit: &mut impl FnMut(Name)) {
        match self {
            Operation::Value(value)
            | Operation::NewCell(value)
            | Operation::If { condition: value, .. } => {
                value.for_each_use(visit);
            }
            Operation::Call { callee, arguments } => {
                visit(*callee);
                arguments.iter().for_each(|argument| argument.for_each_use(visit));
            }
            Operation::For { count, initial, .. } => {
                count.for_each_use(visit);
                initial.iter().for_each(|value| value.for_each_use(visit));
            }
            Operation::While { initial: values, .. } | Operation::Print(values) => {
                values.iter().for_each(|value| value.for_each_use(visit))
            }
            Operation::Get(cell) => visit(*cell),
            Operation::Set(cell, value) => {
                visit(*cell);
                value.for_each_use(visit);
            }
            Operation::Function(_) | Operation::Halt(_) | Operation::Comment(_) => {}
        }
    }
}
