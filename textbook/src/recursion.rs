//! Recursion as one loop, with the stack in two numbers.
//!
//! The values are the digits of `stack`. Each has its own base, which is 1 more than the sum of it
//! and all below it. So a digit always fits, and taking it off tells the base of the next.

use dashu_int::IBig;
use loopc_memory::FxHashMap;

use crate::arithmetic::{Direction, divide, scale, shift, shift_by_product};
use crate::code::{
    Atom, Command, Procedure, Recursion, Test, assign, does_nothing, repeat, rewrite, step, visit,
    when,
};
use crate::places::{Machine, Places, go_to};
use crate::variables::{Variable, Variables};

/// Takes every recursion away. Given the fuel that they count, it uses no `WHILE`.
pub(super) fn remove(commands: &mut Vec<Command>, variables: &mut Variables, bound: Option<u64>) {
    let spares = [(); 2].map(|()| variables.temporary());
    rewrite(commands, &mut |command, kept| match command {
        Command::Recursion(recursion) => kept.extend(expand(recursion, variables, spares, bound)),
        other => kept.push(other),
    });
}

struct Calls<'a> {
    places: Places<'a>,
    /// The flag of each procedure's start, by its number.
    entries: FxHashMap<usize, Variable>,
    /// The flag of the place after each call that has one. Its address is 1 more than its position.
    resumptions: Vec<Variable>,
    /// With one such call, it is enough to count how many are pending.
    depth: Option<Variable>,
    stack: Variable,
    base: Variable,
    has_pushed: bool,
    spares: [Variable; 2],
}

fn expand(
    Recursion { mut procedures, .. }: Recursion,
    variables: &mut Variables,
    spares: [Variable; 2],
    bound: Option<u64>,
) -> Vec<Command> {
    let [stack, base, depth] = ["stack", "base", "depth"].map(|name| variables.helper(name));
    let mut places = Places::new(variables, |command| matches!(command, Command::Jump { .. }));
    let entries = procedures.iter().map(|procedure| (procedure.number, places.flag())).collect();
    let count_calls = |procedures: &[Procedure]| {
        let mut count = 0;
        for procedure in procedures {
            visit(&procedure.body, &mut |it| {
                count += usize::from(matches!(it, Command::Invoke { .. }))
            });
        }
        count
    };
    let (call_count, procedure_count) = (count_calls(&procedures), procedures.len());
    procedures.iter_mut().for_each(|procedure| jump_at_end(&mut procedure.body, &entries));
    let pending = count_calls(&procedures);
    let (resumptions, depth) = (Vec::new(), (pending == 1).then_some(depth));
    let mut calls =
        Calls { places, entries, resumptions, depth, stack, base, has_pushed: false, spares };

    let returning = (pending > 0).then(|| calls.places.flag());
    let stop = calls.places.stop();
    for mut procedure in procedures.into_iter().rev() {
        rewrite(&mut procedure.body, &mut |command, kept| match command {
            Command::Invoke { procedure, saved } => calls.call(procedure, &saved, kept),
            other => kept.push(other),
        });
        procedure.body.insert(0, Command::Comment(format!("{} starts", procedure.name)));
        let next = returning.map_or_else(|| stop.clone(), go_to);
        calls.places.add(calls.entries[&procedure.number], procedure.body, &next);
    }
    if let Some(returning) = returning {
        let commands = calls.go_back();
        calls.places.add(returning, commands, &stop);
    }

    let mut commands = Vec::from_iter(depth.map(|depth| assign(depth, Atom::ZERO)));
    if calls.has_pushed {
        commands.extend([assign(stack, Atom::ZERO), assign(base, Atom::ONE)]);
    }
    let machine = calls.places.finish();
    commands.extend(match bound {
        Some(fuel) => bounded(machine, variables, fuel, [procedure_count, call_count]),
        None => machine.into_while(),
    });
    commands
}

