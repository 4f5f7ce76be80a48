//! Control in GOTO.

use dashu_int::IBig;

use crate::code::{Atom, Command, Test, assign, does_nothing, step};
use crate::variables::{Scratch, Variable, Variables};

pub(super) enum Instruction {
    /// An assignment, a `print` or a comment.
    Plain(Command),
    /// If there is a variable, the jump is taken only when it equals the numeral.
    Jump(Option<(Variable, IBig)>, usize),
    Halt,
}

/// Each instruction with its label, if a jump leads to it. Labels count from 1, in order.
pub(super) fn lower(
    commands: Vec<Command>,
    variables: &mut Variables,
) -> Vec<(Option<usize>, Instruction)> {
    let mut lowering = Lowering {
        variables,
        scratch: Scratch::default(),
        instructions: Vec::new(),
        positions: Vec::new(),
    };
    lowering.block(commands);
    let Lowering { mut instructions, mut positions, .. } = lowering;
    instructions.push(Instruction::Halt);

    // Where a run that comes to each position first does something. A jump back is left alone, so
    // that each loop keeps its head.
    let mut arrivals: Vec<usize> = (0..instructions.len()).collect();
    for (position, instruction) in instructions.iter().enumerate().rev() {
        match instruction {
            Instruction::Plain(Command::Comment(_)) => arrivals[position] = arrivals[position + 1],
            Instruction::Jump(None, label) if positions[*label] > position => {
                arrivals[position] = arrivals[positions[*label]];
            }
            _ => {}
        }
    }
    positions.iter_mut().for_each(|position| *position = arrivals[*position]);

    let mut labels = vec![None; instructions.len()];
    for instruction in &instructions {
        if let Instruction::Jump(_, label) = instruction {
            labels[positions[*label]] = Some(0);
        }
    }
    labels.iter_mut().flatten().zip(1..).for_each(|(label, number)| *label = number);
    for instruction in &mut instructions {
        if let Instruction::Jump(_, label) = instruction {
            *label = labels[positions[*label]].expect("it has just been numbered");
        }
    }
    let mut is_reached = true;
    let lines = labels.into_iter().zip(instructions).filter(|(label, instruction)| {
        let is_jump = matches!(instruction, Instruction::Jump(None, _));
        let is_idle = is_jump && !is_reached && label.is_none();
        is_reached = !is_jump;
        !is_idle
    });
    lines.collect()
}

struct Lowering<'a> {
    variables: &'a mut Variables,
    scratch: Scratch,
    instructions: Vec<Instruction>,
    /// Where each label stands.
    positions: Vec<usize>,
}

impl Lowering<'_> {
    /// A label for the next instruction, which [`Self::place`] may move further on.
    fn label(&mut self) -> usize {
        self.positions.push(self.instructions.len());
        self.positions.len() - 1
    }

    fn place(&mut self, label: usize) {
        self.positions[label] = self.instructions.len();
    }

    fn jump_if_equal(&mut self, test: &Test, label: usize) {
        self.instructions
            .push(Instruction::Jump(Some((test.variable, test.numeral.clone())), label));
    }

    fn jump_unless(&mut self, test: &Test, label: usize) {
        if !test.is_equal {
            return self.jump_if_equal(test, label);
        }
        let onwards = self.label();
        self.jump_if_equal(test, onwards);
        self.instructions.push(Instruction::Jump(None, label));
        self.place(onwards);
    }

    fn block(&mut self, commands: Vec<Command>) {
        commands.into_iter().for_each(|command| self.command(command));
    }

    fn command(&mut self, command: Command) {
        match command {
            Command::Loop { count, body, .. } => self.count_down(count, body),
            Command::While { before, test, body } => {
                let (head, end) = (self.label(), self.label());
                self.block(before);
                self.jump_unless(&test, end);
                self.block(body);
                self.instructions.push(Instruction::Jump(None, head));
                self.place(end);
            }
            Command::If { test, then, otherwise } => {
                let (if_equal, if_unequal) =
                    if test.is_equal { (then, otherwise) } else { (otherwise, then) };
                let (equal, end) = (self.label(), self.label());
                self.jump_if_equal(&test, equal);
                self.block(if_unequal);
                if !does_nothing(&if_equal) {
                    self.instructions.push(Instruction::Jump(None, end));
                }
                self.place(equal);
                self.block(if_equal);
                self.place(end);
            }
            plain => self.instructions.push(Instruction::Plain(plain)),
        }
    }

    fn count_down(&mut self, count: Atom, mut body: Vec<Command>) {
        let left = self.scratch.take(self.variables);
        body.insert(0, step(left, -1));
        self.command(assign(left, count));
        self.command(Command::While { before: Vec::new(), test: Test::nonzero(left), body });
        self.scratch.give_back(left);
    }
}
