//! A translation whose control is that of its target.

use crate::code::{Atom, Command, assign, visit};
use crate::jumps::Instruction;
use crate::variables::Variable;

pub(super) enum Body {
    Loops(Vec<Command>),
    Jumps(Vec<(Option<usize>, Instruction)>),
}

impl Body {
    /// The variables in the order of the text, and whether anything is printed.
    pub fn survey(&self) -> (Vec<Variable>, bool) {
        let (mut mentioned, mut prints) = (Vec::new(), false);
        let mut note = |command: &Command| {
            mentioned.extend(command.mentions());
            prints |= matches!(command, Command::Print(_));
        };
        match self {
            Body::Loops(commands) => visit(commands, &mut note),
            Body::Jumps(instructions) => instructions.iter().for_each(|(_, it)| match it {
                Instruction::Plain(command) => note(command),
                Instruction::Jump(Some((variable, _)), _) => note(&assign(*variable, Atom::ZERO)),
                Instruction::Jump(None, _) | Instruction::Halt => {}
            }),
        }
        (mentioned, prints)
    }

    /// Leaves out the assignments of 0 at the very start, to variables that start at 0 anyway.
    pub fn drop_first_zeros(&mut self, starts_at_zero: impl Fn(Variable) -> bool) {
        let is_idle = |command: &Command| matches!(command, Command::Assign(target, value, _) if *value == Atom::ZERO && starts_at_zero(*target));
        match self {
            Body::Loops(commands) => {
                _ = commands.drain(..commands.iter().take_while(|it| is_idle(it)).count())
            }
            Body::Jumps(lines) => {
                let idle = lines
                    .iter()
                    .take_while(|it| matches!(it, (None, Instruction::Plain(it)) if is_idle(it)));
                lines.drain(..idle.count());
            }
        }
    }
}
