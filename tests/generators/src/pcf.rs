//! Higher-order EPCF programs over few names. Most of their recursions count down, and some never
//! end.

use crate::arithmetic::pick;
use crate::lambda::{Generator, Type};
use crate::sample::Sample;

const NAMES: &[&str] = &["x", "y", "f", "x'", "main", "Y0", "Apply1"];

pub fn generate(seed: u64) -> Sample {
    Generator::new(seed, NAMES, false, own_form).sample("pcf", &Type::Int, 24)
}

/// The same programs over the integers, with some negative inputs.
pub fn generate_signed(seed: u64) -> Sample {
    let mut sample = Sample { is_signed: true, ..generate(seed) };
    sample.runs[0].iter_mut().for_each(|input| input.insert(0, '-'));
    sample
}

fn own_form(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    let (half, third) = (size / 2, size / 3);
    match generator.random.u8(..16) {
        0..=3 if *wanted == Type::Int => {
            let prefix = pick(&mut generator.random, &["succ", "suc", "pred"]);
            format!("({prefix} {})", generator.term(wanted, size))
        }
        4..=7 if *wanted == Type::Int => {
            let operator = pick(&mut generator.random, &["+", "+", "-", "*", "/"]);
            format!(
                "({} {operator} {})",
                generator.term(wanted, half),
                generator.term(wanted, half)
            )
        }
        0..=3 | 8 | 9 => {
            let [test, zero, other] =
                [&Type::Int, wanted, wanted].map(|each| generator.term(each, third));
            match generator.random.u8(..3) {
                0 => format!("ifz({test}, {zero}, {other})"),
                1 => format!("(ifz {test} then {zero} else {other})"),
                _ => format!("(if iszero {test} then {zero} else {other})"),
            }
        }
        4..=7 | 10 | 11 => {
            let argument = generator.any_type(1);
            let function = generator.lambda(&argument, |inner| substituted(inner, wanted, half));
            format!("({function} {})", generator.term(&argument, half))
        }
        12 if generator.random.u8(..4) == 0 => {
            format!("(fix {})", generator.term(&Type::function(wanted, wanted), size))
        }
        _ => {
            let round = Type::function(wanted, wanted);
            let [count, base, step] =
                [&Type::Int, wanted, &round].map(|each| generator.term(each, third));
            let body = format!("ifz(n, {base}, {step} (again (pred n)))");
            match generator.random.u8(..3) {
                0 => format!("(let rec again n = {body} in again {count} end)"),
                1 => format!("((rec again => \\n. {body}) {count})"),
                _ => format!("(fix (\\again n. {body}) {count})"),
            }
        }
    }
}

/// `M <y <- N, …>`, without brackets.
fn substituted(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    let types: Vec<Type> = (0..generator.random.u8(1..3)).map(|_| generator.any_type(1)).collect();
    let hidden = generator.scope.split_off(generator.definition_count);
    let closure = |each| match size > 2 && generator.random.bool() {
        true => substituted(generator, each, size / 3),
        false => generator.term(each, size / 3),
    };
    let values: Vec<String> = types.iter().map(closure).collect();
    generator.scope.extend(hidden);
    generator.scoped(|inner| {
        let from = inner.scope.len();
        let entries: Vec<String> = (types.iter().zip(values))
            .map(|(each, value)| format!("{} <- {value}", inner.distinct_variable(each, from)))
            .collect();
        format!("{} <{}>", inner.term(wanted, size / 2), entries.join(", "))
    })
}
