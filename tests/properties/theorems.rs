//! What `analyze` says of a program before and after the translations, and Definition 3 of the
//! 2006 paper.

use loopc::{Analysis, EmitOptions, Engine, Options, Program, Target, TraceOptions};
use loopc_generators::{Sample, algol, fragment, loop_while, loopw, pcf, t_text};

use crate::reference::read;

fn load(sample: &Sample) -> Program {
    read(sample.extension, &sample.text, &Options::new().signed(sample.is_signed))
}

fn term(program: &Program, is_pure: bool) -> String {
    program.emit(Target::SystemT, &EmitOptions::new().optimise(false).pure(is_pure)).unwrap()
}

fn converse(program: &Program) -> String {
    program.emit(Target::LoopOmega, &EmitOptions::new()).unwrap()
}

fn analysis(extension: &str, text: &str) -> Analysis {
    read(extension, text, &Options::new()).analyze().unwrap()
}

/// Gives how many programs had the rank 0, 1 and more.
fn assert_rank_is_kept(generate: fn(u64) -> Sample, seeds: u64) -> [usize; 3] {
    let mut seen = [0; 3];
    for sample in (0..seeds).map(generate) {
        let program = load(&sample);
        let rank = program.analyze().unwrap().rank;
        if !rank.is_known {
            continue;
        }
        let translations = [
            ("t", term(&program, false)),
            ("t", term(&program, true)),
            ("loopw", converse(&program)),
        ];
        for (extension, text) in translations {
            let after = analysis(extension, &text).rank;
            assert_eq!(
                (after.is_known, after.value),
                (true, rank.value),
                "{}\n{text}",
                sample.text
            );
        }
        seen[rank.value.min(2)] += 1;
    }
    seen
}

#[test]
fn propositions_4_18_and_5_15_both_translations_keep_the_rank() {
    for generate in [loopw::generate, t_text::generate, fragment::generate] {
        let seen = assert_rank_is_kept(generate, 60);
        assert!(!seen.contains(&0), "ranks seen: {seen:?}");
    }
}

#[test]
fn a_rank_that_is_claimed_in_another_language_is_kept_too() {
    for generate in [loop_while::generate, algol::generate, pcf::generate] {
        let seen = assert_rank_is_kept(generate, 60);
        assert!(seen.iter().sum::<usize>() > 2, "ranks seen: {seen:?}");
    }
}

/// Remark 5.16 and, on the way back, Lemma 4.21.
#[test]
fn remark_5_16_a_term_without_products_becomes_a_singular_program() {
    let without_products = (0..100).map(fragment::generate_without_products);
    let mut seen = [0; 2];
    for sample in without_products.chain((0..50).map(fragment::generate)) {
        let has_no_product = !sample.text.contains("()") && !sample.text.contains("unit");
        let text = converse(&load(&sample));
        let back = term(&read("loopw", &text, &Options::new().strict(true)), false);
        let found = [("t", &sample.text), ("loopw", &text)]
            .map(|(extension, text)| analysis(extension, text).is_singular.value);
        assert_eq!(found, [has_no_product; 2], "{}\n{text}", sample.text);
        assert!(!has_no_product || analysis("t", &back).is_singular.value, "{text}\n{back}");
        seen[usize::from(has_no_product)] += 1;
    }
    assert!(seen[0] > 30 && seen[1] >= 100, "{seen:?}");
}

#[test]
fn a_loop_program_is_translated_by_definition_3() {
    let text = "a := x1 + 1; for i := 1 to a { b := b - 1; { }; }; a := a + 1000000";
    let found = term(&read("loop", text, &Options::new()), false);
    let lines = found.lines().filter(|line| !line.starts_with('#'));
    let words: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
    let expected = "λX. let a = succ(x1) in \
        let X = rec(a, X, λround. λX. let i = round in let b = pred(b) in let X = X in X) in \
        let a = a + 1000000 in X";
    assert_eq!(words.join(" "), expected.replace('X', "(a, b, i, x1)"));
}

#[test]
fn the_printed_term_of_a_loop_program_takes_the_programs_steps() {
    let mut compared = 0;
    for sample in (0..100).map(loop_while::generate) {
        let (program, inputs) = (load(&sample), &sample.runs[0]);
        let options = |engine| TraceOptions::new().engine(engine).max_steps(2_000);
        let Ok(run) = program.count_steps(inputs, &options(Engine::Steps)) else { continue };
        let text = term(&program, false);
        let printed = read("t", &text, &Options::new());
        let reduction = printed.count_steps(inputs, &options(Engine::SystemT)).unwrap();
        assert_eq!(reduction.steps(), run.steps(), "{}\n{text}", sample.text);
        compared += usize::from(text.contains("succ(") && text.contains("rec("));
    }
    assert!(compared > 3, "only {compared} terms had a loop and a successor");
}
