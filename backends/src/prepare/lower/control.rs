//! Blocks, branches and loops.

use loopc_memory::FxHashSet;
use loopc_systemt::{Name, flat};

use super::Lowerer;
use crate::prepare::parallel::assign_in_parallel;
use crate::prepare::tree::{Block, Branch, Ending, Expression, Statement, Target};

impl Lowerer<'_> {
    /// A block that gives all its results.
    pub(super) fn yielding_block(&mut self, block: &flat::Block) -> Block {
        let (mut statements, mut ending) = self.scoped(|this| {
            let (last, earlier) = match block.statements.split_last() {
                Some((last, earlier)) if gives_results(last, block) => (Some(last), earlier),
                _ => (None, &block.statements[..]),
            };
            earlier.iter().for_each(|statement| this.statement(statement));
            match last.map(|statement| &statement.operation) {
                Some(flat::Operation::Call { callee, arguments }) => {
                    Ending::Call(this.call(*callee, arguments))
                }
                Some(flat::Operation::If { condition, then, otherwise }) => {
                    let condition = this.expression(condition);
                    let [then, otherwise] = [then, otherwise].map(|arm| this.yielding_block(arm));
                    Ending::If(Branch { condition, then, otherwise }.into())
                }
                _ => Ending::Values(this.expressions(&block.results)),
            }
        });
        return_directly(&mut statements, &mut ending);
        Block { statements, ending }
    }

    /// A block that assigns the results whose targets exist, and gives the others.
    fn assigning_block(&mut self, block: &flat::Block, targets: &[Target]) -> Block {
        if !targets.is_empty() && targets.iter().all(|target| matches!(target, Target::Declare(_)))
        {
            return self.yielding_block(block);
        }
        let (mut statements, mut ending) = self.scoped(|this| {
            for (result, target) in block.results.iter().zip(targets) {
                if let (flat::Expression::Variable(name), Target::Assign(variable)) =
                    (result, target)
                {
                    this.locals.hint(*name, *variable);
                }
            }
            block.statements.iter().for_each(|statement| this.statement(statement));
            let (mut assignments, mut given) = (Vec::new(), Vec::new());
            for (result, target) in block.results.iter().zip(targets) {
                match target {
                    Target::Assign(variable) => {
                        assignments.push((*variable, this.expression(result)));
                    }
                    _ => given.push(this.expression(result)),
                }
            }
            let mut afterwards: Vec<_> = given.iter_mut().map(|value| ("saved", value)).collect();
            assign_in_parallel(
                assignments,
                &mut afterwards,
                &mut this.locals,
                &mut this.statements,
            );
            Ending::Values(given)
        });
        return_directly(&mut statements, &mut ending);
        Block { statements, ending }
    }

    pub(super) fn if_statement(
        &mut self,
        names: &[Name],
        condition: &flat::Expression,
        arms: [&flat::Block; 2],
    ) {
        let condition = self.expression(condition);
        let targets = self.choose_all(names);
        let [then, otherwise] = arms.map(|arm| self.assigning_block(arm, &targets));
        let mut declared = Vec::new();
        for (&target, &name) in targets.iter().zip(names) {
            self.settle(target, name);
            if let Target::Declare(variable) = target {
                declared.push(variable);
            }
        }
        self.statements.push(Statement::If(declared, Branch { condition, then, otherwise }));
    }

    pub(super) fn for_loop(
        &mut self,
        names: &[Name],
        count: &flat::Expression,
        index: Name,
        state: &[Name],
        initial: &[flat::Expression],
        body: &flat::Block,
    ) {
        let mut count = self.expression(count);
        let targets = self.start_loop(names, state, initial, Some(&mut count));
        let index = self.is_used(index).then(|| self.locals.constant(index));
        let body = self.assigning_block(body, &targets).statements;
        self.statements.push(Statement::For { index, count, body });
        targets.into_iter().zip(names).for_each(|(target, &name)| self.settle(target, name));
    }

    pub(super) fn while_loop(
        &mut self,
        names: &[Name],
        state: &[Name],
        initial: &[flat::Expression],
        test: &flat::Block,
        body: &flat::Block,
    ) {
        let targets = self.start_loop(names, state, initial, None);
        let (test, condition) = self.scoped(|this| {
            test.statements.iter().for_each(|statement| this.statement(statement));
            this.expression(&test.results[0])
        });
        let body = self.assigning_block(body, &targets).statements;
        self.statements.push(Statement::While { test, condition, body });
        targets.into_iter().zip(names).for_each(|(target, &name)| self.settle(target, name));
    }

    /// Puts the initial state in variables, and returns them as targets to assign.
    fn start_loop(
        &mut self,
        names: &[Name],
        state: &[Name],
        initial: &[flat::Expression],
        count: Option<&mut Expression>,
    ) -> Vec<Target> {
        let values = self.expressions(initial);
        let (mut taken, mut assignments, mut variables) = (FxHashSet::default(), vec![], vec![]);
        for (position, value) in values.into_iter().enumerate() {
            let origin = match initial[position] {
                flat::Expression::Variable(origin) => Some(origin),
                _ => None,
            };
            self.locals.pass_hint(names[position], state[position]);
            match self.locals.choose(state[position], origin, &mut taken) {
                Target::Declare(variable) => {
                    self.statements.push(Statement::Let(variable, value));
                    variables.push(variable);
                }
                Target::Assign(variable) => {
                    assignments.push((variable, value));
                    variables.push(variable);
                }
                Target::Discard => unreachable!("loop state always gets a variable"),
            }
        }
        let mut afterwards: Vec<_> = count.into_iter().map(|count| ("rounds", count)).collect();
        assign_in_parallel(assignments, &mut afterwards, &mut self.locals, &mut self.statements);
        for (&variable, &name) in variables.iter().zip(state) {
            self.locals.expect_changes(variable);
            self.locals.occupy(variable, name);
        }
        variables.into_iter().map(Target::Assign).collect()
    }
}

/// Whether a block's last statement can be its ending.
fn gives_results(last: &flat::Statement, block: &flat::Block) -> bool {
    let targets = last.targets.iter().copied().map(flat::Expression::Variable);
    matches!(last.operation, flat::Operation::Call { .. } | flat::Operation::If { .. })
        && !block.results.is_empty()
        && targets.eq(block.results.iter().cloned())
}

/// Turns `let x = e; x` into `e`.
fn return_directly(statements: &mut Vec<Statement>, ending: &mut Ending) {
    while let Ending::Values(values) = ending
        && let [only] = &values[..]
        && let Some(returned) = only.as_variable()
    {
        let declares_it = |last: &mut Statement| match last {
            Statement::Let(variable, _) => *variable == returned,
            Statement::If(declared, _) => declared[..] == [returned],
            _ => false,
        };
        *ending = match statements.pop_if(declares_it) {
            Some(Statement::Let(_, Expression::Call(call))) => Ending::Call(call),
            Some(Statement::Let(_, value)) => Ending::Values(vec![value]),
            Some(Statement::If(_, branch)) => Ending::If(branch.into()),
            _ => return,
        };
    }
}
