//! How a procedure is called when its caller does not know which one it is.

use loopc_systemt::Type;

use super::tree::{parameter_types, result_type};

/// The core type of a value of this by-name type. A procedure takes all its arguments at once.
pub(super) fn value_type(by_name: &Type) -> Type {
    let parameters: Vec<Type> = parameter_types(by_name).map(argument_type).collect();
    match result_type(by_name, parameters.len()).clone() {
        ground if parameters.is_empty() => ground,
        ground => Type::function(Type::tuple(parameters), ground),
    }
}

/// A procedure is passed as it is, and anything else as a thunk.
pub(super) fn argument_type(by_name: &Type) -> Type {
    match by_name {
        Type::Function(..) => value_type(by_name),
        ground => Type::function(Type::unit(), ground.clone()),
    }
}
