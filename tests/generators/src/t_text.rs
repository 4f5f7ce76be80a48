//! Higher-order System T programs over few names, two of which the printer also needs.

use crate::arithmetic::pick;
use crate::lambda::{Generator, OwnForm, Type};
use crate::sample::Sample;

const NAMES: &[&str] = &["x", "y", "f", "x_1", "type", "max", "main"];

/// Gödel's T with arithmetic, so every run ends.
pub fn generate(seed: u64) -> Sample {
    sample(seed, total_form)
}

/// Also `while` and `fix`, and either cells or `delay`.
pub fn generate_with_every_layer(seed: u64) -> Sample {
    sample(seed, if seed.is_multiple_of(2) { form_with_cells } else { form_with_delay })
}

/// `while`, `fix` and cells, with `print` among the operands.
pub fn generate_printing(seed: u64) -> Sample {
    sample(seed, form_with_print)
}

/// Every third seed prints, and the others have every layer.
pub fn generate_with_effects(seed: u64) -> Sample {
    if seed.is_multiple_of(3) { generate_printing(seed) } else { generate_with_every_layer(seed) }
}

/// Gödel's T under each `#recursor` in turn, with pairs and projections as the papers write them.
pub fn generate_with_another_recursor(seed: u64) -> Sample {
    let (convention, own_form): (_, OwnForm) = match seed % 3 {
        0 => ("from-zero", total_form),
        1 => ("value-first", value_first_form),
        _ => ("value-first,from-zero", value_first_form),
    };
    let sample = sample(seed, own_form);
    Sample { text: format!("#recursor {convention}\n{}", sample.text), ..sample }
}

fn sample(seed: u64, own_form: OwnForm) -> Sample {
    let mut generator = Generator::new(seed, NAMES, true, own_form);
    let pair = Type::Tuple(vec![Type::Int; 2]);
    let results = [Type::Int, Type::Int, pair.clone(), Type::Tuple(vec![pair, Type::Int])];
    let result = &results[generator.random.usize(..results.len())];
    generator.sample("t", result, 40)
}

fn total_form(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    form_with_step(generator, wanted, size, [&Type::Int, wanted])
}

fn value_first_form(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    if generator.random.u8(..5) > 0 {
        return form_with_step(generator, wanted, size, [wanted, &Type::Int]);
    }
    let other = generator.any_type(1);
    let [kept, dropped] = [wanted, &other].map(|each| generator.term(each, size / 2));
    match generator.random.u8(..3) {
        0 => format!("π1(<{kept}, {dropped}>)"),
        1 => format!("(π₂ ⟨{dropped}, {kept}, 0⟩)"),
        _ => format!("((\\pair. π_2 pair) <{dropped}, {kept}>)"),
    }
}

/// `first` and `second` are the types of the parameters of a `rec`'s step.
fn form_with_step(
    generator: &mut Generator,
    wanted: &Type,
    size: usize,
    [first, second]: [&Type; 2],
) -> String {
    let (half, third) = (size / 2, size / 3);
    match generator.random.u8(..10) {
        0 | 1 if *wanted == Type::Int => {
            let primitive = pick(&mut generator.random, &["S", "succ", "succ", "pred", "not"]);
            format!("{primitive}({})", generator.term(wanted, size))
        }
        2..=5 if *wanted == Type::Int => {
            let [left, right] = [0; 2].map(|_| generator.term(wanted, half));
            let operators = ["+", "+", "+", "-", "/", "%", "==", "!=", "<", ">=", "&&", "||"];
            match generator.random.u8(..8) {
                0 => format!("min({left}, {right})"),
                1 => format!("({left} * 3 + ({right} % 5) ^ 2)"),
                _ => format!("({left} {} {right})", pick(&mut generator.random, &operators)),
            }
        }
        0 | 6 => {
            let [condition, then, otherwise] =
                [&Type::Int, wanted, wanted].map(|each| generator.term(each, third));
            format!("(if {condition} then {then} else {otherwise})")
        }
        _ => {
            let (count, base) =
                (generator.term(&Type::Int, size / 6), generator.term(wanted, third));
            let step =
                generator.lambda(first, |inner| inner.value(&Type::function(second, wanted), half));
            format!("rec({count}, {base}, {step})")
        }
    }
}

fn partial_form(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    if generator.random.u8(..3) > 0 {
        return total_form(generator, wanted, size);
    }
    let round = Type::function(wanted, wanted);
    let [count, base, step] =
        [&Type::Int, wanted, &round].map(|each| generator.term(each, size / 3));
    match generator.random.u8(..3) {
        0 => format!(
            "(let (_, s) = while (n, s) = ({count}, {base}); n > 0 do (n - 1, {step} s) in s)"
        ),
        1 => format!("((fix again. \\n. if n then {step} (again (n - 1)) else {base}) {count})"),
        _ => format!(
            "(let rec go n s = if n then go (n / 2) ({step} s) else s in go {count} {base})"
        ),
    }
}

fn form_with_cells(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    let half = size / 2;
    match generator.random.u8(..8) {
        0 => generator.scoped(|inner| {
            let content = inner.term(&Type::Int, 0);
            format!(
                "(let {} = new({content}) in {})",
                inner.variable(&Type::Cell),
                inner.term(wanted, size)
            )
        }),
        1 | 2 => {
            let (cell, added) = (generator.term(&Type::Cell, 0), generator.term(&Type::Int, half));
            format!(
                "(let () = set({cell}, get({cell}) + {added}) in {})",
                generator.term(wanted, half)
            )
        }
        3 | 4 if *wanted == Type::Int => {
            format!("({} + get({}))", generator.term(wanted, size), generator.term(&Type::Cell, 0))
        }
        _ => partial_form(generator, wanted, size),
    }
}

fn form_with_print(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    if generator.random.u8(..3) > 0 {
        return form_with_cells(generator, wanted, size);
    }
    let count = generator.random.usize(..4);
    let numbers = Vec::from_iter((0..count).map(|_| generator.term(&Type::Int, size / 4)));
    format!("(let () = print({}) in {})", numbers.join(", "), generator.term(wanted, size / 2))
}

fn form_with_delay(generator: &mut Generator, wanted: &Type, size: usize) -> String {
    if generator.random.u8(..4) > 0 {
        return partial_form(generator, wanted, size);
    }
    let delayed = generator.any_type(1);
    let body = generator.term(&delayed, size / 2);
    generator.scoped(|inner| {
        let name = inner.variable(&Type::function(&Type::Tuple(Vec::new()), &delayed));
        format!("(let {name} = delay({body}) in {})", inner.term(wanted, size / 2))
    })
}
