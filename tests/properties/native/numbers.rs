//! Arithmetic at the edges of a small number, which has 63 bits.

use fastrand::Rng;
use loopc::Jit;

use super::{assert_as_natural, program, transcript, unoptimised};
use crate::optimiser::seed_count;

const LIMIT: i128 = 1 << 62;
const OPERATORS: [&str; 13] =
    ["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">=", "&&", "||"];

/// The smallest come first, so that code is compiled before it meets a big one.
fn edges(is_signed: bool) -> Vec<String> {
    let near_limits = [LIMIT / 7, LIMIT / 3, LIMIT / 2, LIMIT - 1, LIMIT].map(|it| [it, it + 1]);
    let sizes = [1, 2, 3, 7, 8, 1 << 31].into_iter().chain(near_limits.into_iter().flatten());
    let signs: &[i128] = if is_signed { &[1, -1] } else { &[1] };
    let numbers =
        sizes.chain([1 << 100]).flat_map(|size| signs.iter().map(move |sign| sign * size));
    numbers.chain([0]).map(|number| format!("({number})")).collect()
}

/// Runs `body` with `a` and `b` as every pair of edges.
fn over_all_pairs(is_signed: bool, body: &str) -> String {
    let edges = edges(is_signed);
    let cases =
        edges.iter().zip(1..).map(|(edge, place)| format!("if i == {place} then {edge} else "));
    let (cases, count) = (String::from_iter(cases), edges.len());
    format!(
        "{}let edge = \\i. {cases} 0 in
         rec({count}, (), \\i. \\(). rec({count}, (), \\j. \\().
           let a = edge(i) in let b = edge(j) in {body}))",
        if is_signed { "#signed\n" } else { "" }
    )
}

#[test]
fn every_operator_is_exact_at_every_edge() {
    for is_signed in [false, true] {
        let infix = OPERATORS.map(|operator| format!("a {operator} b"));
        let values = infix.join(", ") + ", min(a, b), max(a, b), a ^ (b % 70)";
        let tests = infix.map(|test| format!("if {test} then a else a % 5")).join(", ");
        for list in [values, tests] {
            assert_as_natural(&over_all_pairs(is_signed, &format!("print({list})")), &[1, 60]);
        }
    }
}

#[test]
fn so_is_every_operator_with_a_constant() {
    for (is_signed, constants) in [(false, &[0, 1, 3, 7, 8][..]), (true, &[0, 1, 3, 7, 8, -1, -8])]
    {
        for constant in constants {
            let plain = OPERATORS[..5].iter().map(|operator| format!("b {operator} ({constant})"));
            let list = Vec::from_iter(plain).join(", ");
            let body = format!(
                "print({list}, b * ({constant}) + 2, if b % 8 == ({constant}) then 1 else 2,
                       if b < ({constant}) then 1 else b / 3)"
            );
            assert_as_natural(&over_all_pairs(is_signed, &body), &[1]);
        }
    }
}

fn expression(random: &mut Rng, edges: &[String], depth: u32) -> String {
    if depth == 0 {
        return match random.u8(..8) {
            0 => random.choice(edges).unwrap().clone(),
            1 | 2 => random.u8(..10).to_string(),
            _ => random.choice(["x", "y", "z", "i"]).unwrap().to_owned(),
        };
    }
    let [first, second, third] = [(); 3].map(|()| {
        let depth = random.u32(..depth);
        expression(random, edges, depth)
    });
    match random.u8(..6) {
        0 | 1 => format!("(if {first} then {second} else {third})"),
        2 => format!("({first} {} {second})", random.choice(OPERATORS).unwrap()),
        _ => format!("({first} {} {second})", random.choice(&OPERATORS[..5]).unwrap()),
    }
}

/// Numbers grow past the edge and fall back in the middle of rounds, of selects and of inlined
/// calls, and each line must be printed once.
#[test]
fn loops_cross_the_edge_in_both_directions() {
    for seed in 0..seed_count(60) {
        let (mut random, is_signed) = (Rng::with_seed(seed), seed % 2 == 1);
        let edges = edges(is_signed);
        let [leaf, test, x, y, z] = [(); 5].map(|()| expression(&mut random, &edges, 3));
        let text = format!(
            "{}let c = new(1) in
             rec(12, (1, 2, 3), \\round. \\(x, y, z).
               let f = \\i. let () = set(c, get(c) + 1) in {leaf} in
               let () = print(x, y, z, get(c)) in
               rec(9, (x % 1000, y, z % 7), \\i. \\(x, y, z).
                 let (x, y) = if {test} then ({x}, x) else (y, x * 1000003 + i) in
                 let z = f({z}) % 10^22 in
                 (x % 10^20, {y} % 10^19, z)))",
            if is_signed { "#signed\n" } else { "" }
        );
        assert_as_natural(&text, &[[1, 3, 20][seed as usize % 3]]);
    }
}

#[test]
fn a_remainder_of_a_long_product_is_exact() {
    let body = "print(a * b % 1000003, (a * a + b) % 4611686018427387903, (b + a * 7) % b,
                      (a * b + 5) % a, (a * 3 + 1) % 8, (a + 1) * (b * b) % (2^40), a * b % 0)";
    for is_signed in [false, true] {
        assert_as_natural(&over_all_pairs(is_signed, body), &[1, 60]);
    }
}

/// They are short when the loop is compiled, so its products are not checked.
#[test]
fn factors_may_outgrow_what_was_seen() {
    for (header, growth) in [("", "x * 2"), ("#signed\n", "x * 2"), ("#signed\n", "0 - x * 2")] {
        let text = format!(
            "{header}rec(90, (1, 3, 0), \\i. \\(x, y, sum).
               (if i > 9 then {growth} else x, if i > 30 then y * 3 else y, sum + x * x * y))"
        );
        assert_as_natural(&text, &[1, 5, 20, 28]);
    }
}

#[test]
fn a_loop_that_is_cut_into_fragments_keeps_its_many_variables() {
    let names = Vec::from_iter((0..300).map(|number| format!("v{number}")));
    let update = |(name, other)| {
        format!("let {name} = if {name} > {other} then {name} - i else {name} * 9 + {other} in\n")
    };
    let updates = String::from_iter(names.iter().zip(names.iter().rev()).map(update));
    let (state, ones) = (names.join(", "), vec!["1"; names.len()].join(", "));
    assert_as_natural(&format!("rec(40, ({ones}), \\i. \\({state}). {updates} ({state}))"), &[30]);
}

#[test]
fn a_loop_that_keeps_overflowing_is_compiled_only_a_few_times() {
    let text = r"rec(5000, 1, \i. \x. (x * 6364136223846793005 + i) % 2^61)";
    let expected = (1..=5000).fold(1_u128, |x, i| (x * 6364136223846793005 + i) % (1 << 61));
    let jit = Jit::with_threshold(2);
    let (_, result) = transcript(&program(text), &unoptimised().jit_settings(&jit));
    assert_eq!(result, Ok(expected.to_string()));
    assert!(jit.compiled_fragments() <= 4, "{jit:?}");
}
