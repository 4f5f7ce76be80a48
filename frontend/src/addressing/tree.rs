//! Instructions and addresses (Definitions 2.1 and 2.2).

use std::fmt;

use dashu_int::IBig;
pub use loopc_syntax::addressing::Register;

/// The register that is written comes first, as it does in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Load(Register),
    App(Register, [Register; 2]),
    Test(Register, [Register; 3]),
    Pred(Register, Register),
    Succ(Register, Register),
    Call(Register),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// A numeral machine's address is its number.
    Numeral(IBig),
    /// A position in the address table.
    Stored(usize),
}

/// Every machine is one with an empty tape, or the application of a machine with a shorter tape.
/// So equal machines are equal here too, and extending a tape copies nothing.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Machine {
    Unapplied { registers: Vec<Option<Address>>, program: Vec<Instruction> },
    Applied(Address, Address),
}

impl Instruction {
    pub fn name(self) -> &'static str {
        match self {
            Instruction::Load(_) => "Load",
            Instruction::App(..) => "App",
            Instruction::Test(..) => "Test",
            Instruction::Pred(..) => "Pred",
            Instruction::Succ(..) => "Succ",
            Instruction::Call(_) => "Call",
        }
    }

    pub fn written(self) -> Option<Register> {
        match self {
            Instruction::Load(target)
            | Instruction::App(target, _)
            | Instruction::Test(target, _)
            | Instruction::Pred(target, _)
            | Instruction::Succ(target, _) => Some(target),
            Instruction::Call(_) => None,
        }
    }

    pub fn read(&self) -> &[Register] {
        match self {
            Instruction::Load(_) => &[],
            Instruction::App(_, operands) => operands,
            Instruction::Test(_, operands) => operands,
            Instruction::Pred(_, only) | Instruction::Succ(_, only) | Instruction::Call(only) => {
                std::slice::from_ref(only)
            }
        }
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name();
        match (self, self.written()) {
            (Instruction::Load(register) | Instruction::Call(register), _) => {
                write!(formatter, "{name} {register}")
            }
            (_, target) => {
                let operands: Vec<String> = self.read().iter().map(Register::to_string).collect();
                let target = target.unwrap_or_default();
                write!(formatter, "{target} <- {name}({})", operands.join(", "))
            }
        }
    }
}
