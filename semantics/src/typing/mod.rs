//! The typing derivation of a checked program, under its paper's names for the rules.
//!
//! Only the types of binders come from the front end. Those of terms are worked out again here.

mod addressing;
mod algol;
mod forms;
mod imperative;
mod imperative_text;
mod judgement;
mod lambda;
mod lambda_text;

use loopc_frontend::{Checked, Error, Program};

use self::judgement::Judge;
use crate::execution::Tracer;

/// Reports a derivation for each definition and one for the program, each root first.
pub fn derive(program: &Program, tracer: &mut dyn Tracer) -> Result<(), Error> {
    let judge = Judge::new(tracer);
    match &program.checked {
        Checked::Imperative(checked) => imperative::derive(&checked.tree, &program.source, judge),
        Checked::Algol(checked) => algol::derive(checked, judge),
        Checked::Pcf(checked) => lambda::derive(&checked.file, judge),
        Checked::SystemT(checked) => lambda::derive(&checked.file, judge),
        Checked::Addressing(checked) => addressing::derive(checked, judge),
    }
}
