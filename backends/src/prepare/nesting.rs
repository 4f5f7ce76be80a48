//! Finds the calls and reads of cells that can be written where their one use is.
//!
//! They must come just before that use, and in the order in which it would evaluate them.

use loopc_memory::FxHashSet;
use loopc_systemt::flat::{Block, Expression, Lifetimes, Operation, Program};
use loopc_systemt::{Binary, Name};

/// How many calls one statement may hold before a name helps the reader.
const MAX_NESTED_CALLS: usize = 3;

pub fn nested_results(program: &Program, lifetimes: &Lifetimes) -> FxHashSet<Name> {
    let mut finder = Finder { lifetimes, nested: FxHashSet::default(), waiting: Vec::new() };
    program.definitions.iter().for_each(|(_, function)| finder.block(&function.body, true));
    finder.nested
}

struct Finder<'a> {
    lifetimes: &'a Lifetimes,
    nested: FxHashSet<Name>,
    /// The results of the latest statements, each with the number of calls that it holds.
    waiting: Vec<(Name, usize)>,
}

impl Finder<'_> {
    fn block(&mut self, block: &Block, is_function_body: bool) {
        self.waiting.clear();
        for statement in &block.statements {
            let mut calls = usize::from(matches!(statement.operation, Operation::Call { .. }));
            match &statement.operation {
                Operation::Call { arguments, .. } | Operation::Print(arguments) => {
                    self.absorb_all(arguments, &mut calls)
                }
                Operation::Value(value)
                | Operation::NewCell(value)
                | Operation::Set(_, value)
                | Operation::If { condition: value, .. } => self.absorb(value, &mut calls),
                _ => {}
            }
            let is_function = matches!(statement.operation, Operation::Function(_));
            statement.operation.blocks().for_each(|inner| self.block(inner, is_function));
            match (&statement.operation, &statement.targets[..]) {
                (Operation::Call { .. } | Operation::Get(_), &[target])
                    if self.lifetimes.use_count(target) == 1 =>
                {
                    self.waiting.push((target, calls));
                }
                _ => self.waiting.clear(),
            }
        }
        // The results of other blocks may be assigned in another order.
        if is_function_body || block.results.len() == 1 {
            self.absorb_all(&block.results, &mut 0);
        }
    }

    fn absorb_all(&mut self, values: &[Expression], calls: &mut usize) {
        values.iter().rev().for_each(|value| self.absorb(value, calls));
    }

    /// Goes from right to left, through the parts that are always evaluated.
    fn absorb(&mut self, value: &Expression, calls: &mut usize) {
        match value {
            Expression::Variable(name) => {
                let fits = |(latest, held): &mut (Name, usize)| {
                    latest == name && *calls + *held <= MAX_NESTED_CALLS
                };
                if let Some((_, held)) = self.waiting.pop_if(fits) {
                    *calls += held;
                    self.nested.insert(*name);
                }
            }
            Expression::Number(_) => {}
            Expression::Binary(operator, left, right) => {
                if !matches!(operator, Binary::And | Binary::Or) {
                    self.absorb(right, calls);
                }
                self.absorb(left, calls);
            }
            Expression::Select(parts) => self.absorb(&parts[0], calls),
        }
    }
}
