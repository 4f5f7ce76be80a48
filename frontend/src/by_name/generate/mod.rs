//! From the residual form and its plan to the core.

mod expression;
mod generator;
mod output;

use loopc_systemt::{Domain, Program, Signature};

use self::generator::Generator;
use super::analysis::Plan;
use super::residual::Residual;
use crate::language::Lowering;
use crate::notes::Notes;

pub(super) fn generate(
    residual: &Residual,
    plan: &Plan,
    domain: Domain,
    signature: Signature,
    lowering: Lowering,
    notes: &mut Notes,
) -> Program {
    let (output, definitions, top_level) = Default::default();
    let mut generator =
        Generator { residual, plan, lowering, notes, output, definitions, top_level };
    let (inputs, body) = generator.entry();
    let Generator { output, definitions, .. } = generator;
    Program::with_entry(output.names, domain, definitions, inputs, body, signature)
}
