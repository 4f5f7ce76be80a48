//! The two ways in which a term can end the run.

use crate::limit::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// An approximation was not deep enough.
    OutOfFuel,
    /// The program itself says `Ω`, so no fuel is enough.
    Omega,
}

impl Halt {
    /// How System T text writes it.
    pub const fn word(self) -> &'static str {
        match self {
            Halt::OutOfFuel => "out_of_fuel",
            Halt::Omega => "Ω",
        }
    }

    /// What the runtimes of Rust and OCaml call it.
    pub fn function(self) -> &'static str {
        match self {
            Halt::OutOfFuel => "out_of_fuel",
            Halt::Omega => "reach_omega",
        }
    }
}

impl From<Halt> for Limit {
    fn from(halt: Halt) -> Limit {
        match halt {
            Halt::OutOfFuel => Limit::Fuel,
            Halt::Omega => Limit::Divergence,
        }
    }
}
