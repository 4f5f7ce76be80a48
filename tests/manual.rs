//! Runs every command in a `console` block of the README and the docs, and compares what it prints.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use loopc_test_support::{Tool, finish, run_trials, succeed, trial};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// A line of expected output that stands for any lines.
const ANY_LINES: &str = "…";

struct Example {
    line: usize,
    command: String,
    expected: Vec<String>,
}

fn main() -> ExitCode {
    let docs = fs::read_dir(Path::new(ROOT).join("docs")).into_iter().flatten();
    let mut pages: Vec<PathBuf> = docs.map(|page| page.unwrap().path()).collect();
    pages.push(Path::new(ROOT).join("README.md"));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|end| end == "md"));
    pages.sort();
    let mut trials = Vec::new();
    for page in pages {
        let examples = examples_in(&fs::read_to_string(&page).unwrap());
        if !examples.is_empty() {
            let name = page.strip_prefix(ROOT).unwrap().display().to_string();
            trials.push(trial(name, &needs(&examples), move || check(&examples)));
        }
    }
    run_trials(trials)
}

fn examples_in(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((fence, _)) = lines.find(|(text, _)| text.trim() == "```console") {
        let indent = &fence[..fence.len() - fence.trim_start().len()];
        let first = examples.len();
        for (text, line) in lines.by_ref().take_while(|(text, _)| text.trim() != "```") {
            let text = text.strip_prefix(indent).unwrap_or(text);
            if let Some(command) = text.strip_prefix("$ ") {
                examples.push(Example { line, command: command.to_owned(), expected: Vec::new() });
            } else if let Some(example) = examples[first..].last_mut() {
                // The shell's second prompt, as in a here-document.
                match text.strip_prefix("> ").filter(|_| example.expected.is_empty()) {
                    Some(more) => example.command += &format!("\n{more}"),
                    None => example.expected.push(text.to_owned()),
                }
            } else {
                panic!("line {line}: a console block must start with a command");
            }
        }
    }
    examples
}

fn needs(examples: &[Example]) -> Vec<Tool> {
    let mut needs = vec![Tool::Shell];
    for (words, tool) in [
        (&["--via ocaml", "ocamlfind ", "loopc verify"][..], Tool::OCaml),
        (&["--via csharp", "mcs ", "loopc verify"], Tool::Mono),
        (&["dune "], Tool::Dune),
    ] {
        let is_used = |example: &Example| words.iter().any(|word| example.command.contains(word));
        needs.extend(examples.iter().any(is_used).then_some(tool));
    }
    needs
}

/// A page's commands share a folder, so that one can use a file that an earlier one wrote.
fn check(examples: &[Example]) {
    let folder = tempfile::tempdir().unwrap();
    let copied = ["examples", "tests"].map(|name| Path::new(ROOT).join(name));
    succeed(Command::new("cp").arg("-R").args(copied).arg(folder.path()));
    let ours = Path::new(env!("CARGO_BIN_EXE_loopc")).parent().unwrap().to_owned();
    let others = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([ours].into_iter().chain(env::split_paths(&others))).unwrap();
    let mut faults = String::new();
    for Example { line, command, expected } in examples {
        let mut shell = Command::new("sh");
        shell.args(["-c", command]).current_dir(folder.path()).env("PATH", &path);
        let finished =
            finish(shell.env("LOOPC_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache")));
        // A command that fails must show why: by `2>&1`, or by printing results first.
        let is_shown = finished.code == Some(0) || !finished.output.is_empty();
        if !is_shown || !matches(expected, &finished.output.lines().collect::<Vec<_>>()) {
            faults += &format!("\nline {line}: $ {command}\n  gave {finished}");
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

fn matches(expected: &[String], lines: &[&str]) -> bool {
    match expected {
        [] => lines.is_empty(),
        [first, rest @ ..] if first.trim() == ANY_LINES => {
            (0..=lines.len()).any(|skipped| matches(rest, &lines[skipped..]))
        }
        [first, rest @ ..] => {
            lines.first().is_some_and(|line| line.trim_end() == first.trim_end())
                && matches(rest, &lines[1..])
        }
    }
}
