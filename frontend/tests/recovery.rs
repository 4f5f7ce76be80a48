//! Independent mistakes get one error each, in every language, whatever else is wrong in the file.

use loopc_frontend::{Reading, check};
use loopc_syntax::Source;

/// A kind of file. In its lines `§` stands for a number that no other line has.
struct Shape {
    extension: &'static str,
    start: &'static str,
    end: &'static str,
    right: &'static str,
    /// Each has one mistake, and its error points at its first line.
    wrong: &'static [&'static str],
}

#[rustfmt::skip]
const SHAPES: &[Shape] = &[
    Shape {
        extension: "loopw",
        start: "proc twice(in x: int; out y: int) { y := 2 * x; }\nproc main(in n: int; out r: int) {",
        end: "}",
        right: "  var v§ := n; loop v§ { twice(r; r); }",
        wrong: &[
            "  r = 1;", "  r := 1 + ;", "  r := (n + 1;", "  inc(r;", "  twice(r r);", "  r := 1 ¤ 2;",
            "  var v§ = 1; inc(v§);", "  vra w§ := 1; inc(w§);", "  for i := 0 to n {\n    inc(r);\n  }",
            "  while (n > 0) {\n    dec(r);\n  }", "  if n > { inc(r); } else { dec(r); }",
            "  proc p§(in a; out b: int) { b := a; }\n  p§(1; r);", "  r := 1 r := 2;", "  loop n { inc(r); }_{r,};",
            "  r := n < 2;", "  inc(missing§);", "  r := twice;", "  n := 1;", "  twice(r);",
        ],
    },
    Shape {
        extension: "loopw",
        start: "cst k = 1;",
        end: "proc main(out r: int) { r := k; }",
        right: "proc p§(out r: int) {\n  loop k { inc(r); }\n}",
        wrong: &[
            "proc p§(out r: int) {\n  loop k {\n    inc(r);\n}", "proc p§(in a: int) {\n  var b := a;\n}",
            "proc p§(out r: itn) { }", "cst c§ = ;", "prco p§(out r: int) { }",
            "cst c§ = missing§;",
        ],
    },
    Shape {
        extension: "while",
        start: "x0 := 1;",
        end: "x0 := x0 + 1",
        right: "WHILE x§ != 0 DO\n  x§ := x§ - 1; x0++\nEND;",
        wrong: &[
            "x0 := x1 + ;", "x0 := * 1;", "x0 := (x1 + 1;", "x0 := 1 x1 := 2;", "x0 := 2y;", "x0 := 1 $ 2;", "x0 1;",
            "WHILE x1 != DO\n  x1--; x0++\nEND;", "WHLE x1 != 0 DO\n  x1--; x0++\nEND;", "IF x1 = 0 x0++; x1++ END;",
            "IF > 1 THEN\n  x0++\nELSE\n  x1++\nEND;", "for (i = 0; i < 3; i++) {\n  x0++\n}", "while (x1 > ) { x1-- }",
            "LOOP x1 DO x0++; print x0 + END;", "x0 := -1;", "x0 := x1 < 2;", "IF 1 < x1 < 3 THEN x0++ END;", "LOOP x1 DO read x§ END;",
            "fun f§(a b) { return a }", "fun f§(a) { return a + }", "x0 := missing§(1);", "GOTO missing§;",
        ],
    },
    Shape {
        extension: "loop",
        start: "x0 := 1",
        end: "x0++\nx0++",
        right: "LOOP x§ DO\n  x0++\n  x1++\nEND",
        wrong: &["LOOP x§ DO\n  x0++\n  x1++", "WHILE x1 DO\n  x1--\nEND", "x0 := / 2", "x0 := x1 // 2"],
    },
    Shape {
        extension: "imp",
        start: "x := 1;",
        end: "y := x",
        right: "if x > 0 then { y := 1 } else { y := 2 };",
        wrong: &["};", "x := ;", "if x > then { y := 1 } else { y := 2 };", "while x do { x := x - };", "od;"],
    },
    Shape {
        extension: "ia",
        start: "(define one 1)",
        end: "one",
        right: "(define d§ (lambda (x) (+ x one)))",
        wrong: &[
            "(define d§ (if0 1 2))", "(define d§ (lambda 3 4))", "(define d§ (deref))", "(define d§ (/ 4 2))",
            "(define d§ (new x 0 (deref x)))", "(define d§ 1 2)", "(define d§ ¤)", "(define d§ missing§)",
            "(define d§ (+ 1 skip))", "(define d§ (one 2))", "(define d§ (lambda (f) (f f)))", "(define d§ (new (x 0) x))",
        ],
    },
    Shape {
        extension: "ia",
        start: "(lambda (n) (new (x 0) (begin",
        end: "  (deref x))))",
        right: "  (setref! x (+ n (deref x)))",
        wrong: &[
            "  (setref! x)", "  (setref! x 1 2)", "  (while (deref) skip)", "  (new (y) skip)", "  (set! x 1)",
            "  (setref! x x)", "  (setref! missing§ 1)", "  (deref x)",
        ],
    },
    Shape {
        extension: "pcf",
        start: "let double = \\x. x + x;",
        end: "double 2",
        right: "let d§ = \\n. ifz n then 1 else double n;",
        wrong: &[
            "let d§ = ifz 0 then 1;", "let d§ = (succ 1;", "let d§ = \\. 3;", "let d§ = 1 + ;", "let d§ = (1, 2);",
            "let d§ = succ 1);", "let d§ 1;", "let d§ = ifz(1, 2);", "let d§ = 1 ¤;", "let d§ = \\x: bool. x;",
            "let d§ = missing§;", "let d§ = double double;", "let d§ = \\f. f f;", "let d§ = double + 1;",
        ],
    },
    Shape {
        extension: "pcf",
        start: "\\n.",
        end: "  n",
        right: "  let v§ = succ n in",
        wrong: &[
            "  let v§ = (succ n in", "  let v§ = n + in", "  let v§ = ifz n then 1 in", "  let v§ = \\. n in",
            "  let v§ = missing§ in", "  let v§ = succ (\\x. x) in let w§ = v§ 1 in",
        ],
    },
    Shape {
        extension: "t",
        start: "let add = \\a b. rec(a, b, \\i s. S(s));",
        end: "add 1 2",
        right: "let d§ = \\n. while (i, s) = (n, 0); i > 0 do (i - 1, add s i);",
        wrong: &[
            "let d§ = 1 + ;", "let d§ = (2, ;", "let d§ = rec(1, 2 3 ];", "let d§ = rec(1, 2);", "let d§ = if 1 then 2;",
            "let d§ = 1 < 2 < 3;", "let d§ = while x 0; x do x;", "let rec d§ = 1;", "let d§ = let y = in y;",
            "let d§ = missing§;", "let d§ = add (1, 2);", "let (e§, e§) = (1, 2);", "let d§ = rec(add, 1, 2);",
        ],
    },
    Shape {
        extension: "eam",
        start: "machine id = <[_], Load 0; Call 0, []>",
        end: "machine main = id @ [1]",
        right: "machine m§ = <[_, §], Load 0; 0 <- Succ(0); Call 0, []>",
        wrong: &[
            "machine m§ = <[_], Load; Call 0, []>", "machine m§ <[_], Load 0; Call 0, []>", "machine m§ = id @ [1 2]",
            "machine m§ = <[_], Load 0; 0 <- Succ(0, 1); Call 0, []>", "machine m§ = <[_], Load 0 Call 0, []>",
            "machine m§ = missing§\nmachine n§ = m§ @ [1]", "machine m§ = <[_], Call 0, []>",
            "machine m§ = § @ [1]\nmachine n§ = m§ @ [2]",
        ],
    },
];

