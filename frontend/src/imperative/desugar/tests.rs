//! Every spelling against the plain one.

use loopc_syntax::Source;

use crate::imperative::tree::{Action, Block, Program};
use crate::{Error, Reading, check};

fn try_read(text: &str) -> Result<Program, Error> {
    let program = check(&Source::new("test.while", text), &Reading::default())?;
    Ok(program.imperative_tree().expect("it is imperative").clone())
}

/// The tree and the signature, without places in the text.
fn tree(text: &str) -> String {
    fn block(body: &Block) -> String {
        let commands = body.commands.iter().map(|command| match &command.action {
            Action::Block(inner) => block(inner),
            Action::For { index, bound, body } => {
                format!("for {index:?} {bound:?} {}", block(body))
            }
            Action::While { condition, body } => format!("while {condition:?} {}", block(body)),
            Action::If { condition, then, otherwise } => {
                format!("if {condition:?} {} {}", block(then), block(otherwise))
            }
            simple => format!("{simple:?}"),
        });
        format!("{{{}}}{:?}", commands.collect::<Vec<_>>().join("; "), body.annotation)
    }
    let program = try_read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    format!("{:?} {}", program.signature, block(&program.entry_procedure().body))
}

/// Each row starts with the plain spelling.
#[rustfmt::skip]
const SPELLINGS: &[&[&str]] = &[
    &["x := 1", "x = 1", "x <- 1", "x<-1", "x ← 1", "x ≔ 1", "x ::= 1", "x := 1;", "{ x := 1 }", "( x := 1; )", "begin x := 1 end", "int x; x := 1"],
    &["x := x + 1", "x++", "x += 1", "x++ -- up"],
    &["x := x - 1", "x--", "x -= 1", "x := x .- 1", "x := x -· 1", "x := x-·1", "x := x ∸ 1", "x := x − 1", "x--;-- down"],
    &["x := x * (y + 1)", "x *= y + 1", "x := x × (y + 1)", "x := x·(y + 1)", "x := x ⋅ (y + 1)", "x := x ∗ (y + 1)"],
    &["x := y / 2", "x := y div 2", "x := y DIV 2"],
    &["x := y % 2", "x := y mod 2", "x := y Mod 2"],
    &["x1 := x2", "X1 := X2", "x₁ := X₂"],
    &["skip", "SKIP", "skip;"],
    &["x := 1; y := 2", "x := 1\ny := 2", "x := 1;\ny := 2;\n", "x := 1\r\n\r\ny := 2", "x := 1\n;y := 2", "x ::= 1;; y ::= 2"],
    &["x := 1", "x := 1 // c", "x := /* c */ 1", "x := 1 # c", "#c\nx := 1", "x := 1 -- c", "---- c\nx := 1", "% c\nx := 1", "x := 1\n  % 2"],
    &[
        "LOOP n DO x++; y++ END; z++", "loop n do x++; y++ end; z++", "Loop n Do x++; y++; End\nz++", "LOOP n x++; y++ END; z++",
        "LOOP n\n x++\n y++\nEND\nz++", "loop n begin x++; y++ end; z++", "LOOP (n) { x++; y++ } z++", "LOOP n DO (x++; y++); z++",
        "LOOP n DO x++; y++ OD; z++", "LOOP n DO x++; y++ DONE; z++", "LOOP n DO x++; y++ ENDLOOP; z++", "LOOP n DO x++; y++ ENDDO; z++",
        "LOOP n DO x++; y++ END LOOP; z++",
    ],
    &["for i := 1 to n do x++ end", "for i := 1 to n { x++ }", "FOR i = 1 TO n DO x++ OD", "for i ← 1 to n do x++"],
    &[
        "WHILE x DO x--; y++ END; z++", "while x do x--; y++ od; z++", "while x do x--; y++ done\nz++", "while x do x--; y++ endwhile; z++",
        "while (x) { x--; y++; } z++", "while x do (x--; y++); z++", "while x do begin x--; y++ end; z++", "while x\n x--\n y++\nend while\nz++",
    ],
    &["WHILE x DO x-- END", "while x do x--", "while x do x--;", "{ while x do x-- }", "begin while x do x-- end"],
    &[
        "IF x THEN y++ ELSE z++ END", "if x do y++ else z++ end", "if x then y++ else z++ fi", "if x then y++; else z++; endif",
        "if (x) { y++ } else { z++ }", "if x then (y++) else (z++)", "if x then begin y++ end else begin z++ end", "if x then y++ else z++",
        "if x then { y++ }; else z++", "if x then y++ else z++ end if",
    ],
    &["IF x THEN y++ ELSE IF z THEN y-- ELSE z++ END END; x++", "if x { y++ } else if z { y-- } else { z++ } x++"],
    &["IF x THEN WHILE y DO y-- END ELSE z++ END", "if x then while y do y-- else z++"],
    &["IF x THEN IF y THEN x++ ELSE z++ END END", "if x then if y then x++ else z++"],
    &["IF x = y THEN END", "IF x == y THEN END"],
    &["IF x != y THEN END", "IF x <> y THEN END", "IF x ≠ y THEN END", "IF x =/= y THEN END"],
    &["IF x <= y or x >= y THEN END", "IF x ≤ y || x ≥ y THEN END", "IF x ≤ y ∨ x ≥ y THEN END", "IF x<=y OR x>=y THEN END"],
    &["IF not x < y and true THEN END", "IF !(x < y) && TRUE THEN END", "IF ~ x < y ∧ true THEN END", "IF ¬(x < y) AND true THEN END"],
    &["x++; y++; return y, x", "x++; y++\nprint y, x;", "x++; y++; PRINT(y); print x", "{ x++; y++; return y, x }", "{ x++; y++ } return y, x"],
];

