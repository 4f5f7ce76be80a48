//! Files, pipes, colour and signals.

use crate::workspace::{LOOPC, Workspace};

const COUNT: &str = "x0 := x1 + 1";

#[test]
fn output_is_replaced_only_on_success_and_is_never_the_source() {
    let workspace = Workspace::with("a.loop", COUNT);
    workspace.write("bad.loop", "x0 :=");
    workspace.write("out.rs", "old");
    workspace.fails("--emit rust bad.loop -o out.rs", 1, "bad.loop:1:");
    assert_eq!(workspace.read("out.rs"), "old");
    workspace.prints("--emit rust a.loop -o out.rs", "");
    assert!(workspace.read("out.rs").contains("fn main"));

    workspace.fails("--emit t a.loop -o ./a.loop", 2, "source file");
    workspace.fails("build a.loop -o a.loop", 2, "source file");
    workspace.fails("--emit t a.loop -o no/such/folder.t", 2, "cannot write no/such/folder.t");
    assert_eq!((workspace.read("a.loop").as_str(), workspace.file_count()), (COUNT, 3));
}

#[test]
fn a_project_replaces_only_its_own_files() {
    let workspace = Workspace::with("a.loop", COUNT);
    for target in ["rust", "ocaml", "csharp"] {
        workspace.prints(&format!("--emit {target} a.loop --project {target}"), "");
        workspace.prints(&format!("--emit {target} a.loop --project {target} --int word"), "");
    }
    workspace.write("Cargo.toml", "[package]");
    workspace.fails("--emit rust a.loop --project .", 2, "loopc did not write it");
    assert_eq!(workspace.read("Cargo.toml"), "[package]");
}

#[test]
fn csharp_has_a_second_copy_only_for_loops_and_builds_no_stale_one() {
    let workspace = Workspace::with("words.while", "WHILE x1 > 1 DO x1 := x1 / 2 END");
    let file = workspace.loopc("--emit csharp words.while").output;
    let classes: Vec<_> = file.lines().filter_map(|it| it.strip_prefix("static class ")).collect();
    assert_eq!(classes, ["Exact", "Program", "Words"]);
    workspace.prints("--emit csharp words.while --project p", "");
    assert!(workspace.read("p/Words.cs").contains("class Exact"));
    assert!(workspace.read("p/Words.Words.cs").contains("class Words"));
    assert!(!workspace.read("p/Words.csproj").contains("Words.Words.cs"));

    workspace.write("words.while", "x0 := x1 + 1");
    workspace.prints("--emit csharp words.while --project p", "");
    assert!(workspace.read("p/Words.csproj").contains("Words.Words.cs\" />"));
}

#[test]
fn check_reports_every_file_and_the_worst_code() {
    let workspace = Workspace::with("a.loop", COUNT);
    workspace.write("b.loop", "x0 :=");
    workspace.write("c.t", "(");
    workspace.prints("check a.loop a.loop", "");
    workspace.fails("check b.loop a.loop c.t", 1, "b.loop:1:");
    workspace.fails("check b.loop a.loop c.t", 1, "c.t:1:");
    workspace.fails("check b.loop none.loop", 2, "cannot read none.loop");
}

#[test]
fn colour_is_for_terminals_or_on_request() {
    let workspace = Workspace::with("b.loop", "x0 :=");
    assert!(!workspace.loopc("check b.loop").errors.contains('\x1b'));
    assert!(workspace.loopc("check b.loop --color always").errors.contains('\x1b'));
}

#[cfg(unix)]
#[test]
fn standard_input_and_a_closed_pipe() {
    let workspace = Workspace::with("big.loop", "x := 1; LOOP 1000000 DO x := x + x END");
    assert_eq!(
        workspace.shell("echo 'x0 := x1 * 2' | loopc run - 21 --lang loop --out x0").output,
        "x0 = 42\n"
    );
    assert!(workspace.shell("echo x++ | loopc run -").errors.contains("loopw, loop, while, imp"));
    let piped = workspace.shell("{ loopc run big.loop; echo $? > code; } | head -c 5");
    assert_eq!((&*piped.output, &*piped.errors, &*workspace.read("code")), ("x = 9", "", "0\n"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_an_endless_run() {
    use std::io::{BufRead, BufReader, Read};
    use std::process::Stdio;

    // The warning shows that the program has been read, and so that the handler is in place.
    let endless =
        "proc (out r: int) { loop 100000000000000000000 { r := (r * r + 3) % 7; } var v; }";
    let workspace = Workspace::with("e.loopw", endless);
    for engine in ["fast", "natural"] {
        let mut command = workspace.command(LOOPC);
        let mut child = command
            .args(["run", "e.loopw", "--via", engine])
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut errors, mut text) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        errors.read_line(&mut text).unwrap();
        workspace.shell(&format!("kill -INT {}", child.id()));
        errors.read_to_string(&mut text).unwrap();
        assert!(
            child.wait().unwrap().code() == Some(130) && text.ends_with("interrupted\n"),
            "{text}"
        );
    }
}
