//! No comment of a golden program or an example is lost or doubled.

use std::fs;
use std::path::{Path, PathBuf};

use loopc_frontend::{Comments, Lowering, Program, Reading, check};
use loopc_memory::with_stack;
use loopc_syntax::{Kind, Language, Source, parse};
use loopc_systemt::{Term, pure};

use crate::outline::lines_of;

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    let Ok(items) = fs::read_dir(&path) else { return vec![path] };
    items.flat_map(|item| files_under(item.unwrap().path())).collect()
}

/// Each program that is accepted, with a numbered comment after every `step`th of its tokens.
fn programs(step: usize, reading: &Reading) -> Vec<Program> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let paths = ["examples", "tests/golden/programs"].map(|it| files_under(root.join(it))).concat();
    let programs = paths.iter().filter_map(|path| {
        let language = Language::of_path(path).filter(|it| *it != Language::Machine)?;
        let name = path.to_str().unwrap();
        let source = Source::from_bytes(name, &fs::read(path).unwrap());
        let depth = check(&source, reading).ok()?.depth;
        let mut text = String::new();
        with_stack(depth, || {
            let tree = parse(&source, language.grammar());
            for (index, token) in tree.root().tokens().enumerate() {
                text.push_str(token.text());
                if token.kind() == Kind::Space && index % step == step - 1 {
                    text.push_str(&format!("/* mark{index}kram */ "));
                }
            }
            Ok::<_, loopc_frontend::Error>(())
        })
        .unwrap();
        check(&Source::new(name, &text), reading).ok()
    });
    let programs: Vec<Program> = programs.collect();
    assert!(programs.len() > 150, "only {} programs", programs.len());
    programs
}

/// Only letters and digits, so that markers and margins make no difference.
fn letters(text: &str) -> String {
    text.chars().filter(|next| next.is_alphanumeric()).collect()
}

fn assert_each_comment_once(program: &Program, core: &loopc_systemt::Program) {
    let (name, outline) = (program.source.name(), lines_of(core).concat());
    let outline = letters(&outline);
    let tree = parse(&program.source, program.language.grammar());
    let is_comment = |kind| matches!(kind, Kind::LineComment | Kind::BlockComment);
    for comment in tree.root().tokens().filter(|token| is_comment(token.kind())) {
        let words = letters(comment.text());
        assert!(outline.contains(&words), "{name} loses {}", comment.text());
        let is_doubled = words.starts_with("mark") && outline.matches(&words).count() > 1;
        assert!(!is_doubled, "{name} doubles {}", comment.text());
    }
}

fn core_of(program: &Program, comments: Comments) -> loopc_systemt::Program {
    let lowering =
        Lowering { comments, is_library: comments == Comments::Statements, ..Lowering::default() };
    program.bounded_translation(&program.fixed, lowering).unwrap()
}

#[test]
fn every_comment_is_kept_once() {
    for program in [usize::MAX, 1, 7].into_iter().flat_map(|it| programs(it, &Reading::default())) {
        for comments in [Comments::All, Comments::Statements] {
            assert_each_comment_once(&program, &core_of(&program, comments));
        }
    }
}

#[test]
fn comments_survive_fuel_fixed_inputs_and_pure_t() {
    for mut program in programs(5, &Reading { fuel: Some(3), ..Reading::default() }) {
        let input = program.checked.frontend().signature().inputs.first();
        if input.is_some_and(|input| input.input_type == loopc_systemt::Type::Int) {
            program.fixed[0] = Some(1.into());
        }
        let core = core_of(&program, Comments::Statements);
        assert_each_comment_once(&program, &core);
        let lowering = Lowering { comments: Comments::All, ..Lowering::default() };
        let core = program.translation(&program.fixed, lowering).unwrap();
        if !core.contains(&|term| matches!(term, Term::Print(_))) {
            assert_each_comment_once(&program, &pure::purify(core, program.fuel).unwrap());
        }
    }
}

#[test]
fn the_default_translation_has_no_comment_among_its_bindings() {
    let is_commented = |term: &Term| matches!(term, Term::Let(bindings, _) if bindings.iter().any(|it| it.comment.is_some()));
    for program in programs(1, &Reading::default()) {
        let core = core_of(&program, Comments::Documentation);
        assert!(!core.contains(&is_commented), "{}", program.source.name());
    }
}
