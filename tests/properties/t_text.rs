//! System T means the same on every engine, and all output of `--emit t` reads back.

use loopc::{EmitOptions, Engine, Options, Program, RunOptions, Source, Target};
use loopc_generators::{Sample, algol, loop_while, loopw, pcf, t_text};

use crate::reference::{Reference, assert_engines_agree, printed, read};

fn emitted(program: &Program, is_optimised: bool) -> String {
    program.emit(Target::SystemT, &EmitOptions::new().optimise(is_optimised)).unwrap()
}

#[test]
fn engines_agree_on_godels_t() {
    assert_engines_agree((0..150).map(t_text::generate), [400, 0]);
}

#[test]
fn engines_agree_on_every_layer() {
    assert_engines_agree((0..250).map(t_text::generate_with_every_layer), [300, 100]);
}

#[test]
fn engines_agree_on_what_is_printed() {
    assert_engines_agree((0..250).map(t_text::generate_printing), [300, 50]);
    assert_reads_back(t_text::generate_printing);
}

/// `natural` follows the convention itself, and the other engines run a rewritten step.
#[test]
fn engines_agree_on_every_recursor() {
    assert_engines_agree((0..200).map(t_text::generate_with_another_recursor), [500, 0]);
    assert_reads_back(t_text::generate_with_another_recursor);
}

fn assert_reads_back(generate: fn(u64) -> Sample) {
    let mut compared = 0;
    for seed in 0..80 {
        let reference = Reference::new(&generate(seed), (seed % 2 == 1).then_some(seed % 5));
        for is_optimised in [false, true] {
            let copy = read("t", &emitted(&reference.program, is_optimised), &Options::new());
            assert_eq!(copy.warnings(), [], "seed {seed}");
            reference.assert_matched_by(&copy, &RunOptions::new().engine(Engine::Natural));
            reference.assert_matched_by(&copy, &RunOptions::new().optimise(false));
        }
        compared += reference.runs.len();
    }
    assert!(compared > 120, "only {compared} runs were compared");
}

#[test]
fn loop_omega_reads_back() {
    assert_reads_back(loopw::generate);
}

#[test]
fn programs_over_a_store_read_back() {
    assert_reads_back(loop_while::generate);
}

#[test]
fn algol_reads_back() {
    assert_reads_back(algol::generate);
}

#[test]
fn pcf_reads_back() {
    assert_reads_back(pcf::generate);
    assert_reads_back(pcf::generate_signed);
}

#[test]
fn system_t_reads_back() {
    assert_reads_back(t_text::generate_with_every_layer);
}

/// So the annotations are enough to recover every type, and the directives the whole signature.
#[test]
fn printing_what_was_read_back_changes_nothing() {
    for generate in [loopw::generate, loop_while::generate, t_text::generate_with_every_layer] {
        for seed in 0..60 {
            let first = emitted(&Reference::new(&generate(seed), None).program, false);
            assert_eq!(emitted(&read("t", &first, &Options::new()), false), first);
        }
    }
}

#[test]
fn pure_terms_name_their_long_types_and_read_back_without_a_warning() {
    let mut named = 0;
    for generate in [algol::generate, pcf::generate_signed, t_text::generate_with_every_layer] {
        for seed in 0..40 {
            let program = Reference::new(&generate(seed), Some(2)).program;
            let text = program.emit(Target::SystemT, &EmitOptions::new().pure(true)).unwrap();
            assert_eq!(read("t", &text, &Options::new()).warnings(), [], "{text}");
            named += usize::from(text.contains("type function"));
        }
    }
    assert!(named > 30, "only {named} terms named a type");
}

#[test]
fn warnings_point_at_what_is_in_doubt() {
    let cases: &[(&str, &[&str])] = &[
        (r"\n. rec(n, 5, \total k. pred(total))", &["k"]),
        (r"\n. rec(n, 0, \k rest. k)", &["rest"]),
        (r"let add by i old = by + i; \n. rec(n, 0, add 2) + rec(n, 1, add 3)", &["old"]),
        (r"\n. rec(n, (0, 0), \i (a, b). (i, i))", &["(a, b)"]),
        ("#recursor value-first\n\\n. rec(n, 0, \\i sum. S(sum))", &["i"]),
        (r"\n. rec(n, 0, \i _. i) + rec(n, 0, \i old. 1) + rec(n, 0, \i old. pred(i))", &[]),
        ("#recursor from-zero\n\\n. rec(n, 0, \\k rest. k)", &[]),
        (r"let low = 2; \n. n + (low * 2 - 7) + (7 - low) + (n - 9)", &["low * 2 - 7"]),
        (r"\n. (n < 0, 0 <= n, n <= 0, n > 0)", &["n < 0", "0 <= n"]),
        ("#natural\n\\n. (n < 0, 1 - 2)", &[]),
        ("#signed\n\\n. (n < 0, 1 - 2)", &[]),
        (r"\a b. a // (b + 1)", &["// (b + 1)"]),
        (r"\a b. a # b", &["# b"]),
        (r"\a b. a // b is unused", &[]),
        ("succ 4 // 5", &[]),
        ("\\n.\n#recursor from-zero\nn", &["#recursor from-zero"]),
    ];
    for &(text, expected) in cases {
        let program = read("t", text, &Options::new());
        let places: Vec<_> = program.warnings().iter().map(|each| &text[each.range()]).collect();
        assert_eq!(places, expected, "{text}");
    }
}

