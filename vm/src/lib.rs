//! The fast engine of `loopc run`: the flat form is compiled to register code, which runs with
//! its frames on the heap. With the feature `jit`, its hot parts are compiled on to machine code.
//! This crate is internal to loopc.
//!
//! A step, for the meter, is one round of a loop or one call.

#![deny(unsafe_code)]
// Without the feature, nothing reads what is only kept for native code.
#![cfg_attr(not(feature = "jit"), allow(dead_code))]

mod assembler;
mod code;
mod compile;
mod execute;
mod formula;
mod heap;
mod jit;
mod machine;
#[cfg_attr(not(feature = "jit"), path = "native/absent.rs")]
mod native;
mod recursion;
mod reduction;
mod registers;
mod scopes;
mod slot;
mod stack;
mod words;

use dashu_int::IBig;

use heap::Numbers;
pub use jit::Jit;
use loopc_systemt::{Limit, Meter, Name, Type, Value, flat};
use machine::Machine;
use slot::Slot;

/// Why a run has no result.
pub struct Stop {
    pub limit: Limit,
    /// At the depth limit, the recursive function that most of the last calls belong to.
    pub recursing: Option<Name>,
}

/// Calls the entry, with one number for each input. Without a `jit`, all of it is interpreted.
pub fn run(
    program: &flat::Program,
    inputs: &[IBig],
    jit: Option<&Jit>,
    meter: &mut Meter<'_>,
) -> Result<Value, Stop> {
    let code = compile::compile(program);
    let mut machine =
        Machine::new(&code, inputs).map_err(|limit| Stop { limit, recursing: None })?;
    execute::execute(&code, &mut machine, jit, meter).map_err(|limit| {
        let is_deep = limit == Limit::Depth;
        let recursing = is_deep.then(|| recursion::deepest(program, &code, &machine.stack));
        Stop { limit, recursing: recursing.flatten() }
    })?;
    let shape = &program.entry().signature.result_type;
    Ok(nest(shape, &mut machine.stack.frame().iter(), &machine.heap.numbers))
}

fn nest(shape: &Type, results: &mut std::slice::Iter<'_, Slot>, numbers: &Numbers) -> Value {
    if let Type::Tuple(components) = shape {
        return Value::tuple(components.iter().map(|part| nest(part, results, numbers)).collect());
    }
    let result = *results.next().expect("there is a result for each leaf of the type");
    match shape {
        Type::Int => Value::Number(numbers.get(result).into_owned()),
        _ => Value::Procedure,
    }
}
