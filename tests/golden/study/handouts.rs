//! What a reader gets: short files, lines that fit a page, and instructions that work.

use std::fs;

use loopc::{EmitOptions, Language, Options, Target};
use loopc_test_support::{Tool, Trial, succeed, trial};

use crate::case::Case;
use crate::snapshots::assert_snapshot;

const TARGETS: [Target; 3] = [Target::Rust, Target::OCaml, Target::CSharp];
const ADD: &str = "examples/loopw/add.loopw";
const ACKERMANN: &str = "examples/loopw/ackermann.loopw";
const SHOWN: [&str; 5] =
    [ADD, ACKERMANN, "loop/euclid.while", "algol/jensen.ia", "pcf/factorial.pcf"];

pub fn trials(cases: &'static [Case]) -> Vec<Trial> {
    let case = |name| cases.iter().find(|case| case.name == name).unwrap();
    let mut trials = Vec::new();
    for target in TARGETS {
        for shown in SHOWN.map(case) {
            let name = format!("{}.{target}", shown.name);
            trials.push(trial(format!("snapshot::study::{name}"), &[], move || {
                assert_snapshot("study", &name, shown, &study(shown, target, false));
            }));
        }
        let limits = [(case(ADD), 30), (case(ACKERMANN), 60)];
        trials.push(trial(format!("study::length::{target}"), &[], move || {
            for (case, limit) in limits {
                let code = study(case, target, false);
                assert!(code.lines().count() <= limit, "over {limit} lines:\n{code}");
            }
        }));
    }
    trials.push(trial("study::width", &[], move || {
        let is_shown =
            |case: &&Case| case.name.starts_with("examples") && case.language != Language::Machine;
        for case in cases.iter().filter(is_shown) {
            let code = study(case, Target::Rust, false);
            assert_eq!(code.lines().find(|line| line.chars().count() > 100), None, "{}", case.name);
        }
    }));
    for (label, tool) in [("ocaml", Tool::OCaml), ("ocaml5", Tool::OCaml5)] {
        let ackermann = case(ACKERMANN);
        trials.push(trial(format!("{label}::study::toplevel"), &[tool, Tool::Shell], move || {
            let exact = toplevel(tool, ackermann, false, "ackermann (Z.of_int 2) (Z.of_int 3);;");
            assert!(exact.contains("- : Z.t = 9"), "{exact}");
            let words = toplevel(tool, ackermann, true, "ackermann 2 3;;");
            assert!(words.contains("- : int = 9"), "{words}");
            let again =
                "let ( + ) = ( - ) and ( > ) = ( < );;\n#use \"ackermann.ml\";;\nackermann 2 4;;";
            let words = toplevel(tool, ackermann, true, again);
            assert!(words.contains("- : int = 11"), "{words}");
        }));
    }
    trials
}

fn study(case: &Case, target: Target, has_words: bool) -> String {
    let program = loopc::check(&case.source, &Options::new()).unwrap();
    program.emit(target, &EmitOptions::new().study(true).machine_words(has_words)).unwrap()
}

/// Starts the toplevel and types what the first comment shows, and then a phrase.
fn toplevel(tool: Tool, case: &Case, has_words: bool, phrase: &str) -> String {
    let (code, folder) = (study(case, Target::OCaml, has_words), tempfile::tempdir().unwrap());
    let comment: Vec<&str> = code.split("*)").next().unwrap().lines().map(str::trim).collect();
    let command = comment.iter().find(|line| line.starts_with("ocaml")).unwrap();
    assert_eq!(command.contains("zarith"), !has_words);
    let typed = comment.iter().filter(|line| line.starts_with('#')).chain([&phrase]);
    fs::write(folder.path().join("typed"), String::from_iter(typed.map(|it| format!("{it}\n"))))
        .unwrap();
    fs::write(folder.path().join("ackermann.ml"), &code).unwrap();
    let script = format!("{command} < typed 2>&1");
    let session = succeed(tool.command("sh").args(["-c", &script]).current_dir(&folder));
    assert!(!session.contains("Error") && !session.contains("Warning"), "{session}");
    session
}
