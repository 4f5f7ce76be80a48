//! The entry's type. The translation takes all inputs in one tuple, and passes thunks for call by
//! name, so the type is read from the source where the two differ.

use loopc_frontend::imperative::tree;
use loopc_frontend::{Checked, Program};
use loopc_systemt::Type;

use super::depth::has_function;
use super::survey::has_product;

/// Without the inputs that `--set` fixes.
pub(super) fn type_text(program: &Program) -> String {
    let fixed = program.fixed.iter().flatten().count();
    match &program.checked {
        Checked::Imperative(imperative) => {
            let (variables, entry) =
                (&imperative.tree.variables, imperative.tree.entry_procedure());
            let type_of = |variable: &tree::Variable| variables[*variable].value_type.clone();
            let free = entry.inputs.iter().zip(&program.fixed).filter(|(_, fixed)| fixed.is_none());
            let inputs = free.map(|(input, _)| type_of(input)).collect();
            tree::Type::Procedure { inputs, outputs: entry.outputs.iter().map(type_of).collect() }
                .to_string()
        }
        Checked::SystemT(term) if fixed == 0 => term.file.entry_type.to_string(),
        Checked::Pcf(term) => (0..fixed)
            .fold(&term.file.entry_type, |whole, _| whole.as_function().map_or(whole, |it| it.1))
            .to_string(),
        _ => (program.signature.inputs.iter())
            .rfold(program.signature.result_type.clone(), |result, input| {
                Type::function(input.input_type.clone(), result)
            })
            .to_string(),
    }
}

/// Whether a term of System T has a product in its own type.
pub(super) fn has_product_type(program: &Program) -> bool {
    matches!(&program.checked, Checked::SystemT(term) if has_product(&term.file.entry_type))
}

/// Whether the program, or a procedure among its results, takes a procedure.
pub(super) fn is_functional(program: &Program) -> bool {
    fn takes_function(of: &Type) -> bool {
        match of {
            Type::Function(argument, result) => has_function(argument) || takes_function(result),
            Type::Tuple(parts) => parts.iter().any(takes_function),
            Type::Int | Type::Cell => false,
        }
    }
    let signature = &program.signature;
    signature.inputs.iter().any(|input| has_function(&input.input_type))
        || takes_function(&signature.result_type)
}
