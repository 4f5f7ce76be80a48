//! Any control flow as one loop. The code is cut into places, and each place has a flag that is 1
//! when its turn has come. That is a program counter which needs no comparison to be read.

use loopc_memory::FxHashMap;

use crate::code::{Atom, Command, Test, assign, does_nothing, rewrite, step, when, while_nonzero};
use crate::variables::{Role, Variable, Variables};

pub(super) struct Places<'a> {
    pub variables: &'a mut Variables,
    /// Whether a command must not stay whole inside a place.
    is_cut: fn(&Command) -> bool,
    /// Each with its flag, in the order of the text.
    places: Vec<(Variable, Vec<Command>)>,
    running: Variable,
}

/// The commands that start the flags, and those that are repeated while `running` is 1.
pub(super) struct Machine {
    pub start: Vec<Command>,
    pub running: Variable,
    pub round: Vec<Command>,
}

pub(super) fn go_to(place: Variable) -> Command {
    assign(place, Atom::ONE)
}

impl<'a> Places<'a> {
    pub fn new(variables: &'a mut Variables, is_cut: fn(&Command) -> bool) -> Self {
        let running = variables.helper("running");
        Places { variables, is_cut, places: Vec::new(), running }
    }

    /// A flag, which is named once its place is known.
    pub fn flag(&mut self) -> Variable {
        self.variables.temporary()
    }

    pub fn stop(&self) -> Command {
        assign(self.running, Atom::ZERO)
    }

    /// Makes the commands a place, or several. `next` says where to go after them.
    pub fn add(&mut self, flag: Variable, commands: Vec<Command>, next: &Command) {
        let position = self.open(flag);
        self.places[position].1 = self.cut(commands, next);
    }

    fn open(&mut self, flag: Variable) -> usize {
        self.places.push((flag, Vec::new()));
        self.places.len() - 1
    }

    /// The commands up to the first cut, and a jump. The rest become places.
    fn cut(&mut self, commands: Vec<Command>, next: &Command) -> Vec<Command> {
        let (mut first, mut position) = (Vec::new(), None);
        let mut commands = commands.into_iter();
        loop {
            let mut run = Vec::new();
            let after = loop {
                match commands.next() {
                    Some(command) if command.contains(&self.is_cut) => {
                        let onwards = match commands.as_slice() {
                            [Command::Jump { to, resume: None }] => Some(go_to(*to)),
                            rest => does_nothing(rest).then(|| next.clone()),
                        };
                        break self.cut_command(command, onwards, &mut run);
                    }
                    Some(command) => run.push(command),
                    None => {
                        run.push(next.clone());
                        break None;
                    }
                }
            };
            *position.map_or(&mut first, |position: usize| &mut self.places[position].1) = run;
            match after {
                Some(flag) => position = Some(self.open(flag)),
                None => return first,
            }
        }
    }

    /// Ends `run`, and gives the flag for what follows the command, unless that is only the
    /// jump `onwards`.
    fn cut_command(
        &mut self,
        command: Command,
        onwards: Option<Command>,
        run: &mut Vec<Command>,
    ) -> Option<Variable> {
        if let Command::Jump { to, resume } = command {
            run.push(go_to(to));
            return resume;
        }
        let after = onwards.is_none().then(|| self.flag());
        let next = onwards.or(after.map(go_to)).expect("there is one or the other");
        let (mut before, test, body) = match command {
            Command::If { test, then, otherwise } => {
                let (then, otherwise) = (self.cut(then, &next), self.cut(otherwise, &next));
                run.push(Command::If { test, then, otherwise });
                return after;
            }
            Command::While { before, test, body } => (before, test, body),
            Command::Loop { count, mut body, .. } => {
                let left = self.variables.temporary();
                run.push(assign(left, count));
                body.insert(0, step(left, -1));
                (Vec::new(), Test::nonzero(left), body)
            }
            _ => unreachable!("nothing else holds a cut"),
        };
        let (head, mut then) = (self.flag(), body);
        run.push(go_to(head));
        then.push(Command::Jump { to: head, resume: None });
        before.push(Command::If { test, then, otherwise: Vec::new() });
        self.add(head, before, &next);
        after
    }

    /// It starts at the first place.
    pub fn finish(self) -> Machine {
        let Places { variables, places, mut running, .. } = self;
        let mut places = without_idle(places);
        let (mut start, mut round) = (Vec::new(), Vec::new());
        // One place is its own test of whether to go on.
        if let [(flag, commands)] = &mut places[..] {
            rewrite(commands, &mut |command, kept| {
                kept.extend((!command.assigns(running)).then_some(command))
            });
            variables.roles[flag.0] = Role::Helper("running".into());
            running = *flag;
            round.push(assign(running, Atom::ZERO));
            round.append(commands);
            places.clear();
        }
        start.push(assign(running, Atom::ONE));
        for (position, (flag, mut commands)) in places.into_iter().enumerate() {
            variables.roles[flag.0] = Role::Helper(format!("at{}", position + 1));
            start.push(assign(flag, if position == 0 { Atom::ONE } else { Atom::ZERO }));
            commands.insert(0, assign(flag, Atom::ZERO));
            round.push(when(Test::flag(flag), commands));
        }
        Machine { start, running, round }
    }
}

/// Leaves out each place that only goes on to the next.
fn without_idle(places: Vec<(Variable, Vec<Command>)>) -> Vec<(Variable, Vec<Command>)> {
    let (mut kept, mut heirs) = (Vec::<(Variable, Vec<Command>)>::new(), FxHashMap::default());
    for (flag, mut commands) in places.into_iter().rev() {
        match (commands.split_last(), kept.last_mut()) {
            (Some((last, rest)), Some((next, following)))
                if last.assigns(*next) && does_nothing(rest) =>
            {
                heirs.insert(flag, *next);
                commands.pop();
                following.splice(..0, commands);
            }
            _ => kept.push((flag, commands)),
        }
    }
    kept.reverse();
    for (_, commands) in &mut kept {
        rewrite(commands, &mut |command, kept| match command {
            Command::Assign(flag, ..) if let Some(&heir) = heirs.get(&flag) => {
                kept.push(go_to(heir))
            }
            other => kept.push(other),
        });
    }
    kept
}

impl Machine {
    pub fn into_while(self) -> Vec<Command> {
        let Machine { mut start, running, round } = self;
        start.push(while_nonzero(running, round));
        start
    }
}
