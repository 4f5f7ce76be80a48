//! Naming the function that took a run past the depth limit.

use loopc_frontend::{Error, Lowering};
use loopc_syntax::listed;
use loopc_systemt::{Limit, Term, flat};
use loopc_vm::Stop;

use crate::program::Program;

/// The fast engine has seen which calls were pending.
pub(crate) fn stopped(program: &flat::Program, stop: Stop) -> Error {
    match stop.recursing {
        Some(name) => too_deep(&[program.names.spelling(name)]),
        None => stop.limit.into(),
    }
}

impl Program {
    /// For the other engines, only the text says which functions can recurse.
    pub(crate) fn name_recursion(&self, error: Error) -> Error {
        if error.message() != Limit::Depth.to_string() {
            return error;
        }
        let named = self.work(|| {
            self.front.translation(&[], Lowering::default())?.with_stack(|core| {
                let mut names = Vec::new();
                let mut pending: Vec<&Term> = core.definitions.iter().map(|pair| &pair.1).collect();
                while let Some(term) = pending.pop() {
                    if let Term::Fix { name, .. } = term {
                        names.push(core.names.spelling(*name));
                    }
                    pending.extend(term.children());
                }
                names.sort_unstable();
                names.dedup();
                Ok((!names.is_empty()).then(|| too_deep(&names)))
            })
        });
        named.ok().flatten().unwrap_or(error)
    }
}

fn too_deep(names: &[&str]) -> Error {
    let names = listed(names.iter().map(|name| format!("`{name}`")), "or");
    let hint = "check that each call gets nearer to a case that makes no call";
    Error::limit(Limit::Depth, format!("{}, in {names}\nhint: {hint}", Limit::Depth))
}
