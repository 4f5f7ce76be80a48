//! `check --types` and `--derivation`, against derivations worked out from the papers' figures.

use crate::workspace::{PLUS_TWO, Workspace};

/// The rules of a derivation, each with as many dots as it is deep.
fn rules(name: &str, text: &str) -> String {
    let finished = Workspace::with(name, text).loopc(&format!("check --derivation {name}"));
    assert_eq!(finished.code, Some(0), "{finished}");
    let nodes = finished.output.lines().map(|line| {
        let (node, rule) = (&line[7..], line.split_whitespace().nth(1).unwrap());
        ".".repeat((node.len() - node.trim_start().len()) / 2) + rule
    });
    nodes.collect::<Vec<_>>().join(" ")
}

#[test]
fn types_are_the_most_general_ones() {
    let cases = [
        (
            "a.pcf",
            r"let compose f g x = f (g x); let up = compose succ; up pred",
            "compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b\nup : ('a -> int) -> 'a -> int\n\
             main : int -> int\n",
        ),
        ("a.t", "let (a, swap) = (1, \\(x, y). (y, x));", "a : int\nswap : 'a * 'b -> 'b * 'a\n"),
        ("a.t", "let left p = π1 p; left (left ((1, 2), 3))", "left : 'a * 'b -> 'a\nmain : int\n"),
        ("a.t", "let left p = π1 p; left (1, 2, 3)", "left : int * int * int -> int\nmain : int\n"),
        (
            "a.t",
            "#recursor value-first\nlet r = \\b s. rec(1, b, s);",
            "r : 'a -> ('a -> int -> 'a) -> 'a\n",
        ),
        (
            "a.ia",
            "(define clear λv.λx.(begin (setref! v 0) x)) skip",
            "clear : int ref -> 'a -> 'a\nmain : comm\n",
        ),
        (
            "a.eam",
            "machine first = <[_, _], Load (0, 1); Call 0, []> machine two = 2 \
             machine main = first @ [two]",
            "first : 'a -> 'b -> 'a\ntwo : int\nmain : 'a -> int\n",
        ),
        (
            "a.loopw",
            "cst k = 1; proc p(out r: int) { proc q(in x: int; out y: int) { } } cst other = p;",
            "k : int\np : proc (out int)\np.q : proc (in int; out int)\nother : proc (out int)\n",
        ),
    ];
    for (name, text, expected) in cases {
        Workspace::with(name, text).prints(&format!("check --types {name}"), expected);
    }
}

#[test]
fn every_language_has_types_and_a_derivation() {
    for (extension, text) in PLUS_TWO {
        let workspace = Workspace::with(&format!("a.{extension}"), text);
        let finished = workspace.loopc(&format!("check --types --derivation a.{extension}"));
        let mut lines = finished.output.lines();
        let (_, its_type) = lines.next().unwrap().split_once(" : ").unwrap();
        assert!(lines.next().unwrap().ends_with(&format!(" : {its_type}")), "{finished}");
    }
}

#[test]
fn several_files_are_listed_under_their_names() {
    let workspace = Workspace::with("a.t", "1");
    workspace.write("b.ia", "skip");
    workspace.prints("check --types a.t b.ia", "a.t:\n  main : int\nb.ia:\n  main : comm\n");
    workspace.prints("check a.t b.ia", "");
}

#[test]
fn loop_omega_follows_figure_3_1() {
    let text = "proc (in f: proc (in int; out int); out r: int) {
        cst k = 2; var x: int; { dec(x); } for i := 1 to k { f(i; r); } }";
    let expected = "T.PROC .T.CST ..T.NUM ..T.VAR ...default ...T.SEQ-II ....T.COMM .....T.SEQ-II \
        ......T.DEC ......T.SEQ-I ....T.SEQ-II .....T.FOR ......T.ENV ......T.SEQ-II .......T.CALL \
        ........T.ENV ........T.ENV .......T.SEQ-I .....T.SEQ-I";
    assert_eq!(rules("a.loopw", text), expected);
}

#[test]
fn a_block_knows_only_the_variables_of_its_annotation() {
    let workspace = Workspace::with("a.loopw", "proc (out a: int, b: int) { loop 2 { inc(b); } }");
    let output = workspace.loopc("check --derivation a.loopw").output;
    assert!(output.contains("∅; a: int, b: int ⊢ 2 : int\n"), "{output}");
    assert!(output.contains("int; b: int ⊢ inc(b) : comm\n"), "{output}");
}

