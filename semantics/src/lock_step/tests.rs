use std::cell::Cell;

use dashu_int::IBig;
use loopc_frontend::imperative::lower::Style;
use loopc_frontend::imperative::tree;
use loopc_frontend::{Error, ErrorKind, Lowering, Program, Reading, check};
use loopc_generators::Sample;
use loopc_syntax::Source;
use loopc_systemt::{Binding, Limit, Names, Term, Type, Unary, typing};

use super::canonical::canonical;
use super::{run, run_translating, translated};
use crate::execution::Execution;
use crate::imperative::steps::State;
use crate::imperative::steps::well_typed::assert_well_typed;
use crate::reduction::{Purpose, ReadBack, Reduction};

const MOST_STEPS: u64 = 120;

fn load(name: &str, text: &str, options: &Reading) -> (Program, loopc_systemt::Program) {
    let program = check(&Source::new(name, text), options).unwrap();
    let translation = program.translation(&[], Lowering::default()).unwrap();
    (program, translation)
}

fn tree(program: &Program) -> &tree::Program {
    program.imperative_tree().expect("it is imperative")
}

/// Checks lock-step (Theorem 4.12), subject reduction (Theorem 3.18) and the type of each state's
/// translation (Theorem 4.7). Gives the numbers of states checked and of runs that ended.
fn check_samples(samples: impl Iterator<Item = Sample>) -> (usize, usize) {
    let (states, mut finished) = (Cell::new(0), 0);
    for sample in samples {
        let options = Reading { is_signed: sample.is_signed, ..Reading::default() };
        let (program, core) = load(&format!("sample.{}", sample.extension), &sample.text, &options);
        let translate = |state: &State| {
            assert_well_typed(state);
            assert_eq!(state.store.len(), tree(&program).entry_procedure().outputs.len());
            let (names, term) = translated(state, Style::of(tree(&program)));
            let found = typing::infer(&names, core.domain, &term);
            assert_eq!(found.as_ref(), Ok(&program.signature.result_type), "{}", sample.text);
            states.set(states.get() + 1);
            (names, term)
        };
        let arguments = sample.runs.last().unwrap();
        let inputs = program.bind_inputs(arguments).unwrap();
        let execution = &mut Execution::new(Some(MOST_STEPS), None);
        match run_translating(tree(&program), &core, &inputs, execution, &translate) {
            Ok(_) => finished += 1,
            Err(error) => assert_eq!(
                error.kind(),
                ErrorKind::Limit,
                "{error}\n{arguments:?}\n{}",
                sample.text
            ),
        }
    }
    (states.get(), finished)
}

#[test]
fn higher_order_programs_keep_their_types_and_run_in_lock_step() {
    let (states, finished) = check_samples((0..150).map(loopc_generators::loopw::generate));
    assert!(states > 3000 && finished > 75, "{states} states, {finished} finished runs");
}

#[test]
fn programs_over_a_store_keep_their_types_and_run_in_lock_step() {
    let (states, finished) = check_samples((0..120).map(loopc_generators::loop_while::generate));
    assert!(states > 2000 && finished > 60, "{states} states, {finished} finished runs");
}

#[test]
fn functions_recursion_and_printing_keep_their_types_and_run_in_lock_step() {
    let (states, finished) = check_samples((0..20).map(loopc_generators::functions::generate));
    assert!(states > 1000 && finished > 4, "{states} states, {finished} finished runs");
}

#[test]
fn loops_recovered_from_jumps_keep_their_types_and_run_in_lock_step() {
    let (states, finished) = check_samples((0..40).map(loopc_generators::goto::generate));
    assert!(states > 1000 && finished > 10, "{states} states, {finished} finished runs");
}

