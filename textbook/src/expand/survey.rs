//! What expansion must know of a name before it reaches the name's uses.

use loopc_systemt::flat::{Block, Expression, Operation, Program};
use loopc_systemt::{Name, Names};

pub(crate) struct Survey {
    pub is_read: Vec<bool>,
    /// For the state of a loop: each round hands it on as it is.
    pub is_unchanged: Vec<bool>,
    /// The earliest name of the same variable that is sure to have the same value.
    origins: Vec<Option<Name>>,
}

impl Survey {
    pub fn of(program: &Program) -> Survey {
        let count = program.names.count();
        let mut survey = Survey {
            is_read: vec![false; count],
            is_unchanged: vec![false; count],
            origins: vec![None; count],
        };
        for (_, function) in &program.definitions {
            function.body.for_each_use(&mut |name| survey.is_read[name.index()] = true);
            survey.block(&function.body, &program.names);
        }
        survey
    }

    fn origin(&self, value: &Expression) -> Option<Name> {
        let Expression::Variable(name) = value else { return None };
        Some(self.origins[name.index()].unwrap_or(*name))
    }

    fn block(&mut self, block: &Block, names: &Names) {
        for statement in &block.statements {
            let (targets, operation) = (&statement.targets, &statement.operation);
            operation.blocks().for_each(|inner| self.block(inner, names));
            let origins: Vec<Option<Name>> = match operation {
                Operation::Value(value) => vec![self.origin(value)],
                Operation::If { then, otherwise, .. } => (then.results.iter())
                    .zip(&otherwise.results)
                    .map(|(one, other)| {
                        self.origin(one).filter(|it| Some(*it) == self.origin(other))
                    })
                    .collect(),
                Operation::For { state, initial, body, .. }
                | Operation::While { state, initial, body, .. } => (state.iter().zip(initial))
                    .zip(&body.results)
                    .map(|((&name, initial), next)| {
                        self.is_unchanged[name.index()] = self.origin(next) == Some(name);
                        self.origin(initial).filter(|_| self.is_unchanged[name.index()])
                    })
                    .collect(),
                _ => continue,
            };
            for (&target, origin) in targets.iter().zip(origins) {
                self.origins[target.index()] =
                    origin.filter(|&origin| names.spelling(origin) == names.spelling(target));
            }
        }
    }
}
