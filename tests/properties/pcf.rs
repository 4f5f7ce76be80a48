//! PCF means the same on every engine and on the machines. Theorem 4.6, and Theorem 4.13 for
//! functions, are tested in `semantics/src/pcf/theorems.rs`.

use loopc::{EmitOptions, Engine, ErrorKind, Limit, Options, RunOptions, Target, TraceOptions};
use loopc_generators::pcf::{generate, generate_signed};

use crate::reference::{Reference, assert_engines_agree, printed, read};

const PCF_ENGINES: [Engine; 3] = [Engine::Natural, Engine::Steps, Engine::Machine];

/// `steps` is Figure 5 on the unfolded term, so this has Theorem 4.13 for numbers.
#[test]
fn engines_agree() {
    assert_engines_agree((0..350).map(generate), [550, 80]);
}

#[test]
fn engines_agree_on_integers() {
    assert_engines_agree((0..200).map(generate_signed), [250, 40]);
}

#[test]
fn machines_refuse_integers() {
    let program = read("pcf", "pred 0", &Options::new().signed(true));
    let run = program.run::<&str>(&[], &RunOptions::new().engine(Engine::Machine));
    let emission = program.emit(Target::Machine, &EmitOptions::new());
    for error in [run.unwrap_err(), emission.unwrap_err()] {
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert!(error.message().contains("naturals"), "{error}");
    }
}

/// The derivation is `β_v` over the two functions.
#[test]
fn a_function_is_traced_without_its_inputs() {
    let program = read("pcf", r"(\x y. x + y) 1", &Options::new());
    for engine in PCF_ENGINES {
        let summary =
            program.count_steps::<&str>(&[], &TraceOptions::new().engine(engine)).unwrap();
        assert_eq!(summary.results().to_string(), "<proc>\n");
        assert!(engine == Engine::Machine || summary.steps() == 3, "{engine}: {summary}");
    }
}

#[test]
fn what_pcf_lacks_is_named() {
    let cases = [
        (r"\x. x % 2", "remainder"),
        (r"\x. x mod 2", "remainder"),
        (r"\x. ifz x = 0 then 1 else 2", "comparisons"),
        (r"\x. ifz x < 2 then 1 else 2", "comparisons"),
        (r"\x. (iszero x)", "truth values"),
        (r"\x. x & x", "logical"),
        (r"\x. <x, x>", "tuples"),
        ("#signed\n1", "--signed"),
        ("1 + -1", "--signed"),
    ];
    for (text, cause) in cases {
        let message = printed("pcf", text, &[], Engine::Natural);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn theorem_4_14_machines_compute_the_same_numbers_and_their_text_reads_back() {
    let mut compared = 0;
    for seed in 0..200 {
        let reference = Reference::new(&generate(seed), None);
        let on_machines = RunOptions::new().engine(Engine::Machine);
        reference.assert_matched_by(&reference.program, &on_machines);
        let text = reference.program.emit(Target::Machine, &EmitOptions::new()).unwrap();
        reference.assert_matched_by(&read("eam", &text, &Options::new()), &on_machines);
        compared += reference.runs.len();
    }
    assert!(compared > 450, "only {compared} runs were compared");
}

#[test]
fn the_operators_machines_compute_arithmetic() {
    type Operation = fn(u32, u32) -> u32;
    let operations: [(&str, Operation); 4] = [
        ("+", |x, y| x + y),
        ("-", u32::saturating_sub),
        ("*", |x, y| x * y),
        ("/", |x, y| x.checked_div(y).unwrap_or(0)),
    ];
    for (symbol, operation) in operations {
        for (x, y) in (0..7).flat_map(|x| (0..5).map(move |y| (x, y))) {
            let found = printed("pcf", &format!("{x} {symbol} {y}"), &[], Engine::Machine);
            assert_eq!(found, operation(x, y).to_string(), "{x} {symbol} {y}");
        }
    }
}

#[test]
fn a_looping_program_stops_at_the_step_limit() {
    let omega = "fix (\\x. x)";
    let strict_operands = ["+", "-", "*", "/"]
        .into_iter()
        .flat_map(|symbol| [format!("0 {symbol} {omega}"), format!("{omega} {symbol} 0")]);
    let loops = [omega, "fix succ", "fix (\\f x. f (succ x)) 0"].map(String::from);
    for text in strict_operands.chain(loops) {
        let program = read("pcf", &text, &Options::new());
        for engine in PCF_ENGINES {
            let options = RunOptions::new().engine(engine).max_steps(30_000);
            let error = program.run::<&str>(&[], &options).unwrap_err();
            assert_eq!(error.as_limit(), Some(Limit::Steps(30_000)), "{text} on {engine}: {error}");
        }
    }
}

#[test]
fn inputs_fixed_by_set_reach_the_machines() {
    let text = "\\a b c. a * 100 + b * 10 + c";
    let program = read("pcf", text, &Options::new().set("b", 2));
    let machines = program.emit(Target::Machine, &EmitOptions::new()).unwrap();
    assert_eq!(printed("eam", &machines, &["1", "3"], Engine::Machine), "123");
}

#[test]
fn machines_refuse_fuel() {
    let program = read("pcf", "fix succ", &Options::new().fuel(3));
    let run = program.run::<&str>(&[], &RunOptions::new().engine(Engine::Machine));
    assert_eq!(run.unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(
        program.emit(Target::Machine, &EmitOptions::new()).unwrap_err().kind(),
        ErrorKind::Usage
    );
}

#[test]
fn long_chains_and_deep_derivations_need_no_stack() {
    let sum = format!("1{}", " + 1".repeat(20_000));
    let definitions = format!("let x = 1; {}", "let x = succ x;".repeat(20_000));
    for (text, engine) in
        [&sum, &definitions].into_iter().flat_map(|text| PCF_ENGINES.map(|each| (text, each)))
    {
        assert_eq!(printed("pcf", text, &[], engine), "20001", "{engine}");
    }
    let lets = format!("let x = 1 in {} x", "let x = succ x in ".repeat(20_000));
    assert_eq!(printed("pcf", &lets, &[], Engine::Natural), "20001");
    assert_eq!(printed("pcf", &lets, &[], Engine::Steps), "20001");
    assert!(printed("pcf", &lets, &[], Engine::Machine).contains("size limit"));
}

#[test]
fn a_million_registers_may_be_under_evaluation() {
    let text = "machine round = <[_, _, _], Load (0, 1); 2 <- Pred(1); 0 <- App(0, 2);
                  0 <- Test(1, 1, 0); 0 <- Succ(0); Call 0, []>
                machine main = Y0 @ [round]";
    assert_eq!(printed("eam", text, &["1000000"], Engine::Machine), "1000001");
}

#[test]
fn every_way_to_nest_meets_the_limit() {
    let terms = [
        "succ ",
        "succ(",
        "fix ",
        "rec f => ",
        "ifz ",
        "ifz(",
        "ifz (0) then ",
        "0 <x <- ",
        "0 <[x <- ([], ",
        "if (iszero ",
    ];
    let machines = ["(", "Y0 @ [", "<[", "<R0 = ", "Y0 · ("];
    let texts = (terms.map(|opener| ("pcf", opener.repeat(1_002))).into_iter())
        .chain(machines.map(|opener| ("eam", format!("machine m = {}", opener.repeat(1_002)))));
    for (extension, text) in texts {
        let message = printed(extension, &text, &[], Engine::Steps);
        assert!(message.contains("limit of 1,000 levels"), "{}: {message}", &text[..20]);
    }
}
