//! Naming the function that took a run past the depth limit.

use loopc_frontend::{Error, Lowering};
use loopc_syntax::listed;
use loopc_systemt::{Limit, OUT_OF_MEMORY, Term, flat};
use loopc_vm::Stop;

use crate::program::Program;

/// The fast engine has seen which calls were pending.
pub(crate) fn stopped(program: &flat::Program, stop: Stop) -> Error {
    match stop.recursing {
        Some(name) => blamed(&stop.limit.into(), &[program.names.spelling(name)]),
        None => stop.limit.into(),
    }
}

impl Program {
    /// For the other engines, only the text says which functions can recurse.
    pub(crate) fn name_recursion(&self, error: Error) -> Error {
        // Some reference engines count the terms that a recursion keeps, and not its calls.
        let has_too_many_terms =
            error.as_limit() == Some(Limit::Memory) && error.message() != OUT_OF_MEMORY;
        if !has_too_many_terms && error.message() != Limit::Depth.to_string() {
            return error;
        }
        let named = self.work(|| {
            self.front.translation(&[], Lowering::default())?.with_stack(|core| {
                let mut names = Vec::new();
                let mut pending: Vec<&Term> = core.definitions.iter().map(|pair| &pair.1).collect();
                while let Some(term) = pending.pop() {
                    match term {
                        Term::Fix { name, .. } => names.push(core.names.spelling(*name)),
                        // It may have been a recursion, whose name is gone.
                        Term::While { .. } => return Ok(None),
                        _ => {}
                    }
                    pending.extend(term.children());
                }
                names.sort_unstable();
                names.dedup();
                Ok((!names.is_empty()).then(|| blamed(&error, &names)))
            })
        });
        named.ok().flatten().unwrap_or(error)
    }
}

fn blamed(error: &Error, names: &[&str]) -> Error {
    let names = listed(names.iter().map(|name| format!("`{name}`")), "or");
    let hint = "check that each call gets nearer to a case that makes no call";
    let message = format!("{}, probably in {names}\nhint: {hint}", error.message());
    Error::limit(error.as_limit().unwrap_or(Limit::Depth), message)
}
