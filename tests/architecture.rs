//! The direction of imports. Cargo refuses a circle among crates; this holds the rest.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each crate's folder, and the crates of the project that it may depend on.
const CRATES: &[(&str, &[&str])] = &[
    ("memory", &[]),
    ("runtime", &[]),
    ("syntax", &["memory"]),
    ("systemt", &["memory"]),
    ("frontend", &["memory", "syntax", "systemt"]),
    ("vm", &["memory", "systemt"]),
    ("backends", &["memory", "runtime", "systemt"]),
    ("semantics", &["frontend", "memory", "syntax", "systemt"]),
    ("textbook", &["frontend", "memory", "syntax", "systemt"]),
    (".", &["backends", "frontend", "memory", "semantics", "syntax", "systemt", "textbook", "vm"]),
    ("macros/loopw-macros", &["backends", "frontend", "memory", "syntax", "systemt"]),
    ("macros/loopw", &["memory", "runtime"]),
];

fn path(folder: &str, name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).join(name)
}

/// The text of the Rust files at or below a path, but for tests.
fn code(path: &Path) -> String {
    if path.ends_with("tests") || path.ends_with("tests.rs") {
        String::new()
    } else if path.is_dir() {
        fs::read_dir(path).unwrap().map(|entry| code(&entry.unwrap().path())).collect()
    } else if path.extension().is_some_and(|extension| extension == "rs") {
        fs::read_to_string(path).unwrap()
    } else {
        String::new()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|next: char| !next.is_alphanumeric() && next != '_').filter(|word| !word.is_empty())
}

/// For each module at the top of a crate, the others that it names after `crate::`.
fn imports(folder: &str) -> BTreeMap<String, BTreeSet<String>> {
    let root = fs::read_to_string(path(folder, "src/lib.rs")).unwrap();
    let mut modules = BTreeMap::new();
    for entry in fs::read_dir(path(folder, "src")).unwrap().map(Result::unwrap) {
        let name = entry.path().file_stem().unwrap().to_string_lossy().into_owned();
        modules.insert(name, code(&entry.path()));
    }
    // What the root exports counts as the module that it comes from.
    let mut homes: BTreeMap<&str, &str> = modules.keys().map(|name| (&**name, &**name)).collect();
    for export in root.split("\npub use ").skip(1) {
        let mut names = words(export.split(';').next().unwrap());
        let home = names.next().unwrap();
        homes.extend(names.filter(|_| modules.contains_key(home)).map(|name| (name, home)));
    }
    let of_module = |(name, text): (&String, &String)| {
        let named = text.split("crate::").skip(1).flat_map(|rest| match rest.starts_with('{') {
            true => words(rest.split('}').next().unwrap()).collect(),
            false => words(rest).take(1).collect::<Vec<_>>(),
        });
        let others = named.filter_map(|word| homes.get(word)).filter(|home| *home != name);
        (name.clone(), others.map(ToString::to_string).collect())
    };
    let without_comments = |text: &String| {
        text.lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect::<Vec<_>>()
            .join("\n")
    };
    modules.iter().map(|(name, text)| of_module((name, &without_comments(text)))).collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let mut edges = 0;
    for (folder, _) in CRATES {
        let mut left = imports(folder);
        edges += left.values().map(BTreeSet::len).sum::<usize>();
        while let Some((leaf, _)) =
            left.iter().find(|(_, imports)| imports.iter().all(|it| !left.contains_key(it)))
        {
            left.remove(&leaf.clone());
        }
        assert!(left.is_empty(), "in {folder}, these are on a circle or import one: {left:#?}");
    }
    assert!(edges > 100, "only {edges} imports were found");
}

#[test]
fn crates_depend_only_on_what_they_may_know() {
    for (folder, allowed) in CRATES {
        let manifest = fs::read_to_string(path(folder, "Cargo.toml")).unwrap();
        let section = manifest.split("\n[dependencies]").nth(1).unwrap_or_default();
        let lines = section.split("\n[").next().unwrap().lines();
        let used: Vec<&str> =
            lines.filter_map(|line| words(line.strip_prefix("loopc-")?).next()).collect();
        assert_eq!(used, *allowed, "{folder}");
    }
}

/// Every user of the macro builds these.
#[test]
fn the_macro_brings_at_most_fifteen_crates() {
    for target in ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"] {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["tree", "--frozen", "--package", "loopw", "--edges", "normal,build"]);
        cargo.args(["--prefix", "none", "--no-dedupe", "--target", target]);
        let finished = loopc_test_support::finish(cargo.current_dir(path("", "")));
        let crates: BTreeSet<&str> = finished.output.lines().collect();
        assert!(crates.iter().any(|name| name.starts_with("loopc-frontend ")), "{finished}");
        assert!(crates.len() <= 15, "{} on {target}: {crates:#?}", crates.len());
    }
}

#[test]
fn the_reference_interpreters_use_none_of_the_compilers_evaluation() {
    let text = code(&path("semantics", "src"));
    assert!(text.contains("arithmetic::apply("));
    for forbidden in ["optimise::", "flat::", "operator.apply("] {
        assert!(!text.contains(forbidden), "semantics has `{forbidden}`");
    }
}
