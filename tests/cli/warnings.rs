//! Warnings, and `--deny-warnings`.

use crate::workspace::Workspace;

const TYPO: &str = "count := x1; x0 := cuont + 1";

#[test]
fn a_warning_leaves_the_result_and_the_exit_code_alone() {
    let finished = Workspace::with("p.loop", TYPO).loopc("run p.loop 3 --out x0");
    assert_eq!((finished.code, &*finished.output), (Some(0), "x0 = 1\n"));
    assert_eq!(finished.errors.matches("warning:").count(), 1, "{finished}");
}

#[test]
fn a_denied_warning_stops_every_command_before_it_does_anything() {
    let workspace = Workspace::with("p.loop", TYPO);
    for command in [
        "check p.loop",
        "run p.loop 3",
        "trace p.loop 3",
        "verify p.loop 3",
        "analyze p.loop",
        "cost p.loop 1..3",
        "build p.loop -o built",
        "--emit t p.loop -o p.t",
    ] {
        workspace.fails(&format!("{command} --deny-warnings"), 1, "`cuont`");
        workspace.fails(&format!("--deny-warnings {command}"), 1, "1 warning");
    }
    assert_eq!(workspace.file_count(), 1);
}

#[test]
fn a_name_that_gets_an_input_is_no_typo() {
    let workspace = Workspace::with("p.loop", TYPO);
    workspace.prints("run p.loop 3 cuont=4 --out x0 --deny-warnings", "x0 = 5\n");
    workspace.prints("check p.loop --in x1,cuont --deny-warnings", "");
    let finished = workspace.loopc("cost p.loop 3 cuont=1..2 --deny-warnings");
    assert_eq!(finished.code, Some(0), "{finished}");
}
