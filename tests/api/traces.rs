//! `Program::trace` and `Program::count_steps`.

use std::ops::ControlFlow::{Break, Continue};

use loopc::{Engine, ErrorKind, Limit, TraceOptions};

use crate::{NO_INPUTS, checked};

const ADD: &str = "proc add(in a: int, b: int; out r: int) { r := a; loop b { inc(r); } }";

#[test]
fn steps_have_the_papers_rules_their_places_and_their_changes() {
    let (mut rules, mut changes, mut places) = (Vec::new(), Vec::new(), Vec::new());
    let summary = checked("loopw", ADD).trace(&["3", "1"], &TraceOptions::new(), |step| {
        rules.push(step.rule().to_owned());
        let changed = step.store().filter(|variable| variable.is_changed);
        changes.extend(changed.map(|it| format!("{}: {} = {}", step.number(), it.name, it.value)));
        places.push(step.range().map(|range| ADD[range].trim_end_matches(';')));
        assert_eq!(step.reduction(), None);
        Continue(())
    });
    let expected = ["ASSIGN", "FOR-II", "FOR-I", "SEQ-I", "INC", "ASSIGN", "SEQ-I"];
    assert_eq!(rules[1..], expected.map(|rule| format!("S.{rule}")));
    assert_eq!(changes, ["1: r = 3", "6: r = 4"]);
    assert_eq!((places[1], places[5]), (Some("r := a"), Some("inc(r)")));
    assert_eq!(summary.unwrap().to_string(), "7 steps\nr = 4\n");
}

#[test]
fn a_derivation_comes_root_first() {
    let mut nodes = Vec::new();
    let options = TraceOptions::new().engine(Engine::Natural);
    let summary = checked("imp", "x := 1; y := 2").trace(NO_INPUTS, &options, |step| {
        nodes.push(format!("{} {}", step.depth(), step.rule()));
        Continue(())
    });
    assert_eq!(nodes, ["0 eval_scolon", "1 eval_assign", "1 eval_assign"]);
    assert_eq!(summary.unwrap().results().get("y").as_deref(), Some("2"));
}

#[test]
fn lock_step_pairs_each_transition_with_a_reduction() {
    let (mut pairs, mut last) = (0, None);
    let options = TraceOptions::new().lock_step(true);
    let summary = checked("loopw", ADD).trace(&["3", "1"], &options, |step| {
        pairs += usize::from(step.reduction().is_some());
        last = step.term().map(str::to_owned);
        Continue(())
    });
    assert_eq!((pairs, last.as_deref()), (7, Some("4")));
    assert_eq!(summary.unwrap().to_string(), "7 steps, all in lock-step\nr = 4\n");
}

#[test]
fn both_sides_of_the_translation_count_alike() {
    // One step for `:=`, 2b + 2 for the loop, and 2 for each `inc`.
    for engine in [Engine::Steps, Engine::SystemT] {
        let options = TraceOptions::new().engine(engine);
        let summary = checked("loopw", ADD).count_steps(&["7", "b=20"], &options).unwrap();
        assert_eq!(summary.steps(), 4 * 20 + 3);
    }
}

#[test]
fn the_visitor_can_end_an_endless_run() {
    let mut seen = 0;
    let outcome =
        checked("while", "WHILE 1 DO x++ END").trace(NO_INPUTS, &TraceOptions::new(), |step| {
            seen = step.number();
            if seen == 5 { Break(()) } else { Continue(()) }
        });
    assert_eq!((outcome.unwrap_err().as_limit(), seen), (Some(Limit::Cancelled), 5));
}

#[test]
fn what_has_no_steps_is_refused() {
    let (add, one) = (checked("loopw", ADD), checked("pcf", r"\a b. 1"));
    let on = |engine| TraceOptions::new().engine(engine);
    for (program, options) in [
        (&add, on(Engine::Fast)),
        (&add, on(Engine::Rust)),
        (&add, on(Engine::Cek)),
        (&add, on(Engine::Natural).lock_step(true)),
        (&one, on(Engine::Steps).lock_step(true)),
    ] {
        let error = program.count_steps(&["1", "2"], &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage, "{options:?}");
    }
}
