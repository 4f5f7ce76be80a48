//! Removes cells, `While`, `Fix` and `Halt`, by passing a state through the program.

use super::build::{regularise, variable};
use super::exports::{detach_exports, make_distinct, result_pattern, signatures};
use super::store::Store;
use super::threading::Threader;
use crate::{Name, Outputs, Program, Signature, Term, Type, typing};

/// `content` is the type of what cells hold.
pub fn remove(program: &mut Program, fuel: u64, content: Type) {
    let has_cells = program.contains(&|term| matches!(term, Term::New(_)));
    let can_fail = program
        .contains(&|term| matches!(term, Term::While { .. } | Term::Fix { .. } | Term::Halt(..)));
    if !has_cells && !can_fail {
        return;
    }
    regularise(program);
    detach_exports(program);
    let mut threader =
        Threader::new(&mut program.names, fuel, can_fail, has_cells.then(|| Store::of(content)));
    let mut signatures = signatures(&mut program.exports);
    for (name, term) in &mut program.definitions {
        match signatures.remove(name) {
            Some(signature) => start_and_finish(&mut threader, *name, term, signature),
            None => *term = threader.definition(*name, term.take()),
        }
    }
    if let Some(store) = threader.store {
        store.library.put_before(&mut program.definitions);
    }
}

/// An export starts with an empty store and fuel to spare. It drops the store at its end, and
/// has one more result that says whether the fuel ran out.
fn start_and_finish(
    threader: &mut Threader<'_>,
    name: Name,
    function: &mut Term,
    signature: &mut Signature,
) {
    let Term::Lambda(parameters, body) = function else { unreachable!("it is an export") };
    for (input, &parameter) in signature.inputs.iter_mut().zip(&*parameters) {
        input.input_type = threader.names.type_of(parameter).clone();
    }
    threader.start();
    let mut result = threader.value(body.take());
    if let Some(flag) = threader.flag() {
        let mut results = vec![result];
        if let Outputs::Named(outputs) = &mut signature.outputs {
            let result_type = typing::type_of(threader.names, &results[0]);
            let pattern = result_pattern(threader.names, outputs, &result_type);
            results = threader.spread(results.remove(0), &pattern);
            outputs.push("out_of_fuel".into());
            make_distinct(outputs);
        }
        result = Term::tuple(results.into_iter().chain([variable(flag)]));
    }
    signature.result_type = typing::type_of(threader.names, &result);
    **body = Term::let_in(std::mem::take(&mut threader.bindings), result);
    threader.names.set_type(name, typing::type_of(threader.names, function));
}
