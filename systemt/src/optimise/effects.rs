//! What an operation may do besides giving its results.

use loopc_memory::FxHashMap;

use crate::flat::{Block, Function, Operation, Program};
use crate::names::Name;

pub struct Effects {
    /// The effect of calling each function that the program names.
    of_calling: FxHashMap<Name, Effect>,
    /// The effect of calling any other: the worst that the program has anywhere.
    of_unknown: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    None,
    /// It makes or reads a cell, so it can be dropped but not moved.
    Observes,
    /// It may write a cell, print, run out of fuel or never end.
    Acts,
}

impl Effects {
    pub fn of(program: &Program) -> Effects {
        let mut effects = Effects { of_calling: FxHashMap::default(), of_unknown: Effect::None };
        let mut is_open = vec![false; program.names.count()];
        for (name, function) in &program.definitions {
            effects.survey_function(*name, function, &mut is_open);
        }
        if effects.of_unknown != Effect::None {
            for (name, function) in &program.definitions {
                effects.record_function(*name, function);
            }
        }
        effects
    }

    /// The effect of an operation, leaving out those of its inner blocks.
    pub fn own(&self, operation: &Operation) -> Effect {
        match operation {
            Operation::Call { callee, .. } => {
                self.of_calling.get(callee).copied().unwrap_or(self.of_unknown)
            }
            Operation::NewCell(_) | Operation::Get(_) => Effect::Observes,
            Operation::While { .. }
            | Operation::Set(..)
            | Operation::Print(_)
            | Operation::Halt(_) => Effect::Acts,
            _ => Effect::None,
        }
    }

    /// Finds the worst effect, which recursion is. `is_open` marks the functions being visited.
    fn survey_function(&mut self, name: Name, function: &Function, is_open: &mut [bool]) {
        is_open[name.index()] = true;
        self.survey_block(&function.body, is_open);
        is_open[name.index()] = false;
    }

    fn survey_block(&mut self, block: &Block, is_open: &mut [bool]) {
        for statement in &block.statements {
            let operation = &statement.operation;
            self.of_unknown = self.of_unknown.max(self.own(operation));
            operation.for_each_direct_use(&mut |name| self.survey_use(name, is_open));
            match operation {
                Operation::Function(function) => {
                    self.survey_function(statement.targets[0], function, is_open);
                }
                _ => operation.blocks().for_each(|inner| self.survey_block(inner, is_open)),
            }
        }
        for result in &block.results {
            result.for_each_use(&mut |name| self.survey_use(name, is_open));
        }
    }

    fn survey_use(&mut self, name: Name, is_open: &[bool]) {
        if is_open[name.index()] {
            self.of_unknown = Effect::Acts;
        }
    }

    /// A call of a function from inside it finds no record yet, and so counts as unknown.
    fn record_function(&mut self, name: Name, function: &Function) {
        let effect = self.record_block(&function.body);
        self.of_calling.insert(name, effect);
    }

    fn record_block(&mut self, block: &Block) -> Effect {
        let mut effect = Effect::None;
        for statement in &block.statements {
            if let Operation::Function(function) = &statement.operation {
                self.record_function(statement.targets[0], function);
                continue;
            }
            effect = effect.max(self.own(&statement.operation));
            for inner in statement.operation.blocks() {
                effect = effect.max(self.record_block(inner));
            }
        }
        effect
    }
}
