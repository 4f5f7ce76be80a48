//! A program as a person would write it: named functions, statements and mutable locals.
//!
//! What printers can rely on:
//! - Every variable that is declared is read, and so is every value that is assigned.
//! - A closure captures only variables that are never assigned. A loop's index counts as a new
//!   variable in each round.
//! - Statements run one after another: there is no parallel assignment.
//! - Operands and arguments are evaluated from left to right.

use std::sync::Arc;

use dashu_int::IBig;
use loopc_systemt::{Binary, Domain, Export, Halt, Name, Names, Type};

/// Its names are its own, not those of the flat program.
#[derive(Debug)]
pub struct Program {
    pub names: Names,
    pub domain: Domain,
    /// A lifted function comes before the one it was lifted from, and may call that one.
    pub functions: Vec<Function>,
    /// Never empty. The last one is the entry.
    pub exports: Vec<Export>,
    /// Indexed by name.
    pub(super) facts: Vec<Facts>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    /// Tells whether a parameter is used. Every other variable is.
    pub is_read: bool,
    /// Whether it is assigned after its declaration.
    pub is_mutable: bool,
    pub is_captured: bool,
}

/// A top-level function. What a lifted one captured has become its first parameters, and the
/// type of its name includes them.
#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub routine: Routine,
    /// It was cut out of a long block, and a compiler should not inline it again.
    pub is_part: bool,
}

/// What functions and closures have in common.
#[derive(Debug)]
pub struct Routine {
    pub parameters: Vec<Name>,
    pub result_types: Vec<Type>,
    pub body: Block,
    /// Every unbounded chain of calls passes again and again through routines that have this set.
    pub needs_stack_guard: bool,
}

#[derive(Debug)]
pub struct Closure {
    /// Each outer variable that it mentions, once, in a fixed order.
    pub captures: Vec<Use>,
    pub routine: Routine,
    /// It has no parameters and one result, which its first call computes and later calls reuse.
    pub is_shared: bool,
}

#[derive(Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub ending: Ending,
}

/// How a block gives its results, of which there may be any number.
#[derive(Debug)]
pub enum Ending {
    Values(Vec<Expression>),
    Call(Call),
    If(Box<Branch>),
}

#[derive(Debug)]
pub struct Branch {
    pub condition: Expression,
    pub then: Block,
    pub otherwise: Block,
}

#[derive(Debug)]
pub enum Statement {
    Let(Name, Expression),
    Assign(Name, Expression),
    /// One target for each result. A lone result that is kept makes a `Let` or an `Assign`.
    Call(Vec<Target>, Call),
    /// Declares one variable for each result of the blocks. Most often there are none, and the
    /// blocks assign to older variables.
    If(Vec<Name>, Branch),
    /// `index` runs from 1 to `count`, which is evaluated once: `body` may assign its variables.
    For {
        index: Option<Name>,
        count: Expression,
        body: Vec<Statement>,
    },
    /// Each round runs `test`, which is usually empty, and stops if `condition` is 0.
    While {
        test: Vec<Statement>,
        condition: Expression,
        body: Vec<Statement>,
    },
    Set(Name, Expression),
    /// Writes the numbers on one line.
    Print(Vec<Expression>),
    Halt(Halt),
    /// The user's text, in lines.
    Comment(Arc<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Declare(Name),
    Assign(Name),
    Discard,
}

#[derive(Debug)]
pub enum Expression {
    Variable(Use),
    Number(IBig),
    /// The right operand of `And` and `Or` has no effect, so it may be skipped.
    Binary(Binary, Box<Expression>, Box<Expression>),
    /// `if first != 0 then second else third`, on numbers.
    Select(Box<[Expression; 3]>),
    /// A top-level function as a value.
    Function(Name),
    Closure(Box<Closure>),
    /// Has one result.
    Call(Call),
    NewCell(Box<Expression>),
    Get(Name),
    /// Stops the run. Printed as a call that seems to return this type, it leaves no code that
    /// a compiler would call unreachable.
    Halt(Halt, Type),
}

#[derive(Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Expression>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Function(Name),
    Variable(Name),
}

#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub name: Name,
    /// Whether the value can be moved: nothing reads it later, and nothing is borrowing it.
    pub is_last: bool,
}

impl Program {
    pub fn facts(&self, name: Name) -> Facts {
        self.facts[name.index()]
    }

    pub fn entry(&self) -> &Export {
        self.exports.last().expect("a program has an entry")
    }

    /// Whether it takes and gives only numbers. A host's procedure may have effects, so a run that
    /// could call one must not start again.
    pub fn is_first_order(&self, export: &Export) -> bool {
        let (inputs, results) =
            self.names.type_of(export.function).as_function().expect("an export is a function");
        inputs.components().iter().chain(results.components()).all(|part| *part == Type::Int)
    }
}

impl Block {
    /// Whether it does nothing and has no results.
    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
            && matches!(&self.ending, Ending::Values(values) if values.is_empty())
    }
}

impl Statement {
    /// Visits the variables that it adds to its block.
    pub fn for_each_declared(&self, visit: &mut impl FnMut(Name)) {
        match self {
            Statement::Let(name, _) => visit(*name),
            Statement::If(names, _) => names.iter().copied().for_each(visit),
            Statement::Call(targets, _) => {
                for target in targets {
                    if let Target::Declare(name) = target {
                        visit(*name);
                    }
                }
            }
            _ => {}
        }
    }
}

impl Expression {
    pub fn variable(name: Name) -> Expression {
        Expression::Variable(Use { name, is_last: false })
    }

    pub fn as_variable(&self) -> Option<Name> {
        match self {
            Expression::Variable(variable) => Some(variable.name),
            _ => None,
        }
    }

    /// Visits every variable that evaluating it reads. A closure reads its captures.
    pub fn for_each_read(&self, visit: &mut impl FnMut(Name)) {
        match self {
            Expression::Variable(Use { name, .. }) | Expression::Get(name) => visit(*name),
            Expression::Number(_) | Expression::Function(_) | Expression::Halt(..) => {}
            Expression::Binary(_, left, right) => {
                left.for_each_read(visit);
                right.for_each_read(visit);
            }
            Expression::Select(parts) => parts.iter().for_each(|part| part.for_each_read(visit)),
            Expression::Closure(closure) => {
                closure.captures.iter().for_each(|capture| visit(capture.name));
            }
            Expression::Call(call) => {
                if let Callee::Variable(name) = call.callee {
                    visit(name);
                }
                call.arguments.iter().for_each(|argument| argument.for_each_read(visit));
            }
            Expression::NewCell(value) => value.for_each_read(visit),
        }
    }

    pub fn reads(&self, variable: Name) -> bool {
        let mut is_read = false;
        self.for_each_read(&mut |name| is_read |= name == variable);
        is_read
    }
}