#[test]
fn every_spelling_gives_the_tree_of_the_plain_one() {
    for row in SPELLINGS {
        for spelling in &row[1..] {
            assert_eq!(tree(spelling), tree(row[0]), "{spelling}");
        }
    }
    assert_ne!(tree("LOOP n DO x++; y++ END"), tree("LOOP n DO x++ END; y++"));
}

/// A text, the text that its error starts at, and a word of the message.
#[rustfmt::skip]
const REFUSALS: &[(&str, &str, &str)] = &[
    ("while x do x--; y++", "while x", "no `END`"),
    ("LOOP a DO\n  LOOP b DO\n    x++\n  y++\nEND", "LOOP b", "no `END`"),
    ("LOOP a DO\n  IF b THEN\n    x++\nEND\ny++", "IF b", "no `END`"),
    ("IF a THEN IF b THEN x++ ELSE y++ END", "IF a", "no `END`"),
    ("if a then x++ else y++; z++", "if a", "no `END`"),
    ("while a do if b then x++ endwhile", "if b", "no `END`"),
    ("LOOP a DO { x++ } END", "END", "closes nothing"),
    ("x++; else y++", "else", "no `IF`"),
    ("x := 1 y := 2", "y := 2", "`;`"),
    ("x := 5--3", "--3", "`;`"),
    ("x := y--z", "--z", "`;`"),
    ("--x", "--x", "command"),
    ("while x<-1 do x++ end", "<-1", "`DO`"),
    ("x := 2y", "2y", "neither"),
    ("x := 1.5", ".5", "`;`"),
    ("x := -1", "-1", "--signed"),
    ("x := y < z", "y < z", "not a number"),
    ("if x < y < z then end", "x < y", "chain"),
    ("done := 1", "done", "name"),
    ("repeat x++ until x = 3", "repeat", "loops"),
    ("if tt then x++ else y++", "tt", "truth value"),
    ("% Seven.\nx := 7 % seven\ny := x", "% seven", "comment"),
    ("x0 := x1 // 2", "//", "divide"),
];

#[test]
fn what_is_ambiguous_or_unsupported_is_refused_where_it_stands() {
    for (text, place, word) in REFUSALS {
        let Err(error) = try_read(text) else { panic!("accepted: {text}") };
        let [diagnostic] = error.diagnostics() else { panic!("{text}: {:?}", error.diagnostics()) };
        assert!(text[diagnostic.range().start..].starts_with(place), "{text}: {diagnostic:?}");
        assert!(
            diagnostic.title().contains(word) && diagnostic.hint().is_some(),
            "{text}: {diagnostic:?}"
        );
    }
}

#[test]
fn what_only_looks_ambiguous_is_read() {
    assert_eq!(tree("tt := 1; if tt then x++"), tree("tt := 1; if (tt) { x++ }"));
    assert_eq!(tree("% c\nbase := 3; x := 7 % base"), tree("base := 3; x := 7 mod base"));
    assert_eq!(tree("x := 7 % base"), tree("x := 7 mod base"));
}

#[test]
fn underscored_registers_take_positions_unless_there_are_plain_ones() {
    let positions = |text| {
        let inputs = try_read(text).unwrap().signature.inputs;
        inputs.iter().map(|input| input.position).collect::<Vec<_>>()
    };
    assert_eq!(positions("x_0 := x_2 + x_1"), [None, Some(0), Some(1)]);
    assert_eq!(positions("x1 := x_1"), [Some(0), None]);
}
