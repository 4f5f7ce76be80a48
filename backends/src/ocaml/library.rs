//! `--lib`: exports state their types, and refuse numbers that the program does not have.

use loopc_systemt::{Domain, Type};
use rustc_hash::FxHashMap;

use super::tree::{Expression, Function, Item, Module, Pattern, Variable};

/// There is a type for each export.
pub fn declare_exports(module: &mut Module, types: impl Iterator<Item = Type>, domain: Domain) {
    let types: FxHashMap<Variable, Type> = module.exports.iter().copied().zip(types).collect();
    for item in &mut module.definitions {
        let Item::Functions(functions) = item else { continue };
        for (variable, function) in functions {
            if let Some(function_type) = types.get(variable) {
                declare(function, function_type, domain);
            }
        }
    }
}

fn declare(function: &mut Function, function_type: &Type, domain: Domain) {
    let (argument, result) = function_type.as_function().expect("an export is a function");
    let mut checks = Vec::new();
    for (parameter, parameter_type) in function.parameters.iter_mut().zip(argument.components()) {
        let Pattern::Variable(variable) = *parameter else { continue };
        *parameter = Pattern::Typed(variable, parameter_type.clone());
        if domain == Domain::Natural && *parameter_type == Type::Int {
            checks.push(Item::Do(
                Expression::Runtime("require_natural").apply([Expression::Variable(variable)]),
            ));
        }
    }
    function.body =
        Expression::block(checks, std::mem::replace(&mut function.body, Expression::unit()));
    function.result_type = Some(result.clone());
}
