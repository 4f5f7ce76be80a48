//! Inlining: from the tree to the residual form, within a size budget.
//!
//! A term is moved to its use if that is its only one. It is copied if it mentions a variable, since
//! a closure would force the variable into a cell, or if it is a small or higher-order procedure.
//! Everything else is defined once, where it was written, so that its value can be shared.

mod copy_rule;
mod environment;
mod inliner;
mod usage;

use loopc_systemt::{Names, Signature, Type};

use self::environment::{Environment, Meaning, Region, Spine};
use self::inliner::Inliner;
use self::usage::Usage;
use super::residual::Residual;
use super::tree::Program;

pub(super) fn inline(program: &Program, signature: &Signature) -> Residual {
    let mut usage = Usage::of(program);
    let budget = 10_000 + 8 * usage.size;
    // The last attempt copies nothing, so its output is no larger than the program.
    [(usize::MAX, budget), (32, budget), (0, usize::MAX)]
        .into_iter()
        .find_map(|(largest, budget)| attempt(program, signature, &mut usage, largest, budget))
        .expect("the last attempt has no budget")
}

fn attempt(
    program: &Program,
    signature: &Signature,
    usage: &mut Usage,
    largest_copy: usize,
    budget: usize,
) -> Option<Residual> {
    let (mut names, mut environment) = (Names::default(), Environment::default());
    let (inputs, entries): (Vec<_>, Vec<_>) = (signature.inputs.iter())
        .map(|input| names.fresh(input.name.as_str(), Type::Int))
        .map(|input| (input, environment.add(Meaning::Parameter(input), false)))
        .unzip();
    let scope = environment.open_scope(None);
    let mut inliner = Inliner {
        source: &program.names,
        usage,
        environment,
        names,
        parameters: Default::default(),
        region: Region::default(),
        region_count: 0,
        depth: 0,
        largest_copy,
        budget,
    };
    let body = inliner.expand(&program.term, scope, Spine::of(&entries));
    let Inliner { names, parameters, budget, .. } = inliner;
    (budget > 0).then_some(Residual { names, inputs, body, parameters })
}