/// The line of each error.
fn error_lines(extension: &str, text: &str) -> Vec<usize> {
    let source = Source::new(&format!("test.{extension}"), text);
    let Err(error) = check(&source, &Reading::default()) else { return Vec::new() };
    let starts = error.diagnostics().iter().map(|diagnostic| diagnostic.range().start);
    starts.map(|start| text[..start].matches('\n').count() + 1).collect()
}

fn assert_finds(shape: &Shape, mistakes: &[&str], are_adjacent: bool) {
    let (mut text, mut expected) = (format!("{}\n", shape.start), Vec::new());
    for (mistake, number) in mistakes.iter().zip(1..) {
        expected.push(text.lines().count() + 1);
        text += &format!("{}\n", mistake.replace('§', &number.to_string()));
        if !are_adjacent {
            text += &format!("{}\n", shape.right.replace('§', &(number + 10).to_string()));
        }
    }
    text += shape.end;
    assert_eq!(error_lines(shape.extension, &text), expected, "in\n{text}");
}

#[test]
fn one_mistake_gets_one_error() {
    for shape in SHAPES {
        shape.wrong.iter().for_each(|mistake| assert_finds(shape, &[mistake], false));
    }
}

#[test]
fn three_mistakes_get_three_errors() {
    let mut random = fastrand::Rng::with_seed(3);
    for shape in SHAPES {
        for first in shape.wrong {
            for second in shape.wrong {
                let third = random.choice(shape.wrong).unwrap();
                assert_finds(shape, &[first, second, third], random.bool());
            }
        }
    }
}

