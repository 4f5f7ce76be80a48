//! What the encodings do to the functions that are called from outside.

use loopc_memory::{FxHashMap, FxHashSet};

use super::build::call;
use crate::{Export, Name, Names, Program, Signature, Spellings, Term, Type};

/// Gives a wrapper to each export that the program itself uses. A pass can then change how an
/// export meets the outside without changing any caller.
pub fn detach_exports(program: &mut Program) {
    fn collect(term: &Term, used: &mut FxHashSet<Name>) {
        if let Term::Variable(name) = term {
            used.insert(*name);
        }
        term.children().for_each(|child| collect(child, used));
    }
    let mut used = FxHashSet::default();
    program.definitions.iter().for_each(|(_, term)| collect(term, &mut used));
    for export in program.exports.iter_mut().filter(|export| used.contains(&export.function)) {
        let parameters: Vec<Name> = (export.signature.inputs.iter())
            .map(|input| program.names.fresh(input.name.as_str(), input.input_type.clone()))
            .collect();
        let body = call(export.function, parameters.iter().copied().map(Term::Variable));
        let wrapper = program.names.copy(export.function);
        program.names.move_documentation(export.function, wrapper);
        export.function = wrapper;
        program.definitions.push((export.function, Term::lambda(parameters, body)));
    }
}

/// The signature of each exported definition.
pub fn signatures(exports: &mut [Export]) -> FxHashMap<Name, &mut Signature> {
    exports.iter_mut().map(|export| (export.function, &mut export.signature)).collect()
}

/// A name for each of the named results in a value of this type.
pub fn result_pattern(names: &mut Names, outputs: &[String], result_type: &Type) -> Vec<Name> {
    let types = if outputs.len() == 1 {
        std::slice::from_ref(result_type)
    } else {
        result_type.components()
    };
    outputs.iter().zip(types).map(|(name, part)| names.fresh(name.as_str(), part.clone())).collect()
}

/// Keeps the names of inputs, or of results, apart: a later one gives way with a `_`.
pub fn make_distinct<'a>(spellings: impl IntoIterator<Item = &'a mut String>) {
    let mut taken = Spellings::default();
    for spelling in spellings {
        *spelling = taken.fresh(spelling, |count| format!("{spelling}{}", "_".repeat(count)));
    }
}
