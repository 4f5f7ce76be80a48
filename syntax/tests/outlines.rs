//! The shape of each language's tree, for a text with a comment and a mistake.

use loopc_syntax::{Language, Source, parse};

const TEXTS: &[(Language, &str)] = &[
    (
        Language::LoopOmega,
        "/// Adds.\nproc add(in a: int; out r: int) {\n  r := a + ;\n  loop a { inc(r); }_r // Done.\n}",
    ),
    (Language::While, "# Halves.\nWHILE x1 > 1 DO\n  x1 -= 2; x0 := * 1\nEND\nreturn x0"),
    (Language::Algol, "; Counts.\n(define one 1)\n(new (x -1) (begin (deref) (+ one (deref x))))"),
    (Language::Pcf, "let two = (succ 1;\n/* Twice. */ \\f x. f (f x) <y <- 0>"),
    (Language::SystemT, "#signed\nlet rec f (a, b): int = a * b + ;\nrec(1, -2, \\i s. S(s))"),
    (
        Language::Machine,
        "// One more.\nmachine main = <[_], Load 0; 0 <- Suc(0); Call 0, []> @ [1]",
    ),
];

#[test]
fn outlines() {
    for &(language, text) in TEXTS {
        let tree = parse(&Source::new("test", text), language.grammar());
        let titles: Vec<&str> = tree.errors().iter().map(|error| error.title()).collect();
        let outline = format!("{text}\n\n{:?}\n{}", tree.root(), titles.join("\n"));
        insta::assert_snapshot!(language.name(), outline);
    }
}