/// A text, and the lines of its errors.
#[rustfmt::skip]
const FILES: &[(&str, &str, &[usize])] = &[
    ("while", "a := ; b := ; c := ;", &[1, 1, 1]),
    ("while", "LOOP a DO\n  b := ;\n  LOOP + DO\n    c := *\n  END\nEND", &[2, 3, 4]),
    ("while", "def f(x y):\n  return x\ny := f(1)\nz := f(2)", &[1]),
    ("while", "M1: x := ;\nM2: IF x = THEN GOTO M1;\nM3: GOTO M4", &[1, 2, 3]),
    ("while", "LOOP a DO\n  x++\n  y++\n/* END", &[4]),
    ("loopw", "proc main(out r: int) {\n  r := 1\n  r := 2\n  r := 3\n  r := 4;\n}", &[2, 3, 4]),
    ("loopw", "proc main(out r: int) {\n  loop r {\n    loop r {\n      inc(r);", &[3]),
    ("loopw", "proc f(out r: int) { loop 2 inc(r); } }\ncst c = ;\ncst d = e;", &[1, 2, 3]),
    ("loopw", "proc f(out r: int) { }\n}\nproc (out r: int) { f(r); }", &[2]),
    ("ia", "(define a (+ 1 2)\n(define b (+ a 2)\n(define c (+ b 2)\n(define d c)\nd", &[2, 3, 4]),
    ("ia", "(defin a 1)\n(define b a)\nb", &[1]),
    ("t", "let add = \\(a, b). a + b;\nadd (1, 2,)", &[2]),
    ("ia", "(define a (+ 1 2)))\n(define b a)\nb", &[1]),
    ("ia", "(new (x 0) (begin\n  (setref! x (+ 1 2)\n  (setref! x 3)\n  (deref x)))", &[3]),
    ("pcf", "let a = 1\n  let b = a\n  let c = b\n  let d = c;\nd", &[2, 3, 4]),
    ("pcf", "let = 1;\none", &[1]),
    ("t", "(1 +, 2 *, 3 /)", &[1, 1, 1]),
    ("t", "#nmae f\n#sigend\n#inptus x\n\\x. x", &[1, 2, 3]),
    ("eam", "machine main = <[_],\n  Load;\n  0 <- Suc(0);\n  Cal 0, []>", &[2, 3, 4]),
];

#[test]
fn mistakes_in_the_structure_are_counted_once() {
    for (extension, text, lines) in FILES {
        assert_eq!(error_lines(extension, text), *lines, "in\n{text}");
    }
}