#[test]
fn reduction_keeps_a_terms_type() {
    let mut terms = 0;
    for sample in (200..280).map(loopc_generators::loopw::generate) {
        let (program, core) = load("sample.loopw", &sample.text, &Reading::default());
        let inputs = program.bind_inputs(sample.runs.last().unwrap()).unwrap();
        let mut reduction = Reduction::new(&core, &inputs, None);
        for _ in 0..MOST_STEPS {
            if !reduction.find_redex().unwrap() {
                break;
            }
            reduction.contract().unwrap();
            let mut read_back = ReadBack::new(&reduction, Purpose::Comparison, usize::MAX);
            let term = read_back.whole_term();
            let found = typing::infer(read_back.names(), core.domain, &term);
            assert_eq!(found.as_ref(), Ok(&program.signature.result_type), "{}", sample.text);
            terms += 1;
        }
    }
    assert!(terms > 1500, "only {terms} terms were checked");
}

/// Runs `r := 5; inc(r); var s := r; r := s` with a fault in the translation of every state, and
/// of the program if `is_consistent`.
fn run_broken(fault: fn(&mut Binding), is_consistent: bool) -> Error {
    let damage = |term: &mut Term| {
        if let Term::Let(bindings, _) = term {
            bindings.iter_mut().for_each(fault);
        }
    };
    let text = "proc main(out r: int) { r := 5; inc(r); var s := r; r := s; }";
    let (program, mut core) = load("main.loopw", text, &Reading::default());
    if let (Term::Lambda(_, body), true) = (&mut core.definitions[0].1, is_consistent) {
        damage(body);
    }
    let translate = |state: &State| {
        let (names, mut term) = translated(state, Style::ANNOTATED);
        damage(&mut term);
        (names, term)
    };
    let execution = &mut Execution::new(None, None);
    let error = run_translating(tree(&program), &core, &[], execution, &translate).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Rejected);
    error
}

fn count_down(binding: &mut Binding) {
    if let Term::Unary(operator, _) = &mut binding.value {
        *operator = Unary::Predecessor;
    }
}

#[test]
fn a_wrong_translation_is_caught_at_the_step_that_shows_it() {
    assert!(run_broken(count_down, false).message().starts_with("lock-step fails at step 0:"));
    assert!(run_broken(count_down, true).message().starts_with("lock-step fails at step 2:"));
}

#[test]
fn a_translation_with_the_right_result_and_one_step_more_is_caught() {
    let charge_for_var = |binding: &mut Binding| {
        binding.is_substitution &= !matches!(binding.value, Term::Variable(_));
    };
    assert!(run_broken(charge_for_var, true).message().starts_with("lock-step fails at step 3:"));
}

#[test]
fn canonical_forms_tell_binders_apart_but_not_their_names() {
    let mut names = Names::default();
    let [a, b, c, d] = ["x"; 4].map(|spelling| names.fresh(spelling, Type::Int));
    let project = |pair: [_; 2], chosen| Term::lambda(pair.into(), Term::Variable(chosen));
    let terms = [project([a, b], a), project([c, d], c), project([c, d], d)];
    let [first, same, other] = terms.each_ref().map(|term| canonical(&names, term, 10));
    assert_eq!(first, same);
    assert_ne!(first, other);
}

#[test]
fn long_chains_long_loops_and_nested_whiles_run_in_lock_step() {
    let chain = format!("x0 := x1{}", " + 2 * x1".repeat(70));
    let nested = "while x1 > 0 do { { while x2 < x1 do { x2++ } }; x1--; while x2 do { x2-- } }";
    for (text, input) in [(&chain[..], 1), ("loop x1 do x0++ end", 500), (nested, 3)] {
        let (program, core) = load("main.while", text, &Reading::default());
        let inputs = program.bind_inputs(&[input.to_string()]).unwrap();
        let execution = &mut Execution::new(None, None);
        run(tree(&program), &core, &inputs, execution).unwrap();
    }
}

#[test]
fn a_state_that_doubles_meets_a_named_limit() {
    let text = "proc main(in n: int; out f: proc (out int)) {
        loop n { cst g = f; f := proc (out y: int) { g(y); g(y); }; }
    }";
    let (program, core) = load("main.loopw", text, &Reading::default());
    let execution = &mut Execution::new(None, None);
    let error = run(tree(&program), &core, &[IBig::from(40)], execution).unwrap_err();
    assert!(error.message().contains("lock-step size limit"), "{error}");
    assert_eq!((error.kind(), error.as_limit()), (ErrorKind::Limit, Some(Limit::Size)));
}
