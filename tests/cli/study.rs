//! `--study` beside the other options.

use crate::workspace::{PLUS_TWO, Workspace};

const SUM: &str = "// the sum\nx0 := x1 + x2 // of both\n";

#[test]
fn it_is_for_one_file_of_a_compiled_target() {
    let workspace = Workspace::with("a.loop", SUM);
    workspace.fails("--emit t a.loop --study", 2, "--study");
    workspace.fails("--emit loopw a.loop --study", 2, "--study");
    workspace.fails("--emit rust a.loop --study --project out", 2, "--project");
    workspace.fails("run a.loop --study", 2, "--study");
    workspace.fails("build a.loop --study -o out", 2, "--study");
    assert_eq!(workspace.file_count(), 1);
}

#[test]
fn it_implies_no_optimiser_and_a_library() {
    let workspace = Workspace::with("a.loop", SUM);
    for target in ["rust", "ocaml", "csharp"] {
        let study = workspace.loopc(&format!("--emit {target} a.loop --study")).output;
        assert!(study.contains("x0 := x1 + x2"), "{study}");
        workspace.prints(&format!("--emit {target} a.loop --study -O0 --lib"), &study);
    }
}

#[test]
fn comments_stay_in_every_language_unless_the_code_is_optimised() {
    for (extension, text) in PLUS_TWO.iter().filter(|(extension, _)| *extension != "eam") {
        let name = format!("a.{extension}");
        let text = format!("// alpha\n{}// gamma\n", text.replacen('\n', " // beta\n", 1));
        let workspace = Workspace::with(&name, text);
        for target in ["rust", "ocaml", "csharp"] {
            let modes = [("", 0), ("-O0", 1), ("--study", 1), ("--study --pure --fuel 3", 1)];
            for (options, count) in modes {
                let emitted = workspace.loopc(&format!("--emit {target} {name} {options}"));
                let counts =
                    ["alpha", "beta", "gamma"].map(|it| emitted.output.matches(it).count());
                let found = (emitted.code, counts);
                assert_eq!(found, (Some(0), [count; 3]), "{target} {name} {options}: {emitted}");
            }
        }
    }
}
