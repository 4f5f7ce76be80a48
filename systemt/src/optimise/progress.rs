//! What the passes share: whether another round is worthwhile, and how much work is left.

use super::Aim;
use super::walk::block_size;
use crate::flat::Program;

/// The budgets are linear in the size of the program, which keeps the whole optimiser so.
pub struct Progress {
    pub aim: Aim,
    /// Whether a pass of this round did something that may give another pass work.
    pub has_advanced: bool,
    /// In nodes copied by inlining and unrolling.
    pub copying: Budget,
    /// In terms of polynomials handled.
    pub algebra: Budget,
    /// Likewise, in the search for constant counts.
    pub counting: Budget,
    /// Likewise, in the search for phases.
    pub phases: Budget,
    /// Where the planner's decisions go, if anyone asks for them.
    #[cfg(feature = "explain")]
    pub ledger: Option<super::explain::Ledger>,
}

pub struct Budget(usize);

impl Progress {
    pub fn for_program(program: &Program) -> Progress {
        Progress::for_size(program.definitions.iter().map(|(_, it)| block_size(&it.body)).sum())
    }

    pub fn for_size(size: usize) -> Progress {
        Progress {
            aim: Aim::Exact,
            has_advanced: false,
            copying: Budget(20_000 + 4 * size),
            algebra: Budget(3_000_000 + 20 * size),
            counting: Budget(500_000 + 4 * size),
            phases: Budget(2_000_000 + 4 * size),
            #[cfg(feature = "explain")]
            ledger: None,
        }
    }
}

impl Budget {
    pub fn left(&self) -> usize {
        self.0
    }

    /// Takes the amount if there is that much left.
    pub fn afford(&mut self, amount: usize) -> bool {
        let is_enough = amount <= self.0;
        if is_enough {
            self.0 -= amount;
        }
        is_enough
    }

    pub fn spend(&mut self, amount: usize) {
        self.0 = self.0.saturating_sub(amount);
    }
}
