//! Removes what cannot affect a result, because target compilers warn about it.
//!
//! Unlike the optimiser, this keeps every call and every `While`, and rewrites nothing.

use loopc_systemt::Name;
use loopc_systemt::flat::{Block, Expression, Function, Operation, Program, Statement};

/// The definitions that the exports need, without their dead statements and dead loop state.
pub fn prune(program: &Program) -> Vec<(Name, Function)> {
    let mut graph = Graph { needs: vec![Vec::new(); program.names.count()] };
    for (name, function) in &program.definitions {
        graph.function(*name, function);
    }
    let needed = graph.reach(program.exports.iter().map(|export| export.function.index()));
    let mut definitions = program.definitions.clone();
    definitions.retain(|(name, _)| needed.has(*name));
    definitions.iter_mut().for_each(|(_, function)| needed.sweep(&mut function.body));
    definitions
}

/// A node for each name, then one for each statement.
struct Graph {
    needs: Vec<Vec<usize>>,
}

impl Graph {
    fn function(&mut self, name: Name, function: &Function) {
        self.block(&function.body, name.index(), name.index());
        function.body.results.iter().for_each(|result| self.needs_value(name, result));
    }

    fn block(&mut self, block: &Block, function: usize, parent: usize) {
        for Statement { targets, operation } in &block.statements {
            let node = self.needs.len();
            let mut operands = vec![parent];
            match operation {
                Operation::For { count, .. } => {
                    count.for_each_use(&mut |name| operands.push(name.index()));
                }
                Operation::While { test, .. } => {
                    test.results[0].for_each_use(&mut |name| operands.push(name.index()));
                }
                _ => operation.for_each_direct_use(&mut |name| operands.push(name.index())),
            }
            self.needs.push(operands);
            targets.iter().for_each(|target| self.needs[target.index()].push(node));
            if has_effect(operation) {
                self.needs[function].push(node);
            }
            match operation {
                Operation::Function(inner) => {
                    self.function(targets[0], inner);
                    continue;
                }
                Operation::If { then, otherwise, .. } => {
                    self.needs_values(targets, &then.results);
                    self.needs_values(targets, &otherwise.results);
                }
                Operation::For { state, initial, body, .. }
                | Operation::While { state, initial, body, .. } => {
                    self.needs_values(state, initial);
                    self.needs_values(state, &body.results);
                    for (target, state) in targets.iter().zip(state) {
                        self.needs[target.index()].push(state.index());
                    }
                }
                _ => {}
            }
            operation.blocks().for_each(|inner| self.block(inner, function, node));
        }
    }

    fn needs_values(&mut self, names: &[Name], values: &[Expression]) {
        names.iter().zip(values).for_each(|(&name, value)| self.needs_value(name, value));
    }

    fn needs_value(&mut self, name: Name, value: &Expression) {
        value.for_each_use(&mut |used| self.needs[name.index()].push(used.index()));
    }

    fn reach(self, roots: impl Iterator<Item = usize>) -> Needed {
        let mut is_reached = vec![false; self.needs.len()];
        let mut pending: Vec<usize> = roots.collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                pending.extend(&self.needs[node]);
            }
        }
        Needed(is_reached)
    }
}

struct Needed(Vec<bool>);

impl Needed {
    fn has(&self, name: Name) -> bool {
        self.0[name.index()]
    }

    fn sweep(&self, block: &mut Block) {
        block.statements.retain_mut(|Statement { targets, operation }| {
            match operation {
                Operation::Function(function) if self.has(targets[0]) => {
                    self.sweep(&mut function.body);
                }
                Operation::Function(_) => return false,
                Operation::If { then, otherwise, .. } => {
                    for branch in [then, otherwise] {
                        self.keep(&mut branch.results, targets);
                        self.sweep(branch);
                    }
                    targets.retain(|&target| self.has(target));
                }
                Operation::For { state, initial, body, .. }
                | Operation::While { state, initial, body, .. } => {
                    self.keep(targets, state);
                    self.keep(initial, state);
                    self.keep(&mut body.results, state);
                    state.retain(|&name| self.has(name));
                    self.sweep(body);
                }
                _ => {}
            }
            if let Operation::While { test, .. } = operation {
                self.sweep(test);
            }
            has_effect(operation)
                || targets.iter().any(|&target| self.has(target))
                || operation.blocks().any(|inner| !inner.statements.is_empty())
        });
    }

    /// Keeps the items whose partners are needed.
    fn keep<T>(&self, items: &mut Vec<T>, partners: &[Name]) {
        let mut partners = partners.iter();
        items.retain(|_| partners.next().is_some_and(|&partner| self.has(partner)));
    }
}

fn has_effect(operation: &Operation) -> bool {
    use Operation::{Call, OutOfFuel, Set, While};
    matches!(operation, Call { .. } | While { .. } | Set(..) | OutOfFuel)
}