/// A call after which nothing is left to do is a jump.
fn jump_at_end(commands: &mut [Command], entries: &FxHashMap<usize, Variable>) {
    match commands.iter_mut().rfind(|command| !does_nothing(std::slice::from_ref(command))) {
        Some(Command::If { then, otherwise, .. }) => {
            jump_at_end(then, entries);
            jump_at_end(otherwise, entries);
        }
        Some(last) => {
            if let Command::Invoke { procedure, saved } = last
                && saved.is_empty()
            {
                *last = Command::Jump { to: entries[procedure], resume: None };
            }
        }
        None => {}
    }
}

impl Calls<'_> {
    fn call(&mut self, procedure: usize, saved: &[Variable], commands: &mut Vec<Command>) {
        let resume = self.places.flag();
        self.resumptions.push(resume);
        let address = Atom::Number(self.resumptions.len().into());
        saved.iter().for_each(|&variable| self.push(variable.into(), commands));
        match self.depth {
            Some(depth) => commands.push(step(depth, 1)),
            None => self.push(address, commands),
        }
        commands.push(Command::Jump { to: self.entries[&procedure], resume: Some(resume) });
        saved.iter().rev().for_each(|&variable| self.pop(variable, commands));
    }

    /// Jumps to where the last pending call was made, if there is one.
    fn go_back(&mut self) -> Vec<Command> {
        let mut commands = vec![Command::Comment("go back to the caller".into())];
        let jump = |to| Command::Jump { to, resume: None };
        if let Some(depth) = self.depth {
            commands
                .push(when(Test::nonzero(depth), vec![step(depth, -1), jump(self.resumptions[0])]));
            return commands;
        }
        // An empty stack gives the address 0.
        let address = self.places.variables.helper("address");
        self.pop(address, &mut commands);
        commands.push(when(Test::nonzero(address), self.choose(address, &self.resumptions)));
        commands
    }

    /// Halves the addresses, which start at 1, until one is left.
    fn choose(&self, address: Variable, places: &[Variable]) -> Vec<Command> {
        if let [only] = places {
            return vec![Command::Jump { to: *only, resume: None }];
        }
        let ((lower, upper), excess) = (places.split_at(places.len() / 2), self.spares[0]);
        let mut then = self.choose(address, upper);
        if upper.len() > 1 {
            then.insert(0, assign(address, excess));
        }
        let otherwise = self.choose(address, lower);
        let subtraction = Command::Assign(excess, address.into(), -IBig::from(lower.len()));
        vec![subtraction, Command::If { test: Test::nonzero(excess), then, otherwise }]
    }

    fn push(&mut self, value: Atom, commands: &mut Vec<Command>) {
        let (stack, base, spare) = (self.stack, self.base, self.spares[0]);
        self.has_pushed = true;
        commands.extend([
            Command::Comment("push".into()),
            shift(base, Direction::Up, value.clone()),
            assign(spare, value),
            shift_by_product(spare, Direction::Up, [stack.into(), base.into()]),
            assign(stack, spare),
        ]);
    }

    fn pop(&self, target: Variable, commands: &mut Vec<Command>) {
        let (stack, base, [whole, spare]) = (self.stack, self.base, self.spares);
        commands.extend([Command::Comment("pop".into()), assign(whole, stack)]);
        commands.extend(divide([whole.into(), base.into()], Some(stack), target, spare));
        commands.push(shift(base, Direction::Down, target.into()));
    }
}

/// A call takes at most two rounds, and makes at most `call_count` others.
fn bounded(
    Machine { start: mut commands, running, round }: Machine,
    variables: &mut Variables,
    fuel: u64,
    [procedure_count, call_count]: [usize; 2],
) -> Vec<Command> {
    let depth = (IBig::from(fuel) + IBig::from(2)).pow(procedure_count);
    let round = vec![when(Test::flag(running), round)];
    if call_count <= 1 {
        commands.push(repeat(Atom::Number(depth * 2), round));
        return commands;
    }
    // The bound grows only while it is needed, so that few rounds are idle.
    let (rounds, spare) = (variables.helper("rounds"), variables.temporary());
    let mut stage = vec![repeat(rounds, round)];
    stage.extend(scale(rounds, Atom::Number(call_count.into()), spare));
    let stages = repeat(Atom::Number(depth), vec![when(Test::flag(running), stage)]);
    commands.extend([assign(rounds, Atom::Number(2.into())), stages]);
    commands
}
