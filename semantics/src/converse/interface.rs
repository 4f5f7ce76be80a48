//! The parameters of the entry procedure, which keep the program's own names where they can.

use loopc_memory::FxHashSet;
use loopc_systemt::{Name, Signature, Term};

/// The inputs in the order in which a command line gives them, with their names.
///
/// Every variable of a program over a store is an input, and a procedure has no optional ones.
/// So one that is given by name only, and whose first value is never read, is left out.
pub(super) fn inputs(
    signature: &Signature,
    parameters: &[Name],
    body: &Term,
) -> Vec<(Name, String)> {
    fn collect(term: &Term, read: &mut FxHashSet<Name>) {
        if let Term::Variable(name) = term {
            read.insert(*name);
        }
        term.children().for_each(|child| collect(child, read));
    }
    let mut read = FxHashSet::default();
    collect(body, &mut read);
    let mut inputs: Vec<_> = parameters.iter().zip(&signature.inputs).collect();
    inputs.retain(|(parameter, input)| input.position.is_some() || read.contains(parameter));
    inputs.sort_by_key(|(_, input)| input.position.unwrap_or(usize::MAX));
    inputs.into_iter().map(|(&parameter, input)| (parameter, input.name.clone())).collect()
}

/// A name for each number or procedure in the result, from left to right.
pub(super) fn output_names(signature: &Signature) -> Vec<String> {
    let names = signature.result_names();
    // A procedure has at least one result.
    if names.is_empty() { vec!["result".into()] } else { names }
}
