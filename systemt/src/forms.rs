//! From a translation to the form that engines and back ends take.

use crate::optimise::{Aim, optimise};
use crate::{Limit, Meter, Program, flat};

impl Program {
    /// Optimised if there is an aim. The caller has taken stack for this program.
    pub fn normal_form(
        &self,
        aim: Option<Aim>,
        meter: &mut Meter<'_>,
    ) -> Result<flat::Program, Limit> {
        let flat = flat::flatten(self);
        match aim {
            Some(aim) => flat.with_stack(|flat| optimise(flat, aim, meter)),
            None => Ok(flat),
        }
    }

    /// Gives `write` this program, its normal form, and stack for both.
    pub fn with_forms<T>(
        self,
        aim: Option<Aim>,
        write: impl FnOnce(&Program, &flat::Program) -> T,
    ) -> Result<T, Limit> {
        self.with_stack(|original| {
            (original.normal_form(aim, &mut Meter::new(None))?)
                .with_stack(|flat| Ok(write(&original, &flat)))
        })
    }
}
