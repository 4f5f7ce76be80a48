//! Single programs, each for one promise of the translations.

use loopc::{EmitOptions, ErrorKind, Options, Program, RunOptions, Target, TraceOptions};

use super::{FORMS, Form};
use crate::reference::read;

fn run(program: &Program, inputs: &[&str]) -> String {
    let options = RunOptions::new().max_steps(10_000_000);
    program.run(inputs, &options).unwrap_or_else(|error| panic!("{error}")).to_string()
}

/// What all four translations print, which must be the same.
fn translated(extension: &str, text: &str, options: &Options, inputs: &[&str]) -> String {
    let program = read(extension, text, options);
    let mut outputs = FORMS
        .iter()
        .map(|form| run(&form.read(&form.emit(&program).unwrap(), Options::new()), inputs));
    let first = outputs.next().unwrap();
    outputs.for_each(|other| assert_eq!(other, first, "{text}"));
    first
}

#[test]
fn a_translation_runs_in_lock_step_with_its_term() {
    let text = "WHILE x1 > 1 DO IF x1 % 2 = 0 THEN x1 := x1 / 2 ELSE x1 := x1 + 1 END; x0++ END";
    for (form, fuel) in [(Form::Loop, Some(4)), (Form::While, None), (Form::Normal, None)] {
        let program = read("while", text, &fuel.into_iter().fold(Options::new(), Options::fuel));
        let translation = form.read(&form.emit(&program).unwrap(), Options::new());
        let options = TraceOptions::new().lock_step(true);
        let summary =
            translation.trace(&["3"], &options, |_| std::ops::ControlFlow::Continue(())).unwrap();
        assert!(summary.results().to_string().starts_with("x0 = 3\nx1 = 1\n"), "{form:?}");
    }
}

#[test]
fn a_strict_program_comes_back_as_written() {
    let texts = [
        (Form::Loop, "x0 := x1;\nLOOP x2 DO\n  LOOP x0 DO x0 := x0 + 1 END;\n  t := x0 - 3\nEND\n"),
        (
            Form::While,
            "input a, b;\nWHILE a != 0 DO\n  a := a - 1;\n  LOOP b DO c := c + 2 END\nEND;\nreturn c\n",
        ),
        (
            Form::Goto,
            "M1: IF x1 = 7 THEN GOTO M2;\n    x1 := x1 + 1;\n    x0 := x1;\n    GOTO M1;\nM2: HALT\n",
        ),
    ];
    for (form, text) in texts {
        let translation = form.emit(&form.read(text, Options::new())).unwrap();
        assert_eq!(translation.split_once("\n\n").unwrap().1, text);
    }
}

#[test]
fn operators_keep_their_edges_and_their_closed_forms() {
    let text = "#outputs q r p least most same\n\\(a, b). (a / b, a % b, b ^ 3, min(a, b), max(a, b), a == b)";
    for (a, b) in [(0u128, 0), (7, 0), (0, 7), (7, 7), (10u128.pow(30) + 7, 10u128.pow(9))] {
        let (q, r) = (a.checked_div(b).unwrap_or(0), a.checked_rem(b).unwrap_or(a));
        let (p, least, most, same) = (b.pow(3), a.min(b), a.max(b), u8::from(a == b));
        assert_eq!(
            translated("t", text, &Options::new(), &[&a.to_string(), &b.to_string()]),
            format!("q = {q}\nr = {r}\np = {p}\nleast = {least}\nmost = {most}\nsame = {same}\n")
        );
    }
}

#[test]
fn the_usual_recursions_run_on_their_stack() {
    let cases = [
        (
            "fun f(n) { if n = 0 then r := 1 else r := n * f(n - 1) end; return r }",
            "f(10)",
            3_628_800,
        ),
        (
            "fun f(n) { if n < 2 then r := n else r := f(n - 1) + f(n - 2) end; return r }",
            "f(10)",
            55,
        ),
        (
            "fun f(m, n) { if m = 0 then r := n + 1 else if n = 0 then r := f(m - 1, 1) \
             else r := f(m - 1, f(m, n - 1)) end end; return r }",
            "f(2, 2)",
            7,
        ),
    ];
    for (function, call, value) in cases {
        let text = format!("{function}\nx0 := {call}");
        let found = translated("while", &text, &Options::new().fuel(30), &[]);
        assert_eq!(found, format!("x0 = {value}\nout_of_fuel = 0\n"));
    }
}

