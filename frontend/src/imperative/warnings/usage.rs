//! Which variables of a LOOP, WHILE or IMP program are read before they are set.

use loopc_memory::FxHashMap;
use loopc_syntax::{Diagnostic, Span};
use loopc_systemt::Signature;

use super::{inputs, typos};
use crate::imperative::surface::{
    Action, Command, Expression, Form, Function, Index, Name, Parameters,
};
use crate::inputs::Given;

/// Every variable of the program, `x2` before `x10`.
pub(crate) struct Usage {
    pub(super) variables: Vec<Use>,
    /// Whether `--in` or the text has said which variables are inputs.
    pub(super) has_listed_inputs: bool,
    /// The inputs, if the text has.
    pub(super) declared: Vec<Name>,
}

#[derive(Default)]
pub(super) struct Use {
    pub name: String,
    pub mention: Span,
    /// The first place that may read the value that it starts with.
    pub initial_read: Option<Span>,
    pub first_assignment: Option<Span>,
    /// Whether the value that it starts with may still be there at the end, as a result.
    pub may_be_passed_on: bool,
    /// While the program is walked: whether every way to here has assigned it.
    is_set: bool,
}

struct Walk<'a> {
    variables: Vec<Use>,
    positions: FxHashMap<&'a str, usize>,
    /// The variables that are set, in the order in which they became so.
    set: Vec<usize>,
}

impl Usage {
    /// The entry has no jumps left.
    pub(in crate::imperative) fn of(entry: &Function, has_listed_inputs: bool) -> Usage {
        let Function { frame, outputs, parameters, .. } = entry;
        let store = [frame.variables(), frame.hidden.clone()].concat();
        let unused = |name: &Name| Use {
            name: name.text.clone(),
            mention: name.span,
            first_assignment: entry.passed_on.contains(&name.text).then_some(name.span),
            ..Use::default()
        };
        let mut walk = Walk {
            variables: store.iter().map(unused).collect(),
            positions: store.iter().map(|name| name.text.as_str()).zip(0..).collect(),
            set: Vec::new(),
        };
        walk.commands(&frame.commands);
        for result in outputs {
            let variable = &mut walk.variables[walk.positions[result.text.as_str()]];
            variable.may_be_passed_on = !variable.is_set;
        }
        walk.variables.truncate(frame.store.len());
        let declared = match parameters {
            Parameters::Listed(names) if !has_listed_inputs => names.clone(),
            _ => Vec::new(),
        };
        let has_listed_inputs = has_listed_inputs || !declared.is_empty();
        Usage { variables: walk.variables, has_listed_inputs, declared }
    }

    /// Before a run, `given` has only what `--set` fixes, and other inputs may follow.
    pub fn warnings(
        &self,
        signature: &Signature,
        given: &[Given],
        is_run: bool,
    ) -> Vec<Diagnostic> {
        let mut warnings = inputs::warnings(self, given);
        warnings.extend(inputs::missing(self, given).filter(|_| is_run));
        // A name that is only short of its input needs no second warning.
        let is_certain = is_run && warnings.is_empty();
        warnings.extend(typos::warnings(self, signature, given, is_certain));
        warnings
    }
}

impl Use {
    pub(super) fn is_never_set(&self) -> bool {
        self.first_assignment.is_none()
    }
}

impl Walk<'_> {
    fn commands(&mut self, commands: &[Command]) {
        for command in commands {
            match &command.action {
                Action::Assign(target, value) => {
                    self.read(value);
                    self.assign(target);
                }
                Action::Call { operands, split, .. } => {
                    let (arguments, targets) = operands.split_at(split.unwrap_or_default());
                    arguments.iter().for_each(|argument| self.read(argument));
                    for Expression { form, span } in targets {
                        if let Form::Name(text) = form {
                            self.assign(&Name { text: text.clone(), span: *span });
                        }
                    }
                }
                Action::Print(values) => values.iter().for_each(|value| self.read(value)),
                Action::Block(block) => self.commands(&block.commands),
                Action::For { index, bound, body } => {
                    self.read(bound);
                    let index = if let Index::Assigned(name) = index { Some(name) } else { None };
                    self.perhaps(index, &body.commands);
                }
                Action::While { condition, body } => {
                    self.read(condition);
                    self.perhaps(None, &body.commands);
                }
                Action::If { condition, then, otherwise } => {
                    self.read(condition);
                    let mut by_both = self.perhaps(None, &then.commands);
                    let before = self.set.len();
                    self.commands(&otherwise.commands);
                    by_both.retain(|&position| self.variables[position].is_set);
                    self.unset_since(before);
                    by_both.into_iter().for_each(|position| self.mark_set(position));
                }
                _ => {}
            }
        }
    }

    /// Walks commands that may not run. Gives the variables that they would set.
    fn perhaps(&mut self, index: Option<&Name>, commands: &[Command]) -> Vec<usize> {
        let before = self.set.len();
        index.into_iter().for_each(|name| self.assign(name));
        self.commands(commands);
        self.unset_since(before)
    }

    fn unset_since(&mut self, before: usize) -> Vec<usize> {
        let since = self.set.split_off(before);
        since.iter().for_each(|&position| self.variables[position].is_set = false);
        since
    }

    fn assign(&mut self, name: &Name) {
        let position = self.positions[name.text.as_str()];
        self.variables[position].first_assignment.get_or_insert(name.span);
        self.mark_set(position);
    }

    fn mark_set(&mut self, position: usize) {
        if !std::mem::replace(&mut self.variables[position].is_set, true) {
            self.set.push(position);
        }
    }

    fn read(&mut self, expression: &Expression) {
        match &expression.form {
            Form::Name(name) => {
                let variable = &mut self.variables[self.positions[name.as_str()]];
                if !variable.is_set {
                    variable.initial_read.get_or_insert(expression.span);
                }
            }
            Form::Chain(first, rest) => {
                self.read(first);
                rest.iter().for_each(|(_, operand)| self.read(operand));
            }
            Form::Not(operand) => self.read(operand),
            Form::Number(_) | Form::Truth(_) | Form::Procedure(_) | Form::Unread => {}
        }
    }
}