#[test]
fn an_option_may_repeat_a_directive_and_not_contradict_it() {
    let source = Source::new("sum.t", "#natural\n#recursor from-zero\n0");
    let with = |convention: &str| Options::new().recursor(convention.parse().unwrap());
    assert!(loopc::check(&source, &with("from-zero")).is_ok());
    for options in [with("value-first"), with("from-zero,value-first"), Options::new().signed(true)]
    {
        assert!(loopc::check(&source, &options).unwrap_err().to_string().contains("disagrees"));
    }
}

#[test]
fn a_result_that_is_a_procedure_takes_no_more_inputs_when_read_back() {
    let text = "proc main(in n: int; out f: proc(in int; out int)) { }";
    let copy = emitted(&read("loopw", text, &Options::new()), false);
    assert_eq!(printed("t", &copy, &["n=1"], Engine::Natural), "f = <proc>");
}

#[test]
fn deeply_nested_blocks_read_back() {
    for opener in ["for i := 1 to 1 {", "if n = 1 {", "{"] {
        let (openers, closers) = (opener.repeat(995), "}".repeat(995));
        let text = format!("proc main(in n: int; out r: int) {{ {openers} inc(r); {closers} }}");
        let copy = emitted(&read("loopw", &text, &Options::new()), false);
        assert_eq!(printed("t", &copy, &["1"], Engine::Natural), "r = 1", "{opener}");
    }
}

#[test]
fn chains_of_any_length_are_not_nesting() {
    let lets = format!("\\n. let x = n in {} x", "let x = x + n in ".repeat(20_000));
    let sum = format!("\\n. n{}", " + n".repeat(20_000));
    for text in [lets, sum] {
        assert_eq!(printed("t", &text, &["2"], Engine::Natural), "40002");
        let copy = emitted(&read("t", &text, &Options::new()), false);
        assert_eq!(printed("t", &copy, &["2"], Engine::Natural), "40002");
    }
}

#[test]
fn every_way_to_nest_meets_the_limit() {
    let openers = [
        "(",
        "\\x. ",
        "let x = ",
        "1 + let x = 1 in ",
        "S(",
        "f S(",
        "rec(1, 1, \\i x. ",
        "if ",
        "if 1 then 1 else ",
        "while x = ",
        "fix f. \\x. ",
        "fix f. ",
        "(\\x. ",
        "let f x = ",
        "f \\x. ",
        "<",
        "π1 ⟨",
        "lam x. ",
        "fixfun f x -> ",
        "let fun f x = ",
    ];
    for opener in openers {
        let message = printed("t", &opener.repeat(1_002), &[], Engine::Natural);
        assert!(message.contains("limit of 1,000 levels"), "{opener}: {message}");
    }
}

#[test]
fn a_million_calls_may_be_pending() {
    let text = "\\n. rec(n, \\x. x, \\i f x. S(f x)) 0";
    assert_eq!(printed("t", text, &["1000000"], Engine::Natural), "1000000");
}

#[test]
fn a_library_exports_the_closed_functions() {
    let text =
        "let k = 5; let plus x y = x + y + k; let seven = plus 1 1; let open x = seven; open";
    let library = EmitOptions::new().library(true);
    let code = read("t", text, &Options::new()).emit(Target::Rust, &library).unwrap();
    assert!(code.contains("pub fn plus(") && code.contains("pub fn open("), "{code}");
    assert!(!code.contains("pub fn seven"), "{code}");
}

#[test]
fn the_reference_refuses_a_delay_that_uses_an_outer_cell() {
    let message = printed("t", "let c = new(0) in delay(get(c)) ()", &[], Engine::Natural);
    assert!(message.contains("made outside"), "{message}");
    assert_eq!(printed("t", "delay(get(new(3))) ()", &[], Engine::Natural), "3");
}
