//! The generator's state: how names are represented, and how variables are threaded.

use std::ops::Range;

use loopc_memory::FxHashSet;
use loopc_systemt::{Name, Origin, Term, Type};

use super::output::Output;
use crate::by_name::analysis::{Plan, Shape};
use crate::by_name::convention::{argument_type, value_type};
use crate::by_name::residual::{Expression, Mention, Residual};
use crate::by_name::tree::result_type;
use crate::language::Lowering;
use crate::notes::Notes;

pub(super) struct Generator<'a> {
    pub residual: &'a Residual,
    pub plan: &'a Plan,
    pub lowering: Lowering,
    pub notes: &'a mut Notes,
    pub output: Output,
    pub definitions: Vec<(Name, Term)>,
    /// The procedures among `definitions`.
    pub top_level: FxHashSet<Name>,
}

/// What the values of an expression are for.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Value,
    /// They are the next state of this loop: its parameters, and in a flagged loop a flag before
    /// them and the result after.
    Round(Name, Shape),
}

impl Generator<'_> {
    /// New core names for some parameters.
    pub fn declare(&mut self, parameters: &[Name]) -> Vec<Name> {
        let declared = parameters.iter().map(|&parameter| {
            let by_name = self.residual.names.type_of(parameter);
            let is_value = self.plan.passing.is_value(parameter);
            let its_type = if is_value { value_type(by_name) } else { argument_type(by_name) };
            let name = self.output.names.fresh(self.residual.names.spelling(parameter), its_type);
            self.output.set_current(parameter, name);
            name
        });
        declared.collect()
    }

    /// The state of a flagged loop that goes round again.
    pub fn going_on(&self, name: Name, arguments: Vec<Term>) -> Vec<Term> {
        let has_result =
            *result_type(self.residual.names.type_of(name), arguments.len()) == Type::Int;
        let no_result_yet = has_result.then(|| Term::number(0));
        [Term::number(1)].into_iter().chain(arguments).chain(no_result_yet).collect()
    }

    /// What the goal makes of values that are final.
    pub fn ending_with(&self, values: Vec<Term>, goal: Goal) -> Vec<Term> {
        let Goal::Round(name, _) = goal else { return values };
        let unchanged = self.output.current_terms(self.residual.parameters_of(name));
        [Term::number(0)].into_iter().chain(unchanged).chain(values).collect()
    }

    /// The threaded variables, declared outside these expressions, that they may assign.
    pub fn assigned(&self, expressions: &[&Expression]) -> Vec<Name> {
        let mentions = expressions.iter().flat_map(|expression| self.residual.mentions(expression));
        let mut variables: Vec<Name> = mentions
            .filter(|mention| matches!(mention, Mention::Writes(_)))
            .map(Mention::name)
            .filter(|variable| !self.plan.cells.contains(variable))
            .collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// A term that gives the work's values, and then what it left in these variables.
    pub fn threading(&mut self, state: &[Name], work: impl FnOnce(&mut Self) -> Vec<Term>) -> Term {
        let before: Vec<Name> = state.iter().map(|&name| self.output.current(name)).collect();
        let term = self.nested(|this| {
            let mut values = work(this);
            values.extend(this.output.current_terms(state));
            values
        });
        state.iter().zip(before).for_each(|(&name, old)| self.output.set_current(name, old));
        term
    }

    pub fn nested(&mut self, work: impl FnOnce(&mut Self) -> Vec<Term>) -> Term {
        let outer = self.output.open();
        let values = work(self);
        self.output.close(outer, values)
    }

    pub fn threaded(&self, target: &Expression) -> Option<Name> {
        match target {
            Expression::Location(variable) if !self.plan.cells.contains(variable) => {
                Some(*variable)
            }
            _ => None,
        }
    }

    /// Where the notes of the source's definition of this name are, if it has one.
    pub fn notes_of(&self, name: Name) -> Range<usize> {
        self.residual.origins.get(&name).map_or(0..0, |&span| self.notes.of_definition(span))
    }

    /// A loop that was a recursion is located by its name. Gives the origin to go back to.
    pub fn enter_loop(&mut self, name: Name) -> Option<Origin> {
        let own = self.residual.origins.get(&name).and_then(|&span| self.lowering.origin(span));
        let outer = self.output.origin;
        self.output.origin = own.or(outer);
        outer
    }

    /// For a definition that becomes no function.
    pub fn comment_on(&mut self, name: Name) {
        self.output.comment(self.notes.bindings(self.notes_of(name)));
    }

    pub fn variable(&self, name: Name) -> Term {
        Term::Variable(self.output.current(name))
    }

    pub fn assign(&mut self, name: Name, value: Term) {
        self.output.assign(name, self.residual.names.spelling(name), value);
    }
}
