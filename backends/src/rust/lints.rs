//! The lints that a function cannot avoid, because what they point at is in the source program.

use std::collections::BTreeSet;

use crate::prepare::Function;

pub fn unavoidable(function: &Function) -> BTreeSet<&'static str> {
    for_signature(function.routine.parameters.len(), function.routine.result_types.len()).collect()
}

/// For a function with so many parameters and results.
pub fn for_signature(parameters: usize, results: usize) -> impl Iterator<Item = &'static str> {
    let too_many = (parameters > 7).then_some("clippy::too_many_arguments");
    too_many.into_iter().chain((results > 8).then_some("clippy::type_complexity"))
}
