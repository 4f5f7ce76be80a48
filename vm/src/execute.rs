//! Runs register code. What `words` can do on machine words is left to it, and the rest is here.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use crate::code::{Code, Instruction, Register, WordLoop};
use crate::slot::{Closure, Slot};
use crate::stack::Stack;
use crate::words::{self, Words};
use loopc_systemt::{Binary as Operator, Domain};
use loopc_systemt::{Limit, Meter};

/// The meter's observer is told whenever big numbers of this many bits were made.
const BITS_BETWEEN_REPORTS: usize = 1 << 20;

/// The results of the entry.
pub fn execute(code: &Code, stack: &mut Stack, meter: &mut Meter<'_>) -> Result<Vec<Slot>, Limit> {
    let granted = meter.allowance();
    let mut engine =
        Engine { code, meter, granted, allowance: granted, bits_made: 0, words: [0; _] };
    let results = engine.run(stack);
    let settled = engine.meter.spend(engine.granted - engine.allowance);
    results.and_then(|results| settled.map(|()| results))
}

struct Engine<'a, 'm> {
    code: &'a Code,
    meter: &'a mut Meter<'m>,
    /// The steps that the meter last allowed, and how many of them are left.
    granted: u64,
    allowance: u64,
    bits_made: usize,
    words: Words,
}

impl Engine<'_, '_> {
    fn run(&mut self, stack: &mut Stack) -> Result<Vec<Slot>, Limit> {
        let code = self.code;
        let instructions = &code.instructions[..];
        let floor = if code.domain == Domain::Natural { 0 } else { i64::MIN };
        let mut address = stack.enter(code.functions[code.entry as usize])?;
        let mut frame = stack.frame();
        loop {
            address = words::run(instructions, address, frame, floor, &mut self.allowance) + 1;
            match instructions[address - 1] {
                Instruction::Move(target, source) => {
                    let value = frame[source as usize].clone();
                    frame[target as usize].set(value);
                }
                Instruction::LoadConstant(target, constant) => {
                    frame[target as usize].set(code.constants[constant as usize].clone());
                }
                Instruction::EnterWordLoop { to, word_loop } => {
                    let word_loop = &code.word_loops[word_loop as usize];
                    address = self.run_word_loop(word_loop, to as usize, frame, floor)?;
                }
                Instruction::Close { target, function, capture_list } => {
                    let list = code.capture_lists[capture_list as usize].iter();
                    let captured = list.map(|&source| frame[source as usize].clone()).collect();
                    frame[target as usize].set(Slot::closure(function, captured));
                }
                Instruction::Call { frame: start, arguments } => {
                    self.step()?;
                    stack.push(start, address)?;
                    let entered = stack.enter_closure(code, arguments)?;
                    address = entered.or_else(|| stack.pop()).expect("a frame was just pushed");
                    frame = stack.frame();
                }
                Instruction::CallClosed { frame: start, function } => {
                    self.step()?;
                    stack.push(start, address)?;
                    address = stack.enter(code.functions[function as usize])?;
                    frame = stack.frame();
                }
                Instruction::TailCall { arguments, frame_size } => {
                    self.step()?;
                    stack.clear(arguments + 1, frame_size);
                    match stack.enter_closure(code, arguments)?.or_else(|| stack.pop()) {
                        Some(next) => address = next,
                        None => return Ok(stack.take_results(1)),
                    }
                    frame = stack.frame();
                }
                Instruction::TailCallClosed { arguments, frame_size, function } => {
                    self.step()?;
                    stack.clear(arguments, frame_size);
                    address = stack.enter(code.functions[function as usize])?;
                    frame = stack.frame();
                }
                Instruction::Return { results, frame_size } => {
                    stack.clear(results, frame_size);
                    match stack.pop() {
                        Some(resume) => address = resume,
                        None => return Ok(stack.take_results(results)),
                    }
                    frame = stack.frame();
                }
                Instruction::Remember => {
                    frame[1].as_closure().replace(Closure::Evaluated(frame[0].clone()));
                }

                Instruction::NewCell { target, value } => {
                    let cell = Rc::new(RefCell::new(frame[value as usize].clone()));
                    frame[target as usize].set(Slot::Cell(cell));
                }
                Instruction::Get { target, cell } => {
                    let content = frame[cell as usize].as_cell().borrow().clone();
                    frame[target as usize].set(content);
                }
                Instruction::Set { cell, value } => {
                    frame[cell as usize].as_cell().borrow_mut().set(frame[value as usize].clone());
                }
                Instruction::Print { first, count } => {
                    self.print(&frame[first as usize..][..count as usize])?;
                }
                Instruction::Halt(halt) => return Err(halt.into()),
                _ => address = self.exactly(&instructions[address - 1], address, frame)?,
            }
        }
    }

