//! How a trace ends.

use std::fmt;

use loopc_syntax::counted;

use crate::results::Results;

/// A run that has ended with results. It displays as the last lines of `loopc trace`.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub(crate) results: Results,
    pub(crate) steps: u64,
    pub(crate) is_lock_step: bool,
    pub(crate) remark: Option<String>,
}

impl Summary {
    /// What the program gave.
    pub fn results(&self) -> &Results {
        &self.results
    }

    /// How many steps the engine made.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// What the engine has to say beside the results. `iterate` gives the least fuel that is enough.
    pub fn remark(&self) -> Option<&str> {
        self.remark.as_deref()
    }

    pub(crate) fn headline(&self) -> String {
        let mut line = counted(self.steps as usize, "step");
        if self.is_lock_step {
            line += ", all in lock-step";
        }
        line.extend(self.remark().map(|remark| format!("; {remark}")));
        line
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\n{}", self.headline(), self.results)
    }
}
