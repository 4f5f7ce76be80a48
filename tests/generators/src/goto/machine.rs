//! What a generated GOTO program means: a list of instructions, and a program counter.

use std::fmt::Write;

use crate::arithmetic::operate;

/// A run that goes past either is given up.
const MOST_STEPS: usize = 2_000;
const LARGEST_NUMBER: i64 = 1 << 40;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(usize),
    Number(i64),
}

/// A comparison gives 0 or 1.
#[derive(Clone, Copy)]
pub(super) struct Formula(pub Operand, pub &'static str, pub Operand);

pub(super) enum Instruction {
    Assign(usize, Formula),
    Print(usize),
    Label(usize),
    /// A jump of the text. With no such label it halts.
    Jump(usize),
    /// Part of an `IF` or a loop, which takes no fuel: go to the label unless the formula holds.
    Unless(Formula, usize),
    /// A `WHILE` pays for a test. The register counts those of its present run.
    Pay(usize),
}

#[derive(Default)]
pub struct Machine {
    pub(super) instructions: Vec<Instruction>,
    /// Those with names come first, and 1, 2 and 3 are the inputs.
    pub(super) register_count: usize,
    pub(super) is_signed: bool,
}

#[derive(Debug, PartialEq)]
pub struct Outcome {
    /// A line for each `print`.
    pub printed: String,
    /// `None` if the fuel runs out.
    pub registers: Option<Vec<i64>>,
}

impl Machine {
    /// Gives `None` for a run that is too long.
    pub fn run(&self, inputs: &[String], fuel: Option<u64>) -> Option<Outcome> {
        let mut registers = vec![0; self.register_count];
        for (register, input) in registers[1..].iter_mut().zip(inputs) {
            *register = input.parse().unwrap();
        }
        let fuel = fuel.map_or(i64::MAX, |fuel| fuel as i64);
        let (mut counter, mut jumps_back, mut printed) = (0, 0, String::new());
        for _ in 0..MOST_STEPS {
            let Some(instruction) = self.instructions.get(counter) else {
                return Some(Outcome { printed, registers: Some(registers) });
            };
            counter += 1;
            let mut has_fuel = true;
            match *instruction {
                Instruction::Assign(target, formula) => {
                    registers[target] = self.value(formula, &registers)?;
                }
                Instruction::Print(register) => {
                    writeln!(printed, "{}", registers[register]).unwrap();
                }
                Instruction::Label(_) => {}
                Instruction::Jump(label) => {
                    let from = std::mem::replace(&mut counter, self.place(label));
                    if counter < from {
                        jumps_back += 1;
                        has_fuel = jumps_back < fuel;
                    }
                }
                Instruction::Unless(formula, label) => {
                    if self.value(formula, &registers)? == 0 {
                        counter = self.place(label);
                    }
                }
                Instruction::Pay(tests) => {
                    registers[tests] += 1;
                    has_fuel = registers[tests] <= fuel;
                }
            }
            if !has_fuel {
                return Some(Outcome { printed, registers: None });
            }
        }
        None
    }

    fn place(&self, label: usize) -> usize {
        let is_it = |it: &Instruction| matches!(it, Instruction::Label(found) if *found == label);
        self.instructions.iter().position(is_it).unwrap_or(self.instructions.len())
    }

    fn value(&self, Formula(left, operator, right): Formula, registers: &[i64]) -> Option<i64> {
        let [left, right] = [left, right].map(|operand| match operand {
            Operand::Register(register) => registers[register],
            Operand::Number(number) => number,
        });
        let value =
            i64::try_from(operate(left.into(), operator, right.into(), self.is_signed)?).ok()?;
        (value.abs() <= LARGEST_NUMBER).then_some(value)
    }
}
