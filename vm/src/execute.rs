//! Runs register code. What `words` can do on small numbers is left to it, what is hot is left
//! to `native`, and the rest is here.

use crate::code::{Address, Code, Instruction};
use crate::formula::{Purpose, decode};
use crate::jit::Jit;
use crate::machine::{Machine, Reason};
use crate::native::Native;
use crate::reduction::reduce;
use crate::slot::{Header, Slot};
use crate::stack::Caller;
use crate::words::{self, WINDOW};
use loopc_systemt::{Limit, Meter};

/// Leaves the results of the entry at the start of the machine's frame.
pub fn execute(
    code: &Code,
    machine: &mut Machine,
    jit: Option<&Jit>,
    meter: &mut Meter<'_>,
) -> Result<(), Limit> {
    let native = jit.and_then(|jit| Native::new(code, jit));
    let mut engine = Engine { code, machine, native, meter, granted: 0 };
    engine.renew_allowance();
    let outcome = engine.run();
    outcome.and(engine.settle())
}

struct Engine<'a, 'm> {
    code: &'a Code,
    machine: &'a mut Machine,
    native: Option<Native<'a>>,
    meter: &'a mut Meter<'m>,
    /// The machine's allowance when the meter last gave one.
    granted: i64,
}

impl Engine<'_, '_> {
    fn run(&mut self) -> Result<(), Limit> {
        let code = self.code;
        let mut next = code.start_of(code.entry);
        loop {
            let address = self.run_words(next);
            next = address + 1;
            let Machine { stack, heap, .. } = &mut *self.machine;
            let frame = stack.frame();
            match code.instructions[address as usize] {
                Instruction::Close { target, function, capture_list } => {
                    let list = &code.capture_lists[capture_list as usize];
                    let header = Header::closure(code.start_of(function), list.len());
                    let closure = self.allocate(address, header)?;
                    let frame = self.machine.stack.frame();
                    let fields = self.machine.heap.fields(closure);
                    fields[0] = Slot::ZERO;
                    fields.iter_mut().zip(list).for_each(|(to, &from)| *to = frame[from as usize]);
                    frame[target as usize] = closure;
                }
                Instruction::Unpack { closure, count } => {
                    let fields = &heap.fields(frame[closure as usize])[..count as usize];
                    let registers = &mut frame[closure as usize + 1..];
                    registers.iter_mut().zip(fields).for_each(|(to, from)| *to = *from);
                }
                Instruction::Call { frame: offset, arguments } => {
                    let start = heap.header(frame[(offset + arguments) as usize]).start;
                    self.native.iter_mut().for_each(|native| native.note_call(address, start));
                    next = self.call(Some(Caller { resume: next, frame: offset }), start)?;
                }
                Instruction::CallClosed { frame, function } => {
                    let start = code.start_of(function);
                    next = self.call(Some(Caller { resume: next, frame }), start)?;
                }
                Instruction::TailCall { arguments } => {
                    next = heap.header(frame[arguments as usize]).start;
                    next = self.call(None, next)?;
                }
                Instruction::TailCallClosed { function } => {
                    next = self.call(None, code.start_of(function))?;
                }
                Instruction::Return => {
                    next = stack.pop();
                    next = self.arrive(next)?;
                }
                Instruction::Remember => heap.remember(frame[1], code.recall, frame[0]),

                Instruction::NewCell { target, value } => {
                    let cell = self.allocate(address, Header::CELL)?;
                    let frame = self.machine.stack.frame();
                    self.machine.heap.fields(cell)[0] = frame[value as usize];
                    frame[target as usize] = cell;
                }
                Instruction::Get { target, cell } => {
                    frame[target as usize] = heap.fields(frame[cell as usize])[0];
                }
                Instruction::Set { cell, value } => {
                    heap.fields(frame[cell as usize])[0] = frame[value as usize];
                }
                Instruction::Print { first, count } => {
                    let slots = frame[first as usize..][..count as usize].iter();
                    let numbers = slots.map(|&slot| heap.numbers.get(slot).into_owned());
                    self.meter.print(&Vec::from_iter(numbers))?;
                    next = self.arrive(next)?;
                }
                Instruction::Halt(halt) => return Err(halt.into()),
                Instruction::Finish => return Ok(()),
                Instruction::Jump(to) => next = self.jump(address, to)?,
                _ => next = self.calculate(address)?,
            }
        }
    }

