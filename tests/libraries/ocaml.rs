//! What only OCaml's output has to get right.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use loopc_test_support::{Compiler, Trial, succeed, trial};

use crate::project::Project;
use crate::{build, hosting};

/// What the lexer or odoc would act on.
#[rustfmt::skip]
const HOSTILE: &[&str] = &[
    "(*", "*)", "(", "*", ")", "\"", "\"", "'", "'\"'", "\\", "\\\"", "\\u{110000}", "\\999", "{", "}",
    "{|", "|}", "{id|", "{%a b|", "{é|", "|", "[", "]", "{[", "]}", "{v", "v}", "{!a}", "@", "@param",
    "-", "+", "- ", "+ ", "```", "~~~", "`", "#", "# 1", " ", " ", "    ", "\t", "\u{1}", "\u{c}",
    "\u{7f}", "\u{a0}", "a", "é", "\n", "\n", "\n", "\n\n", "\n- ", "\n\n    ", "\n```\n",
];

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, fn(Compiler)); 5] = [
        ("no_negative_number_gets_in", no_negative_number_gets_in),
        ("comments_stay_text", comments_stay_text),
        ("a_library_may_have_any_name", a_library_may_have_any_name),
        ("a_project_replaces_another", a_project_replaces_another),
        ("a_cut_body_keeps_its_variables", a_cut_body_keeps_its_variables),
    ];
    let trials_on = |compiler: Compiler| {
        tests.map(|(name, test)| {
            let name = format!("{}::{name}", compiler.label());
            trial(name, build::needs(compiler), move || test(compiler))
        })
    };
    [Compiler::OCaml, Compiler::OCaml5].into_iter().flat_map(trials_on).collect()
}

fn project_of(compiler: Compiler, file_name: &str, text: &str, options: &str) -> Project {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join(file_name);
    fs::write(&source, text).unwrap();
    Project::emit(compiler, source.to_str().unwrap(), options)
}

fn no_negative_number_gets_in(compiler: Compiler) {
    for (level, more, count) in [("", "", 5), ("-O0", include_str!("ocaml/nested.ml"), 8)] {
        let options = format!("--lib --int word {level}");
        let project = Project::emit(compiler, "ocaml/orders.t", &options);
        let host = include_str!("ocaml/orders.ml").to_owned() + more;
        assert_eq!(hosting::run(&project, "orders", &host), "refused ".repeat(count));
    }
}

fn comments_stay_text(compiler: Compiler) {
    let mut random = fastrand::Rng::with_seed(0);
    let mut comment = |marker: &str, word: String| {
        let text: String =
            (0..random.usize(..30)).map(|_| *random.choice(HOSTILE).unwrap()).collect();
        let lines = text.lines().chain([word.as_str()]);
        lines.map(|line| format!("{marker} {line}\n")).collect::<String>()
    };
    let mut text = String::new();
    for index in 0..400 {
        text += &comment("///", format!("above{index}."));
        let inside = comment("//", format!("inside{index}."));
        _ = writeln!(text, "proc p{index}(out r: int) {{\n{inside}r := {index}; }}");
    }
    let project = project_of(compiler, "hostile.loopw", &text, "--lib -O0 --int word");
    build::check_library(&project);
    let code = fs::read_to_string(project.path("hostile.ml")).unwrap();
    assert!(code.contains("above399.") && code.contains("inside399."));
    // A string that one comment opened and another closed would swallow the functions between.
    let calls: String = (0..400).map(|index| format!(" + Hostile.p{index} ()")).collect();
    let host = format!("let () = print_int (0{calls})");
    assert_eq!(hosting::run(&project, "hostile", &host), "79800");
}

fn a_library_may_have_any_name(compiler: Compiler) {
    // Its argument is shared, which takes the standard module `Lazy`.
    let text = r"\n. (fix (\f k x. ifz k then x * x else f (pred k) (x + x))) n (n + 1)";
    for module in ["Runtime", "Lazy", "Program"] {
        let stem = module.to_lowercase();
        let project = project_of(compiler, &format!("{stem}.pcf"), text, "--lib -O0 --int word");
        let host = format!(
            "let () = print_int ({module}.main 2)
             let () = try ignore {module}.Runtime.(max_int + 1) with {module}.Limit _ -> print_int 0"
        );
        assert_eq!(hosting::run(&project, &stem, &host), "1440");
    }
}

fn a_project_replaces_another(compiler: Compiler) {
    let project = Project::emit(compiler, "cases/prose.loopw", "");
    project.write("same.t", r"\n. n");
    for options in [&["--lib"][..], &[]] {
        let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
        project
            .run(loopc.args("--emit ocaml same.t --int word --project .".split(' ')).args(options));
        project.run_line("dune build --root .");
    }
    assert_eq!(build::run_executable(&project, "7"), "7\n");
}

fn a_cut_body_keeps_its_variables(compiler: Compiler) {
    let mut random = fastrand::Rng::with_seed(0);
    let mut text = String::from("proc main(in n: int; out x: int) {\n");
    (0..20).for_each(|index| _ = writeln!(text, "var v{index} := n + {index};"));
    text += "cst f = proc (in a: int; out b: int) { b := a + n; };\n";
    for ending in ["loop n {", "}"] {
        for _ in 0..150 {
            let [a, b, c] = [(); 3].map(|()| random.usize(..20));
            _ = writeln!(text, "v{a} := (v{b} * v{c} + x) % 1009; f(v{c}; v{b});");
        }
        text += ending;
    }
    (0..20).for_each(|index| _ = writeln!(text, "x := x * 3 + v{index};"));
    text += "}";
    let project = project_of(compiler, "long.loopw", &text, "-O0 --int word");
    assert!(fs::read_to_string(project.path("program.ml")).unwrap().matches("apart").count() > 3);
    project.write("long.loopw", &text);
    let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
    let expected = succeed(loopc.arg("run").arg(project.path("long.loopw")).arg("2"));
    assert_eq!(build::run_executable(&project, "2"), expected);
}
