//! Runs register code. Arithmetic is tried on machine words, and done again exactly if it does not fit.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::code::{Code, Instruction, Register};
use super::slot::{Closure, Slot};
use super::stack::Stack;
use crate::arithmetic::{Binary, Domain};
use crate::limit::{Limit, Meter};

/// The meter's observer hears from the machine whenever big numbers of this many bits were made.
const BITS_BETWEEN_REPORTS: usize = 1 << 20;

/// The results of the entry.
pub fn execute(code: &Code, inputs: &[IBig], meter: &mut Meter<'_>) -> Result<Vec<Slot>, Limit> {
    let granted = meter.allowance();
    let mut machine = Machine { code, meter, granted, allowance: granted, bits_made: 0 };
    let results = machine.run(Stack::new(inputs.iter().cloned().map(Slot::from).collect()));
    let settled = machine.meter.spend(machine.granted - machine.allowance);
    results.and_then(|results| settled.map(|()| results))
}

struct Machine<'a, 'm> {
    code: &'a Code,
    meter: &'a mut Meter<'m>,
    /// The steps that the meter last allowed, and how many of them are left.
    granted: u64,
    allowance: u64,
    bits_made: usize,
}

impl Machine<'_, '_> {
    fn run(&mut self, mut stack: Stack) -> Result<Vec<Slot>, Limit> {
        let code = self.code;
        let instructions = &code.instructions[..];
        let floor = if code.domain == Domain::Natural { 0 } else { i64::MIN };
        let mut address = stack.enter(code.functions[code.entry as usize])?;
        let mut frame = stack.frame();

        // `target = left OPERATOR right`, where `word` is the result on words, if there is one.
        macro_rules! arithmetic {
            ($operator:expr, $target:ident, $left:ident, $right:expr, $word:expr) => {
                if let (&Slot::Small(left), &Slot::Small(right)) = (&frame[$left as usize], $right)
                    && let Some(result) = $word(left, right)
                {
                    frame[$target as usize].set_small(result);
                } else {
                    let right = Slot::clone($right);
                    self.exactly($operator, frame, $target, $left, right)?;
                }
            };
        }
        macro_rules! immediate {
            ($operator:expr, $target:ident, $left:ident, $right:expr, $word:expr) => {
                if let Slot::Small(left) = frame[$left as usize]
                    && let Some(result) = $word(left, i64::from($right))
                {
                    frame[$target as usize].set_small(result);
                } else {
                    self.exactly($operator, frame, $target, $left, Slot::Small($right.into()))?;
                }
            };
        }
        let subtract = |left: i64, right: i64| Some(left.checked_sub(right)?.max(floor));

        loop {
            let instruction = &instructions[address];
            address += 1;
            match *instruction {
                Instruction::Move(target, source) => match &frame[source as usize] {
                    &Slot::Small(number) => frame[target as usize].set_small(number),
                    object => {
                        let object = object.clone();
                        frame[target as usize].set(object);
                    }
                },
                Instruction::LoadSmall(target, number) => frame[target as usize].set_small(number),
                Instruction::LoadConstant(target, constant) => {
                    frame[target as usize].set(code.constants[constant as usize].clone());
                }

                Instruction::Add(target, left, right) => {
                    arithmetic!(Binary::Add, target, left, &frame[right as usize], i64::checked_add)
                }
                Instruction::Subtract(target, left, right) => {
                    arithmetic!(Binary::Subtract, target, left, &frame[right as usize], subtract)
                }
                Instruction::Multiply(target, left, right) => {
                    let right = right as usize;
                    arithmetic!(Binary::Multiply, target, left, &frame[right], i64::checked_mul)
                }
                Instruction::Binary(operator, target, left, right) => {
                    let word = |left, right| on_words(operator, left, right);
                    arithmetic!(operator, target, left, &frame[right as usize], word)
                }
                Instruction::AddImmediate(target, left, right) => {
                    immediate!(Binary::Add, target, left, right, i64::checked_add)
                }
                Instruction::SubtractImmediate(target, left, right) => {
                    immediate!(Binary::Subtract, target, left, right, subtract)
                }
                Instruction::MultiplyImmediate(target, left, right) => {
                    immediate!(Binary::Multiply, target, left, right, i64::checked_mul)
                }
                Instruction::DivideImmediate(target, left, right) => {
                    immediate!(Binary::Divide, target, left, right, i64::checked_div)
                }
                Instruction::RemainderImmediate(target, left, right) => {
                    immediate!(Binary::Remainder, target, left, right, i64::checked_rem)
                }
                Instruction::ShiftRight(target, left, bits) => {
                    // A negative number rounds the other way from a shift.
                    let word =
                        |left: i64, power: i64| Some((left + ((left >> 63) & (power - 1))) >> bits);
                    immediate!(Binary::Divide, target, left, 1_u32 << bits, word)
                }
                Instruction::LowBits(target, left, bits) => {
                    let word = |left: i64, power: i64| {
                        let bias = (left >> 63) & (power - 1);
                        Some(((left + bias) & (power - 1)) - bias)
                    };
                    immediate!(Binary::Remainder, target, left, 1_u32 << bits, word)
                }

                Instruction::Jump(to) => address = to as usize,
                Instruction::Branch(comparison, left, right, to) => {
                    let ordering = match (&frame[left as usize], &frame[right as usize]) {
                        (Slot::Small(left), Slot::Small(right)) => left.cmp(right),
                        (left, right) => compare_exactly(left, right),
                    };
                    if comparison.holds(ordering) {
                        // A real branch, which the processor predicts, and no conditional move.
                        std::hint::cold_path();
                        address = to as usize;
                    }
                }
                Instruction::BranchImmediate(comparison, left, right, to) => {
                    let ordering = match &frame[left as usize] {
                        Slot::Small(left) => left.cmp(&right.into()),
                        big => compare_exactly(big, &Slot::ZERO),
                    };
                    if comparison.holds(ordering) {
                        std::hint::cold_path();
                        address = to as usize;
                    }
                }
                Instruction::Repeat(to) => {
                    self.step()?;
                    address = to as usize;
                }
                Instruction::Next { index, count, body } => {
                    // No run lasts 2^63 rounds, so a count beyond that is as good as any other.
                    let count = match &frame[count as usize] {
                        Slot::Small(count) => *count,
                        big => compare_exactly(big, &Slot::ZERO) as i64 * i64::MAX,
                    };
                    if let Slot::Small(index) = &mut frame[index as usize]
                        && *index < count
                    {
                        *index += 1;
                        self.step()?;
                        address = body as usize;
                    }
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
                        None => return Ok(stack.into_results(1)),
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
                        None => return Ok(stack.into_results(results)),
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
                Instruction::OutOfFuel => return Err(Limit::Fuel),
            }
        }
    }

    #[inline(always)]
    fn step(&mut self) -> Result<(), Limit> {
        match self.allowance.checked_sub(1) {
            Some(allowance) => self.allowance = allowance,
            None => self.report(1)?,
        }
        Ok(())
    }

    /// Tells the meter of the steps taken since it last heard, and of some more.
    #[cold]
    #[inline(never)]
    fn report(&mut self, more: u64) -> Result<(), Limit> {
        let outcome = self.meter.spend(self.granted - self.allowance + more);
        self.granted = self.meter.allowance();
        self.allowance = self.granted;
        outcome
    }

    #[cold]
    #[inline(never)]
    fn exactly(
        &mut self,
        operator: Binary,
        frame: &mut [Slot],
        target: Register,
        left: Register,
        right: Slot,
    ) -> Result<(), Limit> {
        let (left, right) = (frame[left as usize].number(), right.number());
        let result = operator.apply(self.code.domain, &left, &right)?;
        self.bits_made += left.bit_len().max(result.bit_len());
        frame[target as usize] = result.into();
        if self.bits_made > BITS_BETWEEN_REPORTS {
            self.bits_made = 0;
            self.report(0)?;
            self.meter.check()?;
        }
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn compare_exactly(left: &Slot, right: &Slot) -> Ordering {
    left.number().cmp(&right.number())
}

/// The operators that have no instruction of their own.
#[inline(always)]
fn on_words(operator: Binary, left: i64, right: i64) -> Option<i64> {
    Some(match operator {
        Binary::Add | Binary::Subtract | Binary::Multiply => return None,
        Binary::Divide => left.checked_div(right)?,
        Binary::Remainder => left.checked_rem(right)?,
        Binary::Power => left.checked_pow(u32::try_from(right).ok()?)?,
        Binary::Minimum => left.min(right),
        Binary::Maximum => left.max(right),
        Binary::Equal => (left == right).into(),
        Binary::NotEqual => (left != right).into(),
        Binary::Less => (left < right).into(),
        Binary::LessOrEqual => (left <= right).into(),
        Binary::Greater => (left > right).into(),
        Binary::GreaterOrEqual => (left >= right).into(),
        Binary::And => (left != 0 && right != 0).into(),
        Binary::Or => (left != 0 || right != 0).into(),
    })
}
