//! Decides how each name of the residual form is represented in the core.

mod cells;
mod effects;
mod loops;
mod passing;
mod strictness;

use loopc_memory::FxHashSet;
use loopc_systemt::Name;

use self::loops::Loops;
pub(super) use self::loops::Shape;
use self::passing::Passing;
use super::residual::Residual;

pub(super) struct Plan {
    pub passing: Passing,
    pub loops: Loops,
    /// Every other variable becomes threaded state.
    pub cells: FxHashSet<Name>,
    pub has_fuel: bool,
}

pub(super) fn plan(residual: &Residual, has_fuel: bool) -> Plan {
    let (passing, loops) = (Passing::of(residual, has_fuel), Loops::of(residual, has_fuel));
    Plan { cells: cells::cells(residual, &passing, &loops), passing, loops, has_fuel }
}