    #[inline(always)]
    fn run_words(&mut self, address: Address) -> Address {
        // With no allowance it stops at each round of a loop, which may then be found to be hot.
        let lent = if self.native.is_some() { 0 } else { self.machine.allowance };
        let (instructions, floor) = (&self.code.instructions[..], words::floor(self.code.domain));
        let frame = self.machine.stack.frame();
        let (address, left) = match frame.first_chunk_mut::<WINDOW>() {
            Some(window) if self.code.largest_frame as usize <= WINDOW => {
                words::run(instructions, address as usize, window, floor, lent)
            }
            _ => words::run(instructions, address as usize, frame, floor, lent),
        };
        self.machine.allowance -= lent - left;
        address as Address
    }

    /// A tail call has no caller. Returns where to go on, as do the next four.
    #[inline(always)]
    fn call(&mut self, caller: Option<Caller>, start: Address) -> Result<Address, Limit> {
        self.step()?;
        if let Some(caller) = caller {
            self.machine.stack.push(caller)?;
        }
        self.arrive(start)
    }

    fn jump(&mut self, from: Address, to: Address) -> Result<Address, Limit> {
        if to <= from { self.call(None, to) } else { Ok(to) }
    }

    /// An instruction about numbers, for numbers of any size.
    #[inline(never)]
    fn calculate(&mut self, address: Address) -> Result<Address, Limit> {
        let instruction = self.code.instructions[address as usize];
        let (formula, purpose) = decode(instruction).expect("the others have been handled");
        if self.machine.heap.numbers.is_full() {
            self.machine.collect_garbage(self.code, address);
        }
        if self.machine.heap.numbers.is_report_due() {
            self.report()?;
        }
        let (frame, numbers) = (self.machine.stack.frame(), &mut self.machine.heap.numbers);
        let (left, right) = (frame[formula.left as usize], formula.right.in_frame(frame));
        let value = match numbers.on_words(&formula, left, right) {
            Some(value) => value,
            None => {
                self.native.iter_mut().for_each(|native| native.note_miss(address));
                if let Some(reduction) = self.code.reductions.get(&address)
                    && let all @ [a, b, c, m] = reduction.operands.map(|it| it.in_frame(frame))
                    && all.into_iter().all(Slot::is_small)
                    && m != Slot::ZERO
                {
                    frame[reduction.target as usize] = reduce(a, b, c, m);
                    return Ok(reduction.end);
                }
                numbers.exactly(&formula, left, right)?
            }
        };
        match purpose {
            Purpose::Assign(target) => frame[target as usize] = value,
            _ if value == Slot::ZERO => {}
            Purpose::Branch(to) => return self.jump(address, to),
            Purpose::Next(body) => {
                // No run lasts for 2^62 rounds, so the index stays small.
                frame[formula.left as usize].0 += Slot::from(1).0;
                return self.jump(address, body);
            }
        }
        Ok(address + 1)
    }

    /// At a place where native code may start.
    #[inline(always)]
    fn arrive(&mut self, address: Address) -> Result<Address, Limit> {
        if self.native.is_some() { self.run_natively(address) } else { Ok(address) }
    }

    #[inline(never)]
    fn run_natively(&mut self, mut address: Address) -> Result<Address, Limit> {
        let mut is_from_native = false;
        while let Some(native) = &mut self.native {
            if native.warm(address, self.machine.stack.frame(), is_from_native).is_none() {
                self.native = None;
                break;
            }
            let Some(exit) = native.run(address, self.machine) else { break };
            (address, is_from_native) = (exit.address, true);
            self.machine.stack.keep_room()?;
            if self.machine.allowance < 0 {
                is_from_native = false;
                self.report()?;
            }
            if exit.reason != Reason::Arrival {
                break;
            }
        }
        Ok(address)
    }

    /// The caller must fill the fields.
    #[inline(always)]
    fn allocate(&mut self, address: Address, header: Header) -> Result<Slot, Limit> {
        if !self.machine.heap.has_room(header.fields) {
            if self.machine.heap.is_full() {
                self.machine.collect_garbage(self.code, address);
            }
            self.machine.heap.make_room(header.fields)?;
        }
        Ok(self.machine.heap.allocate(header))
    }

    #[inline(always)]
    fn step(&mut self) -> Result<(), Limit> {
        self.machine.allowance -= 1;
        if self.machine.allowance < 0 { self.report() } else { Ok(()) }
    }

    /// Tells the meter, and its observer, of the steps taken since it last heard.
    #[cold]
    #[inline(never)]
    fn report(&mut self) -> Result<(), Limit> {
        let outcome = self.settle().and_then(|()| self.meter.check());
        self.renew_allowance();
        self.machine.heap.numbers.reported();
        outcome
    }

    fn settle(&mut self) -> Result<(), Limit> {
        self.meter.spend(self.granted.abs_diff(self.machine.allowance))
    }

    fn renew_allowance(&mut self) {
        self.granted = self.meter.allowance().try_into().unwrap_or(i64::MAX);
        self.machine.allowance = self.granted;
    }
}
