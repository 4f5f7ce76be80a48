//! A tree with labels and jumps, as a list of instructions. Each says which one is next, so labels,
//! brackets and the end of a branch cost nothing.

use loopc_frontend::imperative::tree::{Action, Command, Expression};
use loopc_memory::FxHashMap;
use loopc_syntax::Span;

/// The address after the last instruction of a body.
pub(super) const END: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Code<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// The first address of each body.
    pub starts: Vec<usize>,
}

pub(super) struct Instruction<'a> {
    pub command: &'a Command,
    pub label: Option<Span>,
    pub operation: Operation<'a>,
    /// Where the machine goes on, unless the operation sends it elsewhere.
    pub next: usize,
    /// Whether the text has it as part of the instruction before, whose step it then shares.
    pub is_continuation: bool,
}

pub(super) enum Operation<'a> {
    /// An assignment, a call, a `print` or a `skip`.
    Simple,
    Jump {
        condition: Option<&'a Expression>,
        target: Target,
        is_backward: bool,
    },
    Branch {
        condition: &'a Expression,
        then: usize,
    },
    /// The head of a `LOOP` or a `WHILE`. The first round and the later ones each have their own.
    Round {
        is_first: bool,
        body: usize,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub address: usize,
    /// How many loops of its body are around it.
    pub loops: usize,
}

impl<'a> Code<'a> {
    pub fn new(bodies: impl Iterator<Item = &'a [Command]>) -> Self {
        let mut code = Code::default();
        for body in bodies {
            let (labels, jumps) = Default::default();
            let mut assembler =
                Assembler { instructions: &mut code.instructions, labels, jumps, loops: 0 };
            code.starts.push(assembler.sequence(body, END));
            for (address, label) in assembler.jumps {
                if let Operation::Jump { target, .. } =
                    &mut assembler.instructions[address].operation
                {
                    *target = assembler.labels[label];
                }
            }
        }
        code
    }
}

/// It reads a body from its end, so that what follows a command has its address already.
struct Assembler<'c, 'a> {
    instructions: &'c mut Vec<Instruction<'a>>,
    labels: FxHashMap<&'a str, Target>,
    /// The address of each jump to a label.
    jumps: Vec<(usize, &'a str)>,
    loops: usize,
}

impl<'a> Assembler<'_, 'a> {
    /// Gives the address at which the commands start.
    fn sequence(&mut self, commands: &'a [Command], after: usize) -> usize {
        commands.iter().rfold(after, |next, command| match &command.action {
            Action::Label(name) => {
                self.labels.insert(name, Target { address: next, loops: self.loops });
                if next != after && !command.span.range().is_empty() {
                    self.instructions[next].label.get_or_insert(command.span);
                }
                next
            }
            _ => {
                // `return e` is an assignment and a jump.
                if next != after
                    && let following = &mut self.instructions[next]
                    && let Command { action: Action::Jump(None), span } = following.command
                {
                    following.is_continuation = *span == command.span;
                }
                self.command(command, next)
            }
        })
    }

    fn command(&mut self, command: &'a Command, next: usize) -> usize {
        match &command.action {
            Action::Block(block) if !block.commands.is_empty() => {
                self.sequence(&block.commands, next)
            }
            Action::Jump(label) => self.jump(command, None, label.as_deref(), next),
            Action::If { condition, then, otherwise }
                if let ([Command { action: Action::Jump(label), .. }], []) =
                    (&then.commands[..], &otherwise.commands[..]) =>
            {
                self.jump(command, Some(condition), label.as_deref(), next)
            }
            Action::If { condition, then, otherwise } => {
                let otherwise = self.sequence(&otherwise.commands, next);
                let then = self.sequence(&then.commands, next);
                self.add(command, Operation::Branch { condition, then }, otherwise)
            }
            Action::For { body, .. } | Action::While { body, .. } => {
                let again = self.add(command, Operation::Simple, next);
                self.loops += 1;
                let body = self.sequence(&body.commands, again);
                self.loops -= 1;
                self.join_index(&command.action, body);
                self.instructions[again].operation = Operation::Round { is_first: false, body };
                self.add(command, Operation::Round { is_first: true, body }, next)
            }
            _ => self.add(command, Operation::Simple, next),
        }
    }

    /// A round of a `for` starts by assigning its counter, in commands that all have one span.
    fn join_index(&mut self, action: &Action, mut address: usize) {
        if let Action::For { index, body, .. } = action
            && let Some(Command { action: Action::Assign(_, start), span }) = body.commands.first()
            && matches!(start, Expression::Variable(source) if source == index)
        {
            for _ in body
                .commands
                .iter()
                .take_while(|it| it.span == *span && matches!(it.action, Action::Assign(..)))
            {
                self.instructions[address].is_continuation = true;
                address = self.instructions[address].next;
            }
        }
    }

    fn jump(
        &mut self,
        command: &'a Command,
        condition: Option<&'a Expression>,
        label: Option<&'a str>,
        next: usize,
    ) -> usize {
        let is_backward = label.is_some_and(|label| !self.labels.contains_key(label));
        self.jumps.extend(label.map(|label| (self.instructions.len(), label)));
        let target = Target { address: END, loops: 0 };
        self.add(command, Operation::Jump { condition, target, is_backward }, next)
    }

    fn add(&mut self, command: &'a Command, operation: Operation<'a>, next: usize) -> usize {
        let is_continuation = false;
        self.instructions.push(Instruction {
            command,
            label: None,
            operation,
            next,
            is_continuation,
        });
        self.instructions.len() - 1
    }
}
