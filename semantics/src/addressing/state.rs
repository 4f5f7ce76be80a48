//! The state of a run: the machine at work, above those that wait for a register's number.

use std::rc::Rc;

use dashu_int::IBig;
use loopc_frontend::addressing::{Address, Instruction, Machine, Register, Table};
use loopc_memory::make_room;
use loopc_systemt::{Limit, MAX_CALL_DEPTH};

use crate::census::Census;

/// Of the registers and tapes of all the waiting machines together.
const MOST_SLOTS: usize = 3 * MAX_CALL_DEPTH;

/// An address during a run. No instruction can compare addresses, so those that `App` makes need
/// no place in the table, and counting references frees them once they are out of reach.
#[derive(Clone)]
pub(super) enum Live {
    Numeral(IBig),
    Stored(usize),
    Applied(Rc<Application>),
}

pub(super) struct Application {
    pub parts: [Live; 2],
    pub _member: Census,
}

/// Its registers and its tape are the ends of the state's stacks.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame<'a> {
    /// Where its program is in the table. A numeral is not there.
    pub position: Option<usize>,
    /// What is left to do.
    pub program: &'a [Instruction],
    registers_from: usize,
    tape_from: usize,
}

pub(super) struct State<'a> {
    pub table: &'a Table,
    pub frame: Frame<'a>,
    pub waiting: Vec<Frame<'a>>,
    registers: Vec<Option<Live>>,
    /// The next input is the last.
    tape: Vec<Live>,
}

impl<'a> State<'a> {
    pub fn new(table: &'a Table, start: &Address, inputs: &[IBig]) -> Result<Self, Limit> {
        let tape = inputs.iter().rev().cloned().map(Live::Numeral).collect();
        let (frame, waiting, registers) = Default::default();
        let mut state = State { table, frame, waiting, registers, tape };
        state.call(start.into())?;
        Ok(state)
    }

    pub fn registers(&self) -> &[Option<Live>] {
        &self.registers[self.frame.registers_from..]
    }

    /// The next input is the last.
    pub fn tape(&self) -> &[Live] {
        &self.tape[self.frame.tape_from..]
    }

    pub fn read(&self, register: Register) -> &Live {
        self.registers()[register].as_ref().expect("the program is valid")
    }

    /// What is written to a register that does not exist is discarded.
    pub fn write(&mut self, register: Register, address: Live) {
        if let Some(slot) = self.registers[self.frame.registers_from..].get_mut(register) {
            *slot = Some(address);
        }
    }

    pub fn take_input(&mut self) -> Option<Live> {
        if self.tape().is_empty() { None } else { self.tape.pop() }
    }

    /// The number, if the machine at work is a numeral machine.
    pub fn as_numeral(&self) -> Option<&IBig> {
        match (self.registers(), self.frame.program, self.tape()) {
            ([Some(Live::Numeral(number))], [], []) => Some(number),
            _ => None,
        }
    }

    /// Replaces the machine at work by this one, with what is left of the tape after its own.
    pub fn call(&mut self, mut callee: Live) -> Result<(), Limit> {
        self.registers.truncate(self.frame.registers_from);
        loop {
            let [function, argument] = match callee {
                Live::Applied(application) => application.parts.clone(),
                Live::Numeral(_) => {
                    self.registers.push(Some(callee));
                    (self.frame.position, self.frame.program) = (None, &[]);
                    break;
                }
                Live::Stored(position) => match &*self.table.entries[position].machine {
                    Machine::Applied(function, argument) => [function.into(), argument.into()],
                    Machine::Unapplied { registers, program } => {
                        self.registers
                            .extend(registers.iter().map(|each| each.as_ref().map(Live::from)));
                        (self.frame.position, self.frame.program) = (Some(position), program);
                        break;
                    }
                },
            };
            self.tape.push(argument);
            callee = function;
        }
        if self.registers.len() + self.tape.len() > MOST_SLOTS { Err(Limit::Depth) } else { Ok(()) }
    }

    /// Sets the machine in this register to work, and lets the present one wait.
    pub fn descend(&mut self, register: Register) -> Result<(), Limit> {
        if self.waiting.len() == MAX_CALL_DEPTH {
            return Err(Limit::Depth);
        }
        make_room(&mut self.waiting, 1)?;
        let inner = self.registers[self.frame.registers_from + register].take();
        self.waiting.push(self.frame);
        (self.frame.registers_from, self.frame.tape_from) = (self.registers.len(), self.tape.len());
        self.call(inner.expect("the program is valid"))
    }

    /// Gives the waiting machine the number that its register has come to.
    pub fn ascend(&mut self, number: IBig) {
        self.registers.truncate(self.frame.registers_from);
        self.frame = self.waiting.pop().expect("a machine is waiting");
        self.write(self.frame.program[0].read()[0], Live::Numeral(number));
    }
}

impl From<&Address> for Live {
    fn from(address: &Address) -> Live {
        match address {
            Address::Numeral(number) => Live::Numeral(number.clone()),
            Address::Stored(position) => Live::Stored(*position),
        }
    }
}

/// Without recursion, since a chain of applications can be as long as the run.
impl Drop for Application {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        let release = |application: &mut Application, pending: &mut Vec<Application>| {
            for part in &mut application.parts {
                if let Live::Applied(inner) = std::mem::replace(part, Live::Stored(0)) {
                    pending.extend(Rc::into_inner(inner));
                }
            }
        };
        release(self, &mut pending);
        while let Some(mut application) = pending.pop() {
            release(&mut application, &mut pending);
        }
    }
}