#[test]
fn system_t_follows_figure_2_2() {
    let expected = "ABS .REC ..IDENT ..TUPLE ...ZERO ...SUCC ....ZERO ..ABS ...ABS ....APP \
        .....ABS ......IDENT .....IDENT";
    assert_eq!(rules("a.t", r"\n. rec(n, (0, S(0)), \i p. (\q. q) p)"), expected);
}

#[test]
fn pcf_follows_figure_2() {
    let expected = "→_E .Y ..→_I ...→_I ....ifz .....ax .....0 .....- ......ax .+ ..0";
    assert_eq!(rules("a.pcf", r"fix (\f n. ifz(n, 0, pred n)) (succ 0)"), expected);
    // The second value has a substitution of its own, which is the rule's ρ.
    let expected = "→_I .σ ..σ ...σ_0 ...σ_0 ...0 ..σ ...σ_0 ...σ_0 ...0 ..ax .ax";
    assert_eq!(rules("a.pcf", r"\x. b <a <- 0, b <- c <c <- 0>>"), expected);
}

#[test]
fn algol_follows_figure_1() {
    let expected = "lambda .new ..variable ..begin ...skip ...begin ....setref! .....variable \
        .....numeral ....application .....application ......operator ......deref .......variable \
        .....numeral";
    assert_eq!(rules("a.ia", "λn.new(x, n).(begin skip (setref! x 1) (* (deref x) 2))"), expected);
}

#[test]
fn machines_follow_figure_4() {
    let text = "machine up = <[_], Load 0; 0 <- Succ(0); Call 0, []>
        machine main = <[_, Y0], Load 0; Call 0, [up, 5]>";
    let expected = "definition .R_∅ ..R_() ...load_∅ ....succ .....call \
        definition .R_T ..R_∅ ...R_() ....load_T .....call ......nat .....defined ..fix_0";
    assert_eq!(rules("a.eam", text), expected);
}

#[test]
fn a_deep_or_long_program_has_short_lines() {
    let cases = [
        ("a.ia", "(+ 1 ".repeat(999) + "0" + &")".repeat(999), 4 * 999 + 1),
        ("a.pcf", r"\x. ".repeat(990) + "0", 991),
        ("a.t", "1".to_owned() + &" + 1".repeat(5_000), 10_001),
        ("a.loopw", format!("proc (out r: int) {}{}", "{".repeat(991), "}".repeat(991)), 2_972),
    ];
    for (name, text, nodes) in cases {
        let finished = Workspace::with(name, text).loopc(&format!("check --derivation {name}"));
        assert_eq!((finished.code, finished.output.lines().count()), (Some(0), nodes), "{name}");
        assert!(finished.output.lines().all(|line| line.chars().count() < 500), "{name}");
    }
}

#[test]
fn a_definition_is_copied_for_each_type_and_not_for_each_use() {
    let links = (1..100).map(|n| format!("let d{n} x = d{0} (d{0} x);\n", n - 1));
    let text = format!("let d0 x = x;\n{}d99 succ (d99 3)", links.collect::<String>());
    assert_eq!(rules("a.pcf", &text).matches("definition").count(), 200);
}

#[test]
fn too_many_copies_are_refused_at_a_use() {
    let padding = " ".repeat(10_000);
    let link =
        |n| format!("(define d{n} λx.(+ (d{0} λy.x){padding}(d{0} λy.λz.(begin y x))))\n", n - 1);
    let text = format!("(define d0 λx.0)\n{}(d30 1)", (1..=30).map(link).collect::<String>());
    let workspace = Workspace::with("a.ia", text);
    workspace.fails("check a.ia", 1, "the copies of the definitions exceed the limit of 16 MiB");
    workspace.fails("check a.ia", 1, "a.ia:");
}

#[test]
fn a_definition_with_one_type_keeps_it_as_the_entry() {
    let workspace = Workspace::with("a.t", "let same x = x; same (1, 2)");
    workspace.prints("run a.t 3 4 --entry same", "(3, 4)\n");
}

#[test]
fn omega_is_told_from_spent_fuel() {
    let workspace = Workspace::with("a.ia", "(rec λdown.λn.(if0 n Ω (down (- n 1))))");
    workspace.prints("--emit t a.ia --fuel 3 -o a.t", "");
    for engine in ["fast", "natural", "steps", "cek", "t"] {
        workspace.fails(&format!("run a.ia 2 --via {engine}"), 3, "the program diverges");
        workspace.fails(&format!("run a.ia 2 --via {engine} --fuel 3"), 3, "the program diverges");
        workspace.fails(&format!("run a.ia 3 --via {engine} --fuel 3"), 3, "a larger --fuel");
    }
    workspace.fails("run a.t 2 --via natural", 3, "the program diverges");
    workspace.fails("run a.t 3 --via natural", 3, "a larger --fuel");
}
