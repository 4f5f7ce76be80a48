//! `trace`, `analyze` and `cost`.

use std::ops::ControlFlow;

use loopc::{Engine, Options, Source, TraceOptions};

use crate::workspace::Workspace;

const ADD: &str = "proc add(in a: int, b: int; out r: int) { r := a; loop b { inc(r); } }";

#[test]
fn a_trace_names_its_rules_and_marks_what_changed() {
    let lines = Workspace::with("add.loopw", ADD).loopc("trace add.loopw 3 1").output;
    let rules: Vec<_> = lines.split_whitespace().filter(|word| word.starts_with("S.")).collect();
    let expected = ["ASSIGN", "FOR-II", "FOR-I", "SEQ-I", "INC", "ASSIGN", "SEQ-I"];
    assert_eq!(rules, expected.map(|rule| format!("S.{rule}")));
    assert_eq!(lines.matches('*').count(), 2, "{lines}");
    assert!(lines.ends_with("7 steps\nr = 4\n"), "{lines}");
}

#[test]
fn the_library_gives_the_same_text() {
    let program = loopc::check(&Source::new("add.loopw", ADD), &Options::new()).unwrap();
    for (flags, options) in [
        ("", TraceOptions::new()),
        ("--lockstep", TraceOptions::new().lock_step(true)),
        ("--via t --color always", TraceOptions::new().engine(Engine::SystemT).color(true)),
    ] {
        let mut text = String::new();
        let summary = program.trace(&["3", "2"], &options, |step| {
            text += &step.to_string();
            ControlFlow::Continue(())
        });
        text += &summary.unwrap().to_string();
        Workspace::with("add.loopw", ADD).prints(&format!("trace add.loopw 3 2 {flags}"), &text);
    }
}

#[test]
#[cfg(unix)]
fn a_trace_streams() {
    let workspace = Workspace::with("forever.while", "WHILE 1 DO x++ END");
    let finished = workspace.shell("loopc trace forever.while | head -n 3");
    assert!(finished.output.lines().count() == 3 && finished.errors.is_empty(), "{finished}");
}

#[test]
fn lock_step_covers_loop_files_and_says_where_it_does_not_apply() {
    let workspace = Workspace::with("times.loop", "LOOP x1 DO LOOP x2 DO x0 := x0 + 1 END END");
    let finished = workspace.loopc("trace times.loop 2 3 --lockstep");
    assert!(finished.output.contains("all in lock-step\nx0 = 6\n"), "{finished}");
    workspace.write("one.pcf", "succ 0");
    workspace.fails("trace one.pcf --lockstep", 2, "does not apply to PCF");
}

#[test]
fn cost_counts_each_point_of_a_range() {
    let workspace = Workspace::with("add.loopw", ADD);
    let table = workspace.loopc("cost add.loopw a=7 b=0..20:5 --svg cost.svg").output;
    // One step for `:=`, 2b + 2 for the loop, and 2 for each `inc`.
    let expected: Vec<_> = (0..=20).step_by(5).map(|b| format!("7 {b} {}", 4 * b + 3)).collect();
    let rows =
        table.lines().skip(1).map(|row| row.split_whitespace().collect::<Vec<_>>().join(" "));
    assert_eq!(rows.collect::<Vec<_>>(), expected);
    assert!(workspace.read("cost.svg").contains("<polyline"));
    workspace.fails("cost add.loopw a=7", 2, "add(a, b)");
    workspace.fails("cost add.loopw a=5..1 b=1", 2, "5..1");
}

#[test]
fn cost_takes_negative_ranges_by_position_and_options_after_them() {
    let workspace = Workspace::with("sum.imp", "x0 := x1 + x2 + x3");
    let finished = workspace.loopc("cost sum.imp -11..-10 5 --signed -1,1 --max-steps 9");
    let rows = finished.output.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
    let rows: Vec<_> = rows.map(|row| row.join(" ")).collect();
    // One step for `:=`, and one for each `+`.
    assert_eq!(rows, ["x1 x2 x3 steps", "-11 5 -1 3", "-11 5 1 3", "-10 5 -1 3", "-10 5 1 3"]);
    workspace.fails("cost sum.imp -3..x --signed", 2, "`-3..x`");
}

