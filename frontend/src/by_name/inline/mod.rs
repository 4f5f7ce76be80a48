//! Inlining: from the tree to the residual form, within a size budget.
//!
//! A term is moved to its use if that is its only one. It is copied if it mentions a variable, since
//! a closure would force the variable into a cell, or if it is a small or higher-order procedure.
//! Everything else is defined once, where it was written, so that its value can be shared.

mod copy_rule;
mod environment;
mod inliner;
mod usage;

use loopc_systemt::{Signature, Type};

use self::environment::{Meaning, Spine};
use self::inliner::Inliner;
use self::usage::Usage;
use super::residual::Residual;
use super::tree::{Program, Term};

pub(super) fn inline(program: &Program, signature: &Signature, fuel: Option<u64>) -> Residual {
    let mut usage = Usage::of(program);
    let budget = 10_000 + 8 * usage.size;
    // The last attempt copies nothing, so its output is no larger than the program.
    let attempts = [(usize::MAX, budget), (32, budget), (0, usize::MAX)];
    let residual = attempts.into_iter().find_map(|(largest_copy, budget)| {
        let inliner = Inliner {
            source: &program.names,
            binders: &program.binders,
            origins: Default::default(),
            usage: &mut usage,
            environment: Default::default(),
            names: Default::default(),
            parameters: Default::default(),
            titles: Default::default(),
            has_no_fuel: fuel == Some(0),
            region: Default::default(),
            region_count: 0,
            depth: 0,
            largest_copy,
            budget,
        };
        attempt(inliner, &program.term, signature)
    });
    residual.expect("the last attempt has no budget")
}

fn attempt<'a>(
    mut inliner: Inliner<'a>,
    term: &'a Term,
    signature: &Signature,
) -> Option<Residual> {
    let (inputs, entries): (Vec<_>, Vec<_>) = (signature.inputs.iter())
        .map(|input| inliner.names.fresh(input.name.as_str(), Type::Int))
        .map(|input| (input, inliner.environment.add(Meaning::Parameter(input), false)))
        .unzip();
    let scope = inliner.environment.open_scope(None);
    let body = inliner.expand(term, scope, Spine::of(&entries));
    let Inliner { names, parameters, origins, budget, .. } = inliner;
    (budget > 0).then_some(Residual { names, inputs, body, parameters, origins })
}
