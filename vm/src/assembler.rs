//! Chooses the instructions for expressions, conditions and simultaneous assignments.

use dashu_int::{IBig, Sign};
use loopc_memory::FxHashMap;

use crate::code::{Address, Choice, Code, Comparison, Instruction, Loop, Operand, Register};
use crate::reduction::recognise;
use crate::scopes::Scopes;
use crate::slot::Slot;
use loopc_systemt::Name;
use loopc_systemt::flat::Expression;
use loopc_systemt::{Binary, Domain};

/// Appends the code of one function.
pub struct Assembler<'a> {
    pub code: &'a mut Code,
    scopes: &'a Scopes<'a>,
    homes: FxHashMap<Name, Register>,
    /// The registers from here up are free for the parts of an expression.
    scratch: Register,
    pub frame_size: u32,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Expression(&'a Expression),
    Register(Register),
}

/// Jumps whose address is not known yet.
pub type Jumps = Vec<Address>;

impl<'a> Assembler<'a> {
    pub fn new(code: &'a mut Code, scopes: &'a Scopes<'a>) -> Self {
        Assembler { code, scopes, homes: FxHashMap::default(), scratch: 0, frame_size: 0 }
    }

    pub fn here(&self) -> Address {
        self.code.instructions.len() as Address
    }

    pub fn emit(&mut self, instruction: Instruction) -> Address {
        self.code.instructions.push(instruction);
        self.here() - 1
    }

    /// Makes these jumps go to the next instruction.
    pub fn land(&mut self, jumps: impl IntoIterator<Item = Address>) {
        self.aim(jumps, self.here());
    }

    pub fn aim(&mut self, jumps: impl IntoIterator<Item = Address>, destination: Address) {
        for jump in jumps {
            match &mut self.code.instructions[jump as usize] {
                Instruction::Jump(address)
                | Instruction::Branch(.., address)
                | Instruction::BranchImmediate(.., address)
                | Instruction::BranchOnBits { to: address, .. } => *address = destination,
                other => unreachable!("{other:?} is no jump"),
            }
        }
    }

    /// A closed function has none.
    pub fn home(&self, name: Name) -> Option<Register> {
        self.homes.get(&self.scopes.original(name)).copied()
    }

    pub fn settle(&mut self, name: Name, register: Register) {
        self.homes.insert(name, register);
        self.reserve(register);
    }

    /// Starts a statement that reads no register from `top` up.
    pub fn scratch_from(&mut self, top: Register) {
        self.scratch = top;
    }

    /// Counts this register into the frame, and keeps the parts of expressions above it.
    pub fn reserve(&mut self, register: Register) {
        self.scratch = self.scratch.max(register + 1);
        self.frame_size = self.frame_size.max(register + 1);
    }

    fn temporary(&mut self) -> Register {
        let register = self.scratch;
        self.reserve(register);
        register
    }

    /// A register that holds the value.
    pub fn operand(&mut self, value: &Expression) -> Register {
        if let Expression::Variable(name) = value
            && let Some(home) = self.home(*name)
        {
            return home;
        }
        let register = self.temporary();
        self.compute(register, value);
        register
    }

    /// Writes `target` last, so the value may read it.
    pub fn compute(&mut self, target: Register, value: &Expression) {
        self.reserve(target);
        let (scratch, start) = (self.scratch, self.here());
        match value {
            Expression::Variable(name) => match self.scopes.closed(*name) {
                Some(function) => {
                    _ = self.emit(Instruction::Load(target, Slot::object(function as usize)))
                }
                None => self.copy(target, self.home(*name).expect("the name is in scope")),
            },
            Expression::Number(number) => self.load_number(target, number),
            Expression::Binary(operator, left, right) => {
                let instruction = self.binary(*operator, target, left, right);
                self.emit(instruction);
                let atom = |part: &Expression| self.atom(part);
                let reduction = recognise(value, target, &self.code.instructions, start, atom);
                self.code.reductions.extend(reduction);
            }
            Expression::Select(parts) => {
                let [condition, then, otherwise] = &**parts;
                let is_kept = |value: &Expression| matches!(value, Expression::Variable(name) if self.home(*name) == Some(target));
                let (when, first, second) =
                    if is_kept(then) { (true, otherwise, then) } else { (false, then, otherwise) };
                let needs_second = !is_kept(second);
                let to_second = self.jump_if(condition, when);
                self.compute(target, first);
                let to_end = needs_second.then(|| self.emit(Instruction::Jump(0)));
                self.land(to_second);
                self.compute(target, second);
                self.land(to_end);
                self.finish_choice(start, &[target]);
            }
        }
        self.scratch = scratch;
    }

