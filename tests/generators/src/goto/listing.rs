//! Writes each instruction twice: as text, and for the [`Machine`].

use fastrand::Rng;

use super::machine::Operand::{Number, Register};
use super::machine::{Formula, Instruction, Machine, Operand};
use crate::arithmetic::pick;

/// In Schöning's form, and in Davis's.
pub(super) const REGISTERS: [[&str; 6]; 2] =
    [["x0", "x1", "x2", "x3", "x4", "x5"], ["Y", "X1", "X2", "X3", "Z2", "Z1"]];
/// Davis's plain jump counts this one up.
const SCRATCH: usize = 5;
/// No line has this label.
pub(super) const HALT: usize = 0;
pub(super) const NEVER: Formula = Formula(Number(0), "!=", Number(0));

pub(super) struct Listing {
    pub random: Rng,
    pub is_davis: bool,
    pub text: String,
    pub machine: Machine,
    /// How many blocks are open.
    pub depth: usize,
    label_count: usize,
    /// The label of the next line.
    waiting: Option<usize>,
}

impl Listing {
    pub fn new(random: Rng, is_davis: bool, is_signed: bool) -> Listing {
        let machine = Machine { register_count: SCRATCH + 1, is_signed, ..Machine::default() };
        let text = String::new();
        Listing { random, is_davis, text, machine, depth: 0, label_count: 0, waiting: None }
    }

    pub fn new_label(&mut self) -> usize {
        self.label_count += 1;
        self.label_count
    }

    pub fn new_register(&mut self) -> usize {
        self.machine.register_count += 1;
        self.machine.register_count - 1
    }

    /// For the machine alone.
    pub fn add(&mut self, instruction: Instruction) {
        self.machine.instructions.push(instruction);
    }

    pub fn line(&mut self, line: &str) {
        let label = match self.waiting.take().map(|label| self.label_name(label)) {
            Some(name) if self.is_davis => format!("[{name}] "),
            Some(name) => format!("{name}: "),
            None => String::new(),
        };
        self.text += &format!("{}{label}{line}\n", "  ".repeat(self.depth));
    }

    pub fn label(&mut self, label: usize) {
        self.settle_label();
        self.add(Instruction::Label(label));
        self.waiting = Some(label);
    }

    /// A label needs a line of its own to stand on.
    pub fn settle_label(&mut self) {
        if self.waiting.is_some() {
            self.line(if self.is_davis { "Y <- Y" } else { "x0 := x0 + 0;" });
        }
    }

    pub fn assign(&mut self, target: usize, formula: Formula) {
        let (name, value) = (self.operand(Register(target)), self.formula(formula));
        let (sign, end) = if self.is_davis { ("<-", "") } else { (":=", ";") };
        self.line(&format!("{name} {sign} {value}{end}"));
        self.add(Instruction::Assign(target, formula));
    }

    pub fn count(&mut self, register: usize, operator: &'static str) {
        self.assign(register, Formula(Register(register), operator, Number(1)));
    }

    /// `whiles` has the counter of tests of each `WHILE` that the jump leaves.
    pub fn jump(&mut self, test: Option<Formula>, label: usize, whiles: &[usize]) {
        if self.is_davis && test.is_none() {
            self.count(SCRATCH, "+");
            return self.jump(Some(Formula(Register(SCRATCH), "!=", Number(0))), label, whiles);
        }
        let jump = match label {
            HALT if !self.is_davis => pick(&mut self.random, &["HALT", "STOP"]).to_owned(),
            _ => format!("GOTO {}", self.label_name(label)),
        };
        let line = match (test.map(|test| self.formula(test)), self.random.u8(..3)) {
            (None, _) => format!("{jump};"),
            (Some(test), _) if self.is_davis => format!("IF {test} {jump}"),
            (Some(test), 0) if label != HALT => format!("IF {test} {jump};"),
            (Some(test), 1) if label != HALT => format!("IF {test} THEN {jump};"),
            (Some(test), _) => format!("IF {test} THEN {jump} END;"),
        };
        self.line(&line);
        let after = self.new_label();
        self.machine.instructions.extend(test.map(|test| Instruction::Unless(test, after)));
        whiles.iter().for_each(|&tests| self.add(Instruction::Pay(tests)));
        self.add(Instruction::Jump(label));
        self.add(Instruction::Label(after));
    }

    pub fn formula(&mut self, Formula(left, operator, right): Formula) -> String {
        format!("{} {operator} {}", self.operand(left), self.operand(right))
    }

    pub fn operand(&mut self, operand: Operand) -> String {
        match operand {
            Register(register) => self.shortened(REGISTERS[usize::from(self.is_davis)][register]),
            Number(number) => number.to_string(),
        }
    }

    fn label_name(&mut self, label: usize) -> String {
        match label {
            HALT => "E".into(),
            _ if !self.is_davis => format!("M{label}"),
            _ => self.shortened(&format!("{}{}", ["A", "B", "C", "D"][label % 4], label / 4 + 1)),
        }
    }

    /// Davis may leave out an index of 1.
    fn shortened(&mut self, name: &str) -> String {
        let is_short = self.is_davis && &name[1..] == "1" && self.random.bool();
        if is_short { &name[..1] } else { name }.into()
    }
}
