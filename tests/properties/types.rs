//! Derivations obey their rules, and a definition means what its text would mean at each use.

use std::ops::ControlFlow;

use loopc::{Engine, Options, Program, RunOptions, Source};
use loopc_generators::{Sample, algol, functions, loop_while, loopw, pcf, t_text};

struct Node {
    rule: String,
    depth: usize,
    /// None if it was cut short, or the judgement has none.
    its_type: Option<String>,
}

fn check(extension: &str, text: &str, is_signed: bool) -> Program {
    let source = Source::new(&format!("sample.{extension}"), text);
    loopc::check(&source, &Options::new().signed(is_signed))
        .unwrap_or_else(|error| panic!("{error}"))
}

fn derivation(program: &Program) -> Vec<Node> {
    let mut nodes = Vec::new();
    let outcome = program.derivation(|step| {
        let its_type = step.focus().rsplit_once(" : ").map(|(_, its_type)| its_type.to_owned());
        let its_type = its_type.filter(|its_type| !its_type.contains('…'));
        nodes.push(Node { rule: step.rule().into(), depth: step.depth(), its_type });
        ControlFlow::Continue(())
    });
    outcome.unwrap();
    nodes
}

fn arrow(from: &str, to: &str) -> String {
    let mut depth = 0;
    let is_function = from.chars().any(|next| {
        depth += i32::from(next == '(') - i32::from(next == ')');
        next == '>' && depth == 0
    });
    if is_function { format!("({from}) -> {to}") } else { format!("{from} -> {to}") }
}

/// The papers' rules, as far as types go. None for a rule that is not listed.
fn obeys(rule: &str, premises: &[&str], whole: &str) -> Option<bool> {
    let endomorphism = arrow(whole, whole);
    Some(match rule {
        "APP" | "→_E" | "application" => {
            matches!(premises, [function, argument] if *function == arrow(argument, whole))
        }
        "ABS" | "→_I" | "lambda" => {
            matches!(premises, [body] if whole.ends_with(&format!(" -> {body}")))
        }
        "Y" | "rec" | "fix" => premises == [&endomorphism],
        "REC" => premises == ["int", whole, &arrow("int", &endomorphism)],
        "ifz" | "if0" | "if" => premises == ["int", whole, whole],
        "SUCC" | "PRED" | "+" | "-" => premises == ["int"] && whole == "int",
        "begin" => premises == ["comm", whole],
        "deref" => premises == ["int ref"] && whole == "int",
        "setref!" => premises == ["int ref", "int"] && whole == "comm",
        "definition" | "recursion" => premises == [whole],
        "print" => premises.iter().all(|premise| *premise == "int") && whole == "comm",
        "let" | "T.CST" | "T.VAR" => matches!(premises, [_, rest] if *rest == whole),
        "T.SEQ-II" => premises == ["comm", "seq"] && whole == "seq",
        "T.FOR" => premises == ["int", "seq"] && whole == "comm",
        "T.COMM" | "T.PROC" => premises == ["seq"],
        "IDENT" | "ax" | "variable" | "defined" | "T.ENV" | "T.SEQ-I" => premises.is_empty(),
        _ => return None,
    })
}

#[test]
fn each_node_follows_from_its_premises() {
    let generators: [fn(u64) -> Sample; 6] = [
        algol::generate,
        pcf::generate,
        t_text::generate,
        loopw::generate,
        loop_while::generate,
        functions::generate,
    ];
    for generate in generators {
        let mut verified = 0;
        for sample in (0..40).map(generate) {
            let nodes = derivation(&check(sample.extension, &sample.text, sample.is_signed));
            for (position, node) in nodes.iter().enumerate() {
                let above = nodes[position + 1..].iter().take_while(|it| it.depth > node.depth);
                let premises = above.filter(|it| it.depth == node.depth + 1);
                let premises: Option<Vec<&str>> =
                    premises.map(|it| it.its_type.as_deref()).collect();
                let (Some(premises), Some(whole)) = (premises, &node.its_type) else { continue };
                let verdict = obeys(&node.rule, &premises, whole);
                assert_ne!(verdict, Some(false), "node {}\n{}", position + 1, sample.text);
                verified += usize::from(verdict.is_some());
            }
        }
        assert!(verified > 500, "only {verified} nodes were verified");
    }
}

#[test]
fn the_last_root_has_the_type_of_the_program() {
    for sample in (0..40).flat_map(|seed| [algol::generate(seed), pcf::generate(seed)]) {
        let root = derivation(&check(sample.extension, &sample.text, false));
        let root = root.into_iter().rfind(|node| node.depth == 0).unwrap();
        assert_eq!(root.its_type, Some("int -> ".repeat(sample.runs[0].len()) + "int"));
    }
}

/// A term that adds `amount` if it is a function on numbers, and is that number if `order` is 0.
/// At order 2 it repeats a function so many times.
fn phrase(random: &mut fastrand::Rng, order: usize, depth: usize) -> (String, u64) {
    if depth == 0 {
        return [("1", 1), ("up", 1), ("twice", 2)].map(|(text, n)| (text.to_owned(), n))[order]
            .clone();
    }
    let ((inner, amount), any_order) = (phrase(random, order, depth - 1), random.usize(..3));
    match random.usize(..5) {
        0 => (format!("(same {inner})"), amount),
        1 => (format!("(first {inner} {})", phrase(random, any_order, depth - 1).0), amount),
        2 => (format!("(twice same {inner})"), amount),
        _ if order == 2 => (format!("(call same {inner})"), amount),
        _ => {
            let (function, by) = phrase(random, order + 1, depth - 1);
            (
                format!("(call {function} {inner})"),
                if order == 0 { by + amount } else { by * amount },
            )
        }
    }
}

#[test]
fn a_definition_can_be_used_at_any_of_its_types() {
    let definitions = [
        ("same", "λx.x"),
        ("first", "λx.λy.(same x)"),
        ("call", "λf.λx.(first (same f) x x)"),
        ("twice", "λf.λx.(call f (call f x))"),
    ];
    let written = |form: fn(&str, &str) -> String| definitions.map(|(x, m)| form(x, m)).concat();
    let lambda = written(|name, value| format!("let {name} = {value};\n")) + "let up = succ;\n";
    let algol = written(|name, value| format!("(define {name} {value})\n")) + "(define up (+ 1))\n";
    let compiled = [Engine::Rust, Engine::OCaml, Engine::CSharp];
    for seed in 0..30 {
        let (term, expected) = phrase(&mut fastrand::Rng::with_seed(seed), 0, 4);
        for (extension, prelude) in [("pcf", &lambda), ("t", &lambda), ("ia", &algol)] {
            let program = check(extension, &format!("{prelude}{term}"), false);
            for engine in program.engines().into_iter().filter(|engine| !compiled.contains(engine))
            {
                let results = program.run::<&str>(&[], &RunOptions::new().engine(engine)).unwrap();
                assert_eq!(results.to_string(), format!("{expected}\n"), "{engine}: {term}");
            }
        }
    }
}
