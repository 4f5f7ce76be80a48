//! Fuel in a language that cannot stop early: once it has run out, the rest is passed by.

use crate::arithmetic::decide;
use crate::code::{Atom, Command, Test, assign, contains, repeat, when};
use crate::variables::{Scratch, Variable, Variables};

/// Makes each `WHILE` a `LOOP` with one round for each test that it is allowed.
pub(super) fn bound_loops(commands: &mut Vec<Command>, variables: &mut Variables, fuel: u64) {
    fn bound(
        commands: &mut Vec<Command>,
        variables: &mut Variables,
        flags: &mut Scratch,
        fuel: u64,
    ) {
        for mut command in std::mem::take(commands) {
            let again = command.is_while().then(|| flags.take(variables));
            command.blocks_mut().for_each(|block| bound(block, variables, flags, fuel));
            let (again, mut before, test, body) = match (again, command) {
                (Some(again), Command::While { before, test, body }) => (again, before, test, body),
                (_, other) => {
                    commands.push(other);
                    continue;
                }
            };
            let goes_on = || Test::flag(again);
            before.extend(decide(again, test));
            before.push(when(goes_on(), body));
            commands.extend([
                assign(again, Atom::ONE),
                repeat(Atom::Number(fuel.into()), vec![when(goes_on(), before)]),
                when(goes_on(), vec![Command::Halt]),
            ]);
            flags.give_back(again);
        }
    }
    bound(commands, variables, &mut Scratch::default(), fuel);
}

/// Takes every `Halt` away, and sets the result `out_of_fuel`.
pub(super) fn remove_halts(
    commands: &mut Vec<Command>,
    variables: &mut Variables,
    out_of_fuel: Variable,
) {
    let has_fuel = variables.helper("has_fuel");
    Guard { has_fuel, variables, flags: Scratch::default() }.block(commands, false);
    commands.insert(0, assign(has_fuel, Atom::ONE));
    commands.extend(decide(out_of_fuel, Test::flag(has_fuel).negated()));
}

struct Guard<'a> {
    has_fuel: Variable,
    variables: &'a mut Variables,
    flags: Scratch,
}

fn may_halt(command: &Command) -> bool {
    command.contains(&|inner| matches!(inner, Command::Halt))
}

impl Guard<'_> {
    /// `is_in_doubt` says that the fuel may have run out before the block starts.
    fn block(&mut self, commands: &mut Vec<Command>, mut is_in_doubt: bool) {
        let mut run = Vec::new();
        for command in std::mem::take(commands) {
            if !may_halt(&command) {
                run.push(command);
                continue;
            }
            self.command(command, &mut run);
            self.end_run(&mut run, is_in_doubt, commands);
            is_in_doubt = true;
        }
        self.end_run(&mut run, is_in_doubt, commands);
    }

    /// Assignments do no harm, whatever the values.
    fn end_run(&self, run: &mut Vec<Command>, is_in_doubt: bool, commands: &mut Vec<Command>) {
        let matters = |it: &Command| {
            matches!(it, Command::Loop { .. } | Command::While { .. } | Command::Print(_))
        };
        if is_in_doubt && contains(run, &matters) {
            commands.push(when(Test::flag(self.has_fuel), std::mem::take(run)));
        }
        commands.append(run);
    }

    fn command(&mut self, mut command: Command, run: &mut Vec<Command>) {
        match &mut command {
            Command::Halt => command = assign(self.has_fuel, Atom::ZERO),
            Command::Loop { body, .. } => self.block(body, true),
            Command::While { before, test, body } => {
                let again = self.flags.take(self.variables);
                self.block(before, body.iter().any(may_halt));
                self.block(body, false);
                let written = std::mem::replace(test, Test::flag(again));
                before.extend([
                    assign(again, Atom::ZERO),
                    when(written, vec![assign(again, self.has_fuel)]),
                ]);
                self.flags.give_back(again);
            }
            _ => command.blocks_mut().for_each(|block| self.block(block, false)),
        }
        run.push(command);
    }
}
