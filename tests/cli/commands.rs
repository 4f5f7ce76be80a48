//! Every command either works for every language or says why it does not apply.

use crate::workspace::{PLUS_TWO, Workspace};

#[test]
fn every_command_works_or_says_why_not() {
    const STORE: &str = "loop while imp goto";
    const CORE: &str = "loopw loop while imp goto ia pcf t";
    const NATURAL: &str = "loopw loop while imp goto pcf t";
    const ALL: &str = "loopw loop while imp goto ia pcf t eam";
    let commands = [
        ("check", ALL),
        ("run 5 --json", ALL),
        ("trace 5", ALL),
        ("trace 5 --count", ALL),
        ("trace 5 --html page.html", ALL),
        ("cost 0..2", ALL),
        ("trace 5 --lockstep", "loopw loop while imp goto"),
        ("analyze --json", CORE),
        ("run 5 --via natural", CORE),
        ("run 5 --via t", CORE),
        ("run 5 --via iterate", STORE),
        ("run 5 --via cek", "ia"),
        ("run 5 --via eam", "pcf eam"),
        ("run 5 --signed", "loop while imp goto ia pcf t"),
        ("--emit rust", CORE),
        ("--emit ocaml --lib", CORE),
        ("--emit csharp -O0", CORE),
        ("--emit t", CORE),
        ("--emit t --pure --fuel 9", CORE),
        ("--emit loopw --fuel 9", CORE),
        ("--emit goto", NATURAL),
        ("--emit while --normal-form", NATURAL),
        ("--emit loop --fuel 9", NATURAL),
        ("--emit w", "ia"),
        ("--emit eam", "pcf"),
    ];
    for (extension, program) in PLUS_TWO {
        let workspace = Workspace::with(&format!("p.{extension}"), program);
        for (command, languages) in commands {
            let (verb, rest) = command
                .split_at(command.find(' ').filter(|_| !command.starts_with('-')).unwrap_or(0));
            let (verb, rest) = if command == "check" { (command, "") } else { (verb, rest) };
            let finished = workspace.loopc(&format!("{verb} p.{extension} {rest}"));
            let applies = languages.split(' ').any(|language| language == *extension);
            let is_explained = finished.code == Some(2) && finished.errors.starts_with("error: ");
            assert!(
                if applies { finished.code == Some(0) } else { is_explained },
                "{command} on .{extension}: {finished}"
            );
        }
    }
}

#[test]
fn verify_has_a_row_for_each_engine_and_skips_what_is_missing() {
    let workspace = Workspace::with("p.pcf", "\\n. succ n");
    let mut command = workspace.command(crate::workspace::LOOPC);
    let finished = loopc_test_support::finish(
        command.args(["verify", "p.pcf", "5"]).env("PATH", workspace.path("")),
    );
    let rows: Vec<(&str, bool)> = finished
        .output
        .lines()
        .map(|row| (row.split(' ').next().unwrap(), row.ends_with(" 6")))
        .collect();
    let ran = ["fast", "natural", "steps", "t", "eam"].map(|engine| (engine, true));
    let skipped = ["rust", "ocaml", "csharp"].map(|engine| (engine, false));
    assert_eq!(rows, [&ran[..], &skipped].concat(), "{finished}");
    assert!(
        finished.code == Some(0) && finished.output.matches("skipped").count() == 3,
        "{finished}"
    );
}

#[test]
fn verify_ends_on_an_endless_program() {
    let finished =
        Workspace::with("e.while", "WHILE 1 DO x++ END").loopc("verify e.while --max-steps 1000");
    assert!(
        finished.code == Some(3) && finished.output.lines().all(|row| row.contains("skipped")),
        "{finished}"
    );
}

#[test]
fn mistakes_in_usage_get_advice() {
    let workspace = Workspace::with("p.txt", "x++");
    workspace.fails("run p.txt", 2, "loopw, loop, while, imp, ia, pcf, t, eam or goto");
    workspace.prints("run p.txt --lang LOOP", "x = 1\n");
    workspace.fails("p.txt", 2, "loopc run p.txt");
    workspace.fails("p.txt 3", 2, "loopc run FILE");
    workspace.fails("p.txt --emit t x=3", 2, "--set NAME=N");
    workspace.fails("run p.txt --emit t", 2, "--emit takes no command");
    workspace.fails("chekc", 2, "did you mean `check`?");
    workspace.fails("run p.txt --lang loop --entry f", 2, "no function `f`");
    workspace.fails("--emit t p.txt --lang loop --lib", 2, "--lib does not apply");
    workspace.fails("run p.txt --lang loop --int word", 2, "--int word does not apply");
}

#[test]
fn help_has_examples_and_completions_know_the_choices() {
    let workspace = Workspace::with("unused", "");
    for command in
        ["", "run", "build", "check", "verify", "trace", "analyze", "cost", "completions"]
    {
        assert!(
            workspace.loopc(&format!("{command} --help")).output.contains("\n  loopc "),
            "{command}"
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        let script = workspace.loopc(&format!("completions {shell}")).output;
        assert!(script.contains("lockstep") && script.contains("csharp"), "{shell}");
    }
}

#[test]
fn no_jit_gives_the_same_result_and_is_only_for_fast() {
    let workspace =
        Workspace::with("p.while", "for i := 1 to x1 do x := (x * x + i) % 1000003 end");
    let expected = (1..=50_000_u64).fold(0, |x, i| (x * x + i) % 1_000_003);
    for option in ["", " --no-jit"] {
        workspace
            .prints(&format!("run p.while 50000 --out x{option}"), &format!("x = {expected}\n"));
    }
    workspace.fails("run p.while 5 --no-jit --via natural", 2, "--no-jit does not apply");
}