    /// Runs the loop to its end, or until a number outgrows its word. Returns where to go on.
    #[inline(never)]
    fn run_word_loop(
        &mut self,
        WordLoop { registers, end }: &WordLoop,
        mut address: usize,
        frame: &mut [Slot],
        floor: i64,
    ) -> Result<usize, Limit> {
        let registers = || registers.iter().copied().map(usize::from);
        for register in registers() {
            let Slot::Small(word) = frame[register] else { return Ok(address) };
            self.words[register] = word;
        }
        let instructions = &self.code.instructions[..*end as usize];
        loop {
            let mut allowance = self.allowance;
            address = words::run(instructions, address, &mut self.words, floor, &mut allowance);
            self.allowance = allowance;
            if allowance > 0 || self.report(0)? == 0 {
                break;
            }
        }
        registers().for_each(|register| frame[register].set_small(self.words[register]));
        Ok(address)
    }

    #[inline(never)]
    fn print(&mut self, slots: &[Slot]) -> Result<(), Limit> {
        self.meter.print(&Vec::from_iter(slots.iter().map(|slot| slot.number().into_owned())))
    }

    #[inline(always)]
    fn step(&mut self) -> Result<(), Limit> {
        self.allowance = match self.allowance.checked_sub(1) {
            Some(allowance) => allowance,
            None => self.report(1)?,
        };
        Ok(())
    }

    /// Tells the meter, and its observer, of the steps taken since it last heard, and of some
    /// more. Returns the new allowance.
    #[cold]
    #[inline(never)]
    fn report(&mut self, more: u64) -> Result<u64, Limit> {
        let spent = self.meter.spend(self.granted - self.allowance + more);
        let outcome = spent.and_then(|()| self.meter.check());
        self.granted = self.meter.allowance();
        self.allowance = self.granted;
        outcome.map(|()| self.granted)
    }

    /// An instruction about numbers, for numbers of any size. Returns where to go on.
    #[inline(never)]
    fn exactly(
        &mut self,
        instruction: &Instruction,
        next: usize,
        frame: &mut [Slot],
    ) -> Result<usize, Limit> {
        let number = |register: Register| frame[register as usize].number();
        let (is_taken, to) = match *instruction {
            Instruction::Jump(to) => (true, to),
            Instruction::Branch(comparison, left, right, to) => {
                (comparison.holds(number(left).cmp(&number(right))), to)
            }
            Instruction::BranchImmediate(comparison, left, right, to) => {
                (comparison.holds((*number(left)).cmp(&right.into())), to)
            }
            Instruction::BranchOnBits { when, source, mask, value, to } => {
                let number = number(source);
                let bits =
                    if mask == -1 { number } else { Cow::Owned(&*number & IBig::from(mask)) };
                ((*bits == IBig::from(value)) == when, to)
            }
            Instruction::Next { index, count, body } => {
                let has_round = number(index) < number(count);
                frame[index as usize] = (&*number(index) + u8::from(has_round)).into();
                (has_round, body)
            }
            _ => {
                let (target, result) = self.compute(instruction, frame)?;
                frame[target as usize] = result.into();
                return Ok(next);
            }
        };
        if is_taken && (to as usize) < next {
            self.step()?;
        }
        Ok(if is_taken { to as usize } else { next })
    }

    /// The target of an arithmetic instruction, and its result.
    fn compute(
        &mut self,
        instruction: &Instruction,
        frame: &[Slot],
    ) -> Result<(Register, IBig), Limit> {
        use Instruction::*;
        let number = |register: Register| frame[register as usize].number();
        let constant = |value: i64| Cow::Owned(IBig::from(value));
        let (target, operator, left, right) = match *instruction {
            LoadSmall(target, value) => return Ok((target, value.into())),
            Affine { target, source, factor, offset } => {
                let product = self.apply(Operator::Multiply, &number(source), &factor.into())?;
                (target, Operator::Add, Cow::Owned(product), constant(offset.into()))
            }
            Add(target, left, right) => (target, Operator::Add, number(left), number(right)),
            Subtract(target, left, right) => {
                (target, Operator::Subtract, number(left), number(right))
            }
            Multiply(target, left, right) => {
                (target, Operator::Multiply, number(left), number(right))
            }
            Binary(operator, target, left, right) => {
                (target, operator, number(left), number(right))
            }
            AddImmediate(target, left, right) => {
                (target, Operator::Add, number(left), constant(right.into()))
            }
            SubtractImmediate(target, left, right) => {
                (target, Operator::Subtract, number(left), constant(right.into()))
            }
            DivideImmediate(target, left, right) => {
                (target, Operator::Divide, number(left), constant(right.into()))
            }
            RemainderImmediate(target, left, right) => {
                (target, Operator::Remainder, number(left), constant(right.into()))
            }
            ShiftRight(target, left, bits) => {
                (target, Operator::Divide, number(left), constant(1 << bits))
            }
            LowBits(target, left, bits) => {
                (target, Operator::Remainder, number(left), constant(1 << bits))
            }
            _ => unreachable!("{instruction:?} is not arithmetic"),
        };
        Ok((target, self.apply(operator, &left, &right)?))
    }

    fn apply(&mut self, operator: Operator, left: &IBig, right: &IBig) -> Result<IBig, Limit> {
        let result = operator.apply(self.code.domain, left, right)?;
        self.bits_made += left.bit_len().max(result.bit_len());
        if self.bits_made > BITS_BETWEEN_REPORTS {
            self.bits_made = 0;
            self.report(0)?;
        }
        Ok(result)
    }
}
