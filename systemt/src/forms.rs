//! From a translation to the form that engines and back ends take.

use crate::optimise::optimise;
use crate::{Limit, Meter, Program, flat};

impl Program {
    /// The caller has taken stack for this program.
    pub fn normal_form(
        &self,
        is_optimised: bool,
        meter: &mut Meter<'_>,
    ) -> Result<flat::Program, Limit> {
        let flat = flat::flatten(self);
        if is_optimised { flat.with_stack(|flat| optimise(flat, meter)) } else { Ok(flat) }
    }

    /// Gives `write` this program, its normal form, and stack for both.
    pub fn with_forms<T>(
        self,
        is_optimised: bool,
        write: impl FnOnce(&Program, &flat::Program) -> T,
    ) -> Result<T, Limit> {
        self.with_stack(|original| {
            (original.normal_form(is_optimised, &mut Meter::new(None))?)
                .with_stack(|flat| Ok(write(&original, &flat)))
        })
    }
}