#[test]
fn a_tail_call_needs_no_stack() {
    let text = "fun gcd(a, b) { if b = 0 then r := a else r := gcd(b, a % b) end; return r }\nx0 := gcd(x1, x2)";
    let translation = Form::While.emit(&read("while", text, &Options::new())).unwrap();
    assert!(!translation.contains("stack") && !translation.contains("depth"), "{translation}");
    let results = run(&Form::While.read(&translation, Options::new()), &["1071", "462"]);
    assert_eq!(results, "x0 = 21\nx1 = 1071\nx2 = 462\n");
}

#[test]
fn inputs_and_results_keep_their_places_and_names() {
    let plain = Options::new;
    let cases: &[(&str, &str, Options, &[&str], &str)] = &[
        ("loop", "x0 := x3 * k", plain(), &["1", "2", "3", "k=4"], "k = 4\nx0 = 12\nx3 = 3\n"),
        ("loop", "x_0 := x_2 * 2", plain(), &["1", "2"], "x_0 = 4\nx_2 = 2\n"),
        (
            "loop",
            "x0 := x3 * k + x1",
            plain().set("x1", 5).outputs(["x0"]),
            &["9", "3", "k=4"],
            "x0 = 17\n",
        ),
        (
            "loop",
            "c := a * b; d := 1",
            plain().inputs(["b", "a"]).outputs(["c"]),
            &["3", "a=2"],
            "c = 6\n",
        ),
        ("loop", "t1 := x1 * x1; x2 := 0", plain().outputs(["t1"]), &["3", "4"], "t1 = 9\n"),
        (
            "loop",
            "t := x1; x1 := x2; x2 := t; return x1, x2",
            plain(),
            &["3", "4"],
            "x1 = 4\nx2 = 3\n",
        ),
        ("loop", "print x1; print x1 + 1, 7; skip", plain(), &["3"], "3\n4 7\n"),
        ("loop", "input X; Y := X; return Y", plain(), &["X=3"], "Y = 3\n"),
        ("t", "#outputs a b\n\\(b, a). (b, a)", plain(), &["1", "2"], "a = 1\nb = 2\n"),
        (
            "t",
            "\\(Loop, x1). (Loop, (x1, 3))",
            plain(),
            &["1", "2"],
            "result_1 = 1\nresult_2 = 2\nresult_3 = 3\n",
        ),
        (
            "t",
            "#outputs OD halt input\n\\read. (read, 2, 3)",
            plain(),
            &["read=1"],
            "OD_ = 1\nhalt = 2\ninput = 3\n",
        ),
    ];
    for (extension, text, options, inputs, expected) in cases {
        assert_eq!(translated(extension, text, options, inputs), *expected, "{text}");
    }
}

#[test]
fn nothing_is_printed_once_the_fuel_has_run_out() {
    let text = "WHILE x1 != 0 DO print x1; x1 := x1 - 1 END; print 9; skip";
    let options = Options::new().fuel(3);
    assert_eq!(translated("while", text, &options, &["2"]), "2\n1\n9\nout_of_fuel = 0\n");
    assert_eq!(translated("while", text, &options, &["5"]), "5\n4\n3\nout_of_fuel = 1\n");
}

#[test]
fn what_has_no_translation_is_refused() {
    let doubling = (1..60).map(|n| format!("fun f{n}(a) {{ return f{0}(f{0}(a)) }}\n", n - 1));
    let doubling =
        format!("fun f0(a) {{ return a + 1 }}\n{}x0 := f59(x1)", String::from_iter(doubling));
    let nesting = (1..1200)
        .map(|n| format!("fun f{n}(a) {{ LOOP a DO r := r + f{}(a) END; return r }}\n", n - 1));
    let nesting =
        format!("fun f0(a) {{ return a }}\n{}x0 := f1199(x1)", String::from_iter(nesting));
    let cases = [
        ("loop", "x0 := x1 - 1", Options::new().signed(true), ErrorKind::Usage, "signed"),
        ("while", "WHILE x1 != 0 DO skip END", Options::new(), ErrorKind::Usage, "give --fuel"),
        (
            "t",
            "\\n. rec(n, \\x. x, \\i. \\f. \\x. f (f x)) 1",
            Options::new(),
            ErrorKind::Usage,
            "higher-order: `f`",
        ),
        ("loop", &doubling, Options::new(), ErrorKind::Limit, "1000000 commands"),
        ("loop", &nesting, Options::new(), ErrorKind::Limit, "nests too deeply"),
    ];
    for (extension, text, options, kind, words) in cases {
        let error = Form::Loop.emit(&read(extension, text, &options)).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
    let program = read("loop", "x0 := 1", &Options::new());
    let error = program.emit(Target::Goto, &EmitOptions::new().normal_form(true)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Usage);
}
