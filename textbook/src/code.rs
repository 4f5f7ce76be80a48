//! The code that every stage works on: strict assignments, under richer control than any target's.

use dashu_int::IBig;

use crate::variables::Variable;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Atom {
    Variable(Variable),
    Number(IBig),
}

/// Compares a variable with a numeral, which is 0 unless the target is GOTO.
#[derive(Clone, Debug)]
pub(super) struct Test {
    pub variable: Variable,
    pub numeral: IBig,
    pub is_equal: bool,
    /// The variable is 0 or 1, so a `LOOP` over it is a conditional.
    pub is_flag: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Command {
    /// Assigns the atom plus an offset, which may be negative, and is 0 if the atom is a numeral.
    Assign(Variable, Atom, IBig),
    Loop {
        count: Atom,
        body: Vec<Command>,
        /// It is a loop of the source, and not part of a construction.
        is_written: bool,
    },
    If {
        test: Test,
        then: Vec<Command>,
        otherwise: Vec<Command>,
    },
    /// `before` runs ahead of each test.
    While {
        before: Vec<Command>,
        test: Test,
        body: Vec<Command>,
    },
    Print(Vec<Atom>),
    Comment(String),
    /// The fuel has run out.
    Halt,
    Recursion(Recursion),
    /// Calls a procedure of the enclosing recursion, whose parameters have been assigned.
    Invoke {
        procedure: usize,
        /// The registers that the caller needs afterwards, once those are known.
        saved: Vec<Variable>,
    },
    /// Goes on at the place that has the flag `to`. What follows is the place `resume`.
    Jump {
        to: Variable,
        resume: Option<Variable>,
    },
}

/// Procedures that call each other. The command runs the last, whose parameters have been assigned.
#[derive(Clone, Debug)]
pub(super) struct Recursion {
    pub procedures: Vec<Procedure>,
    /// The variables from this one on belong to the procedures.
    pub first_variable: Variable,
}

#[derive(Clone, Debug)]
pub(super) struct Procedure {
    /// What `Invoke` calls it.
    pub number: usize,
    pub name: String,
    pub parameters: Vec<Variable>,
    pub results: Vec<Variable>,
    /// The variables of the procedures around it, which it or its callees may read.
    pub captured: Vec<Variable>,
    pub body: Vec<Command>,
}

impl From<Variable> for Atom {
    fn from(variable: Variable) -> Atom {
        Atom::Variable(variable)
    }
}

impl Atom {
    pub const ZERO: Atom = Atom::Number(IBig::ZERO);
    pub const ONE: Atom = Atom::Number(IBig::ONE);

    pub fn variable(&self) -> Option<Variable> {
        match self {
            Atom::Variable(variable) => Some(*variable),
            Atom::Number(_) => None,
        }
    }
}

impl Test {
    pub fn nonzero(variable: Variable) -> Test {
        Test { variable, numeral: IBig::ZERO, is_equal: false, is_flag: false }
    }

    pub fn flag(variable: Variable) -> Test {
        Test { is_flag: true, ..Test::nonzero(variable) }
    }

    pub fn negated(self) -> Test {
        Test { is_equal: !self.is_equal, ..self }
    }
}

pub(super) fn assign(target: Variable, value: impl Into<Atom>) -> Command {
    Command::Assign(target, value.into(), IBig::ZERO)
}

/// `target := target + offset`
pub(super) fn step(target: Variable, offset: impl Into<IBig>) -> Command {
    Command::Assign(target, target.into(), offset.into())
}

pub(super) fn repeat(count: impl Into<Atom>, body: Vec<Command>) -> Command {
    Command::Loop { count: count.into(), body, is_written: false }
}

pub(super) fn when(test: Test, then: Vec<Command>) -> Command {
    Command::If { test, then, otherwise: Vec::new() }
}

pub(super) fn while_nonzero(variable: Variable, body: Vec<Command>) -> Command {
    Command::While { before: Vec::new(), test: Test::nonzero(variable), body }
}

/// Whether any command, at any depth, passes the test.
pub(super) fn contains(commands: &[Command], test: &impl Fn(&Command) -> bool) -> bool {
    commands.iter().any(|command| command.contains(test))
}

pub(super) fn does_nothing(commands: &[Command]) -> bool {
    commands.iter().all(|command| matches!(command, Command::Comment(_)))
}

/// Visits every command, each before those inside it.
pub(super) fn visit(commands: &[Command], visitor: &mut impl FnMut(&Command)) {
    for command in commands {
        visitor(command);
        command.blocks().for_each(|block| visit(block, visitor));
    }
}

/// Replaces every command by what `rewriter` adds to the list, each after those inside it.
pub(super) fn rewrite(
    commands: &mut Vec<Command>,
    rewriter: &mut impl FnMut(Command, &mut Vec<Command>),
) {
    for mut command in std::mem::take(commands) {
        command.blocks_mut().for_each(|block| rewrite(block, rewriter));
        rewriter(command, commands);
    }
}

/// The blocks of a command, borrowed in either way.
macro_rules! blocks {
    ($command:expr, $iter:ident, $($borrow:tt)+) => {{
        let mut procedures = Default::default();
        let blocks = match $command {
            Command::Loop { body, .. } => [Some(body), None],
            Command::If { then: first, otherwise: second, .. }
            | Command::While { before: first, body: second, .. } => [Some(first), Some(second)],
            Command::Recursion(recursion) => {
                procedures = recursion.procedures.$iter();
                [None, None]
            }
            _ => [None, None],
        };
        let bodies = procedures.map(|procedure: $($borrow)+ Procedure| $($borrow)+ procedure.body);
        blocks.into_iter().flatten().chain(bodies)
    }};
}

impl Command {
    pub fn blocks(&self) -> impl Iterator<Item = &Vec<Command>> {
        blocks!(self, iter, &)
    }

    pub fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Vec<Command>> {
        blocks!(self, iter_mut, &mut)
    }

    pub fn contains(&self, test: &impl Fn(&Command) -> bool) -> bool {
        test(self) || self.blocks().any(|block| contains(block, test))
    }

    pub fn is_while(&self) -> bool {
        matches!(self, Command::While { .. })
    }

    pub fn assigns(&self, variable: Variable) -> bool {
        matches!(self, Command::Assign(target, ..) if *target == variable)
    }

    /// The variables that it reads or assigns, outside its blocks.
    pub fn mentions(&self) -> impl Iterator<Item = Variable> {
        let (variable, atoms) = match self {
            Command::Assign(target, value, _) => (Some(*target), std::slice::from_ref(value)),
            Command::Loop { count, .. } => (None, std::slice::from_ref(count)),
            Command::If { test, .. } | Command::While { test, .. } => {
                (Some(test.variable), &[][..])
            }
            Command::Print(values) => (None, &values[..]),
            _ => (None, &[][..]),
        };
        variable.into_iter().chain(atoms.iter().filter_map(Atom::variable))
    }
}
