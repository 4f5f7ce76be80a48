use loopc_frontend::{Lowering, Reading, check};
use loopc_generators::fragment;
use loopc_syntax::Source;
use loopc_systemt::{Program, Term, print};

use super::translate;
use crate::lock_step::canonical::canonical;

fn term_of(name: &str, text: &str) -> Program {
    let program = check(&Source::new(name, text), &Reading::default());
    let program = program.unwrap_or_else(|error| panic!("{error}"));
    program.translation(&[], Lowering::default()).unwrap()
}

/// Contracts each `let x = t in u`, which is a step of the paper's general βπ-reduction. The
/// redexes of the term itself are applications, and stay.
fn contract_lets(term: &mut Term) {
    if let Term::Let(bindings, _) = term {
        bindings.iter_mut().for_each(|it| it.is_substitution = it.pattern.len() == 1);
    }
    term.children_mut().for_each(contract_lets);
}

/// Whether the program's translation reduces to the term, up to the names of bound variables.
fn reduces_to(program: &str, term: &str) -> bool {
    let (term, mut round_trip) = (term_of("term.t", term), term_of("converse.loopw", program));
    round_trip.definitions.iter_mut().for_each(|(_, term)| contract_lets(term));
    let [expected, found] = [&term, &round_trip].map(|each| {
        let [(_, entry)] = &each.definitions[..] else { panic!("{}", print::program(each)) };
        canonical(&each.names, entry, 100_000).unwrap()
    });
    expected == found
}

#[test]
fn theorem_5_13_the_round_trip_reduces_to_the_term() {
    let without_products = (0..80).map(fragment::generate_without_products);
    let mut projections = 0;
    for sample in without_products.chain((0..200).map(fragment::generate)) {
        let program = translate(&term_of("term.t", &sample.text)).unwrap();
        assert!(reduces_to(&program, &sample.text), "{}\n{program}", sample.text);
        projections += usize::from(program.lines().any(|line| line.trim() == "{"));
    }
    assert!(projections > 50, "only {projections} terms had a projection as an operand");
}

#[test]
fn a_program_with_the_right_results_need_not_reduce_to_the_term() {
    let term = r"\n. (\x. succ(x)) n";
    let head = "proc main(in n: int; out r: int)";
    let call = format!("{head} {{ proc f(in x: int; out y: int) {{ y := x; inc(y); }} f(n; r); }}");
    assert!(reduces_to(&call, term));
    assert!(!reduces_to(&format!("{head} {{ r := n; inc(r); }}"), term));
}