    fn atom(&self, value: &Expression) -> Option<Operand> {
        match value {
            Expression::Variable(name) => self.home(*name).map(Operand::Register),
            Expression::Number(number) => Slot::small(number).map(Operand::Small),
            _ => None,
        }
    }

    fn copy(&mut self, target: Register, source: Register) {
        if target != source {
            self.emit(Instruction::Move(target, source));
        }
    }

    fn load_number(&mut self, target: Register, number: &IBig) {
        let constant = Slot::small(number).unwrap_or_else(|| {
            self.code.big_numbers.push(number.clone());
            Slot::big(self.code.big_numbers.len() - 1, number.sign() == Sign::Negative)
        });
        self.emit(Instruction::Load(target, constant));
    }

    fn binary(
        &mut self,
        operator: Binary,
        target: Register,
        left: &Expression,
        right: &Expression,
    ) -> Instruction {
        let (left, right) = constant_last(operator, left, right);
        if let Some((source, factor, offset)) = affine(operator, left, right) {
            return Instruction::Affine { target, source: self.operand(source), factor, offset };
        }
        let left = self.operand(left);
        match (operator, immediate(right)) {
            (Binary::Add, Some(right)) => Instruction::AddImmediate(target, left, right),
            (Binary::Subtract, Some(right)) => Instruction::SubtractImmediate(target, left, right),
            (Binary::Divide | Binary::Remainder, Some(divisor @ 1..)) => {
                match (operator == Binary::Divide, divisor.count_ones() == 1) {
                    (true, true) => Instruction::ShiftRight(target, left, divisor.ilog2()),
                    (true, false) => Instruction::DivideImmediate(target, left, divisor),
                    (false, true) => Instruction::LowBits(target, left, divisor.ilog2()),
                    (false, false) => Instruction::RemainderImmediate(target, left, divisor),
                }
            }
            (Binary::Add, _) => Instruction::Add(target, left, self.operand(right)),
            (Binary::Subtract, _) => Instruction::Subtract(target, left, self.operand(right)),
            (Binary::Multiply, _) => Instruction::Multiply(target, left, self.operand(right)),
            _ => Instruction::Binary(operator, target, left, self.operand(right)),
        }
    }

    /// Jumps if the condition's truth is `when`, and otherwise goes on.
    pub fn jump_if(&mut self, condition: &Expression, when: bool) -> Jumps {
        let Expression::Binary(operator, left, right) = condition else {
            return self.jump_if_equal(condition, 0, !when);
        };
        // A difference is tested without being computed.
        let operator = match (*operator, self.code.domain) {
            (Binary::Subtract, Domain::Natural) => Binary::Greater,
            (Binary::Subtract, Domain::Signed) => Binary::NotEqual,
            (other, _) => other,
        };
        let (left, right) = constant_last(operator, left, right);
        match (operator, immediate(right), Comparison::of(operator)) {
            (Binary::Equal | Binary::NotEqual, Some(value), _) => {
                let when_equal = when == (operator == Binary::Equal);
                match value {
                    0 => self.jump_if(left, !when_equal),
                    _ => self.jump_if_equal(left, value, when_equal),
                }
            }
            (_, constant, Some(comparison)) => {
                let comparison = if when { comparison } else { comparison.negated() };
                self.branch(left, |this, left| match constant {
                    Some(right) => Instruction::BranchImmediate(comparison, left, right, 0),
                    None => Instruction::Branch(comparison, left, this.operand(right), 0),
                })
            }
            (Binary::And | Binary::Or, ..) => {
                let deciding = operator == Binary::Or;
                let decided = self.jump_if(left, deciding);
                let mut jumps = self.jump_if(right, when);
                if when == deciding {
                    jumps.extend(decided);
                } else {
                    self.land(decided);
                }
                jumps
            }
            _ => self.jump_if_equal(condition, 0, !when),
        }
    }

