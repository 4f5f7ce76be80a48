//! Which function has filled the stack.

use loopc_systemt::Name;
use loopc_systemt::flat::{Captures, Program};

use crate::code::Code;
use crate::stack::Stack;

/// Enough to see past a helper that the recursion happened to be in when it was stopped.
const SAMPLED_CALLS: usize = 1_000_000;

/// A closure, such as an argument passed by name, counts for the recursive function around it.
pub fn deepest(program: &Program, code: &Code, stack: &Stack) -> Option<Name> {
    let functions = Captures::of(program).functions;
    let mut calls = vec![0; functions.len()];
    for resume in stack.pending().take(SAMPLED_CALLS) {
        calls[code.number_at(resume - 1)] += 1;
    }
    let busiest = (0..functions.len()).max_by_key(|&number| calls[number])?;
    let mut around = std::iter::successors(Some(busiest), |&number| functions[number].parent);
    around.find(|&number| functions[number].is_recursive).map(|number| functions[number].name)
}
