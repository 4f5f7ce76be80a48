//! The fast engine of `loopc run`: the flat form is compiled to register code, which runs with
//! its frames on the heap. This crate is internal to loopc.
//!
//! A step, for the meter, is one round of a loop or one call.

mod assembler;
mod code;
mod compile;
mod execute;
mod recursion;
mod registers;
mod scopes;
mod slot;
mod stack;
mod words;

use dashu_int::IBig;

use loopc_systemt::{Limit, Meter, Name, Type, Value, flat};
use slot::Slot;
use stack::Stack;

/// Why a run has no result.
pub struct Stop {
    pub limit: Limit,
    /// At the depth limit, the recursive function that most of the last calls belong to.
    pub recursing: Option<Name>,
}

/// Calls the entry, with one number for each input.
pub fn run(program: &flat::Program, inputs: &[IBig], meter: &mut Meter<'_>) -> Result<Value, Stop> {
    let code = compile::compile(program);
    let mut stack = Stack::new(inputs.iter().cloned().map(Slot::from).collect());
    let results = execute::execute(&code, &mut stack, meter).map_err(|limit| {
        let recursing = (limit == Limit::Depth).then(|| recursion::deepest(program, &code, &stack));
        Stop { limit, recursing: recursing.flatten() }
    })?;
    Ok(nest(&program.entry().signature.result_type, &mut results.iter()))
}

fn nest(shape: &Type, results: &mut std::slice::Iter<'_, Slot>) -> Value {
    if let Type::Tuple(components) = shape {
        return Value::tuple(components.iter().map(|part| nest(part, results)).collect());
    }
    let result = results.next().expect("there is a result for each leaf of the type");
    if *shape == Type::Int { Value::Number(result.number().into_owned()) } else { Value::Procedure }
}