    fn jump_if_equal(&mut self, number: &Expression, value: i32, when: bool) -> Jumps {
        let (number, mask) = match number {
            // The low bits of a negative number are its remainder only if they are all 0.
            Expression::Binary(Binary::Remainder, dividend, divisor)
                if let Some(divisor @ 1..=0x8000) = immediate(divisor)
                    && divisor.count_ones() == 1
                    && (value == 0 || self.code.domain == Domain::Natural) =>
            {
                (&**dividend, (divisor - 1) as i16)
            }
            _ => (number, -1),
        };
        self.branch(number, |_, source| Instruction::BranchOnBits {
            when,
            source,
            mask,
            value,
            to: 0,
        })
    }

    fn branch(
        &mut self,
        tested: &Expression,
        instruction: impl FnOnce(&mut Self, Register) -> Instruction,
    ) -> Jumps {
        let scratch = self.scratch;
        let tested = self.operand(tested);
        let instruction = instruction(self, tested);
        self.scratch = scratch;
        vec![self.emit(instruction)]
    }

    /// Ends the loop that the jump at `entrance` leads into.
    pub fn finish_loop(&mut self, entrance: Address, scratch: Register) {
        self.code.loops.push(Loop { span: entrance + 1..self.here(), scratch });
    }

    pub fn finish_choice(&mut self, start: Address, results: &[Register]) {
        self.code.choices.push(Choice { span: start..self.here(), results: results.into() });
    }

    /// Gives each register its value as if all at once. A register is written when no value
    /// still to come reads it, and a circle is broken by setting one value aside.
    pub fn assign(&mut self, targets: &[Register], sources: &[Source<'_>]) {
        targets.iter().for_each(|&target| self.reserve(target));
        let places: FxHashMap<Register, usize> = targets.iter().copied().zip(0..).collect();
        let mut reads: Vec<Vec<usize>> = Vec::new();
        let mut readers = vec![0_usize; targets.len()];
        for (place, source) in sources.iter().enumerate() {
            let registers = self.registers_read(*source);
            let others = registers.iter().filter_map(|register| places.get(register).copied());
            reads.push(others.filter(|&other| other != place).collect());
            reads[place].iter().for_each(|&other| readers[other] += 1);
        }
        let mut ready: Vec<usize> = (0..targets.len()).rev().filter(|&p| readers[p] == 0).collect();
        let mut sources = sources.to_vec();
        let mut is_computed = vec![false; targets.len()];
        let mut candidates = 0..targets.len();
        while let Some(place) = ready.pop().or_else(|| candidates.find(|&p| !is_computed[p])) {
            let target = if readers[place] == 0 { targets[place] } else { self.temporary() };
            match sources[place] {
                Source::Expression(value) => self.compute(target, value),
                Source::Register(source) => self.copy(target, source),
            }
            sources[place] = Source::Register(target);
            is_computed[place] = true;
            for other in std::mem::take(&mut reads[place]) {
                readers[other] -= 1;
                if readers[other] == 0 {
                    ready.push(other);
                }
            }
        }
    }

    fn registers_read(&self, source: Source<'_>) -> Vec<Register> {
        let mut registers = Vec::new();
        match source {
            Source::Register(register) => registers.push(register),
            Source::Expression(value) => {
                value.for_each_use(&mut |name| registers.extend(self.home(name)));
            }
        }
        registers
    }
}

fn immediate(value: &Expression) -> Option<i32> {
    match value {
        Expression::Number(number) => i32::try_from(number).ok(),
        _ => None,
    }
}

fn constant_last<'e>(
    operator: Binary,
    left: &'e Expression,
    right: &'e Expression,
) -> (&'e Expression, &'e Expression) {
    let commutes =
        matches!(operator, Binary::Add | Binary::Multiply | Binary::Equal | Binary::NotEqual);
    if commutes && immediate(left).is_some() { (right, left) } else { (left, right) }
}

/// The source, the factor and the offset, if this is `source * factor + offset`.
fn affine<'e>(
    operator: Binary,
    left: &'e Expression,
    right: &Expression,
) -> Option<(&'e Expression, i32, i16)> {
    match (operator, left) {
        (Binary::Multiply, _) => Some((left, immediate(right)?, 0)),
        (Binary::Add, Expression::Binary(Binary::Multiply, first, second)) => {
            let (source, factor) = constant_last(Binary::Multiply, first, second);
            Some((source, immediate(factor)?, immediate(right)?.try_into().ok()?))
        }
        _ => None,
    }
}
