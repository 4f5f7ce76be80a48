//! Control in LOOP and WHILE, which have no `IF`, and whose `WHILE` computes no test.

use loopc_memory::FxHashSet;

use crate::arithmetic::decide;
use crate::code::{
    Atom, Command, Test, assign, contains, does_nothing, repeat, step, when, while_nonzero,
};
use crate::variables::{Scratch, Variable, Variables};

/// With `counts_down`, the loops that the source wrote become `WHILE` loops.
pub(super) fn lower(
    commands: Vec<Command>,
    variables: &mut Variables,
    counts_down: bool,
) -> Vec<Command> {
    Lowering { variables, scratch: Scratch::default(), counts_down }.block(commands)
}

struct Lowering<'a> {
    variables: &'a mut Variables,
    scratch: Scratch,
    counts_down: bool,
}

impl Lowering<'_> {
    fn block(&mut self, commands: Vec<Command>) -> Vec<Command> {
        let mut lowered = Vec::new();
        commands.into_iter().for_each(|command| self.command(command, &mut lowered));
        lowered
    }

    fn command(&mut self, command: Command, lowered: &mut Vec<Command>) {
        match command {
            Command::Loop { count, mut body, is_written: true } if self.counts_down => {
                let left = self.scratch.take(self.variables);
                body.insert(0, step(left, -1));
                lowered.extend([assign(left, count), while_nonzero(left, self.block(body))]);
                self.scratch.give_back(left);
            }
            Command::Loop { count, body, .. } => lowered.push(repeat(count, self.block(body))),
            Command::If { test, then, otherwise } if test.is_equal => {
                self.choice(&test, [otherwise, then], true, lowered);
            }
            Command::If { test, then, otherwise } => {
                self.choice(&test, [then, otherwise], false, lowered)
            }
            // Writing such a test twice would double the text at each level.
            Command::While { mut before, test, body } if contains(&before, &Command::is_while) => {
                let again = self.scratch.take(self.variables);
                before.extend(decide(again, test));
                before.push(when(Test::flag(again), body));
                lowered
                    .extend([assign(again, Atom::ONE), while_nonzero(again, self.block(before))]);
                self.scratch.give_back(again);
            }
            Command::While { before, test, body } => {
                let (before, mut body) = (self.block(before), self.block(body));
                lowered.extend(before.iter().cloned());
                body.extend(before);
                lowered.push(while_nonzero(test.variable, body));
            }
            other => lowered.push(other),
        }
    }

    /// Runs one branch if the test's variable is not 0, and the other if it is. Each has a flag,
    /// and both flags are set before either branch runs.
    fn choice(
        &mut self,
        test: &Test,
        [if_nonzero, if_zero]: [Vec<Command>; 2],
        is_zero_first: bool,
        lowered: &mut Vec<Command>,
    ) {
        let variable = test.variable;
        if does_nothing(&if_zero) && (test.is_flag || may_repeat(&if_nonzero)) {
            return lowered.push(repeat(variable, self.block(if_nonzero)));
        }
        let mut branches =
            vec![(if_nonzero, [Atom::ZERO, Atom::ONE]), (if_zero, [Atom::ONE, Atom::ZERO])];
        if is_zero_first {
            branches.reverse();
        }
        branches.retain(|(commands, _)| !does_nothing(commands));
        let flags: Vec<Variable> =
            branches.iter().map(|_| self.scratch.take(self.variables)).collect();
        let set = |which: usize| {
            let flags = flags.iter().zip(&branches);
            Vec::from_iter(flags.map(|(&flag, (_, values))| assign(flag, values[which].clone())))
        };
        lowered.extend(set(0));
        lowered.push(repeat(variable, set(1)));
        for (flag, (commands, _)) in flags.into_iter().zip(branches) {
            // A `LOOP` has read its count by the time that its body runs.
            self.scratch.give_back(flag);
            lowered.push(repeat(flag, self.block(commands)));
        }
    }
}

/// Whether running the commands many times is the same as running them once.
fn may_repeat(commands: &[Command]) -> bool {
    let (mut targets, mut sources) = (FxHashSet::default(), FxHashSet::default());
    commands.iter().all(|command| match command {
        Command::Assign(target, value, _) => {
            sources.extend(value.variable());
            targets.insert(*target);
            true
        }
        other => matches!(other, Command::Comment(_)),
    }) && targets.is_disjoint(&sources)
}