#[test]
fn cost_says_when_the_corollary_does_not_cover_its_counts() {
    let text =
        "proc least(in n: int, m: int; out r: int) { if n < m { r := n; } else { r := m; } }";
    let workspace = Workspace::with("least.loopw", text);
    let finished = workspace.loopc("cost least.loopw 1000 2");
    assert!(finished.errors.contains("Corollary 6.10 does not cover"), "{finished}");
    assert!(finished.errors.contains("`if n < m` (line 1)"), "{finished}");
    assert!(finished.output.ends_with(" 4\n") && finished.code == Some(0), "{finished}");

    // Written out as the hint says, it must count through the larger input on one side.
    workspace.loopc("--emit loopw least.loopw -o strict.loopw");
    let strict = workspace.loopc("cost strict.loopw 2 1000");
    let steps: u64 = strict.output.split_whitespace().last().unwrap().parse().unwrap();
    let swapped = workspace.loopc("cost strict.loopw 1000 2").output;
    let swapped: u64 = swapped.split_whitespace().last().unwrap().parse().unwrap();
    assert!(strict.errors.is_empty() && steps.max(swapped) >= 1000, "{strict}");

    for (name, text, is_covered) in [
        ("shift.loop", "loop x1 do x0 := x0 + 2; x1 := x1 - 1 end", true),
        ("sum.loop", "x0 := x0 + x1", false),
        ("down.while", "while x1 do x1 := x1 - 1 end", false),
        ("least.t", r"\n. min(n, 3)", false),
        ("next.pcf", r"\n. succ n", false),
    ] {
        workspace.write(name, text);
        let finished = workspace.loopc(&format!("cost {name} 1"));
        assert_eq!(finished.errors.contains("does not cover"), !is_covered, "{finished}");
    }
}

#[test]
fn analyze_locates_what_prevents_a_closed_form() {
    let text = "LOOP x1 DO x2++ END;\nLOOP x1 DO\n  x2 := x2 + 1;\n  print x2\nEND";
    let workspace = Workspace::with("two.loop", text);
    let expected = "\
loop        `LOOP x1 DO` (line 1)
            closed form: it never counts
loop        `LOOP x1 DO` (line 2)
            no closed form: `print x2` (line 4) prints
";
    let output = workspace.loopc("analyze two.loop").output;
    assert!(output.ends_with(expected), "{output}");
    let report: serde_json::Value =
        serde_json::from_str(&workspace.loopc("analyze two.loop --json").output).unwrap();
    assert_eq!(report["loops"][0]["closed_form"], true);
    let expected = serde_json::json!({
        "location": { "file": "two.loop", "line": 2, "text": "LOOP x1 DO" },
        "closed_form": false,
        "treatment": "counts",
        "obstacle": { "file": "two.loop", "line": 4, "text": "print x2" },
        "reason": "`print x2` (line 4) prints",
    });
    assert_eq!(report["loops"][1], expected);
}

#[test]
fn analyze_says_unknown_where_no_definition_applies() {
    let workspace = Workspace::with("down.pcf", r"fix f. \n. ifz n then 0 else f (pred n)");
    let text = workspace.loopc("analyze down.pcf").output;
    for key in ["rank        ", "loop depth  ", "singular    "] {
        assert!(text.contains(&format!("\n{key}unknown: ")), "{text}");
    }
    assert!(!text.contains("while"), "{text}");
}

#[test]
fn a_run_past_the_step_limit_leaves_its_row_and_the_others() {
    let finished =
        Workspace::with("add.loopw", ADD).loopc("cost add.loopw 0 1,50,2 --max-steps 20");
    let counts: Vec<_> = finished.output.lines().filter_map(|row| row.rsplit(' ').next()).collect();
    assert_eq!((counts, finished.code), (vec!["steps", "7", ">20", "11"], Some(3)));
}
