//! Imperative texts that another course would read differently: what each computes, and what is
//! said about it. The values follow from the reading that its author meant.

use loopc::{Diagnostic, Error, Options, Program, RunOptions, Source};

/// A text that starts with `proc` is LOOP^ω.
fn read(text: &str) -> Result<Program, Error> {
    let name = if text.starts_with("proc") { "test.loopw" } else { "test.imp" };
    loopc::check(&Source::new(name, text), &Options::new())
}

fn assert_says(text: &str, diagnostics: &[Diagnostic], place: &str, words: &str) {
    let [only] = diagnostics else { panic!("{text}\n{diagnostics:?}") };
    let message = [only.title(), only.label(), only.hint().unwrap_or_default()].join("\n");
    assert!(text[only.range().start..].starts_with(place), "{text}\n{only:?}");
    assert!(message.contains(words), "{text}\n{only:?}");
}

/// A text, and its `r`.
#[rustfmt::skip]
const READ_AS_MEANT: &[(&str, u32)] = &[
    // `#` as "not equal".
    ("k := 5; while k # 2 do k--; r++ end", 3),
    ("k := 5; while k#2 do\n k--; r++\nend", 3),
    ("k := 5; while (k # 2) { k--; r++ }", 3),
    ("k := 5; while k # 2 { k--; r++ }", 3),
    ("k := 9; while k + 1 # 2 * 3 and k # 0 do k--; r++ od", 4),
    ("k := 9; while k > 0 and\n  k % 4 # 0 do k--; r++ od", 1),
    ("k := 2; if not (k # 2) then r := 7 else r := 8 end", 7),
    ("k := 2; TEST k # 3 THEN r := 7 ELSE r := 8 FI", 7),
    ("k := 5; while (k # 2)\ndo k--; r++ od", 3),
    ("k := 5; while k # 2 { k >= 2 } do k--; r++ od", 3),
    ("k := 2; if k # 2 or\n  r # 1 then r := 7 end", 7),
    // `#` as a comment.
    ("k := 2; while k # nothing more to do\n k--; r++\nend", 2),
    ("k := 2; while k > 0 # k do\n k--; r++\nend", 2),
    ("k := 2; while k do # 1 do\n k--; r++\nend", 2),
    ("r := 4 # 2 then\n", 4),
    ("test := 4; r := test # 2 do", 4),
    // `//` as a comment.
    ("r := 6 // r\n", 6),
    ("n := 6\nr := n // half of n\n", 6),
    ("n := 6\nr := n // r = n\n", 6),
    ("n := 6\nr := n // r := 2;\n", 6),
    ("n := 6; r := n; // n;\n", 6),
    ("n := 6 // 1) the start\nr := n // n then r\n", 6),
    ("k := 2; while k # 1) the loop\n k--; r++\nend", 2),
    // Assertions and prose.
    ("n := 2\n{ n = 5 }\nr := n + n\n{ r = 10 }", 4),
    ("{ true } n := 2; { n = 2 ∧ r = 0 } r := n { r = n! }", 2),
    ("{{ r = 0 }} r := r + 1 {{ r = 7 }}", 1),
    ("{ Adds 50% more; it's #1 -- really }\nr := 3 { the start }; r++", 4),
    ("{ input: n }\n{ if n is odd, stop }\nr := 3", 3),
    ("r := 1\n{ r = 1 and\n  n = 0 }\nr++", 2),
    ("k := 3\nwhile k > 0 do\n  { r = 9 }\n  k--; r++\n  { r = 9 }\nod", 3),
    ("k := 3\nwhile k > 0 do { r = 9 }\n  k--; r++\nod", 3),
    ("k := 3\nwhile k > 0 do\n{ r = 9 }\nk--; r++\nod", 3),
    ("k := 3; while k > 0 do { r = 9 } k--; r++ od", 3),
    ("k := 3; while k > 0 { r = 9 } do k--; r++ od", 3),
    ("k := 3; while k > 0 do { r + k = 3 } (k--; r++)", 3),
    ("k := 3\nwhile k > 0 {\n  { r = 9 }\n  k--; r++\n}", 3),
    ("if r = 1 then\n  { r = 1 }\n  r := 5\nelse\n  { r = 9 }\n  r := r + 6", 6),
    ("{ r = 0 } { r := 2; { r = 9 } } { r = 9 }", 2),
    ("if r = 0 then r := 2 END IF\n{ r = 9 }", 2),
    ("r := 1\n{ r = 1 } => { r > 0 } ->>\n{ r = 9 }\nr++", 2),
    ("k := 3\nwhile k > 0 do\n{ k = 0 }\nbegin k--; r++ end", 3),
    ("r := 1 { Inv: r + k = 3; Var: k }\n{ r >= 0; k = 0 }", 1),
    // Braces that are commands.
    ("k := 3\nloop k { r = r + 2 }\n  k := r", 6),
    ("k := 1\nif (k = 1) { r = 5 }\n  k := r", 5),
    ("k := 3; loop k { r = 4 } k := 1; loop k do r++ end", 5),
    ("k := 1; if k = 1 then { r = 7 } else { r = 8 }", 7),
    ("k := 3; LOOP k { r = r + 2 }\nk := 0", 6),
    ("k := 3; LOOP k { r = r + 2 } k := 0", 6),
    ("k := 2\nwhile k > 0 do\n  if k = 1 then { r = r + 7 }\n  k--\nend", 7),
    ("k := 1; { k = 2; r = k }", 2),
    ("k := 1; { k = 2\n r = k }", 2),
    ("k := 1; { r++ }; { skip }; { }", 1),
    ("k := 1; { // not the end }\n r := 3 }", 3),
    ("{ r = 5 }", 5),
    // Other harmless spellings.
    ("(* a (* nested *) comment *) r := 2 * (3) (* r := 0 *)", 6),
    ("/* a /* nested */ comment */ r := 2 /* more */", 2),
    ("/* a /* flat */ r := 2 /* more */", 2),
    ("var r, k;\nvar := 2; r := var", 2),
    ("if r = 0 & 1 < 2 then r := 2 end; if r = 0 | r = 2 then r++ end", 3),
    ("if r = 0 /\\ (r = 1 \\/ true) then r := 2 end", 2),
    ("proc (out r: int) { r := 2 ^ 10 mod 1000 div 2; }", 12),
    ("proc (out r: int) {\n  # one\n  inc(r); # two\n  (* three *)\n}", 1),
    ("proc (out r: int) { cst mod = proc (out y: int) { y := 4; } mod(r); }", 4),
    ("proc (out r: int) { if r = 0 then { r := 2; } else { r := 3; } loop r do { inc(r); } }", 4),
    ("proc (out r: int) { if r = 1 then r := 2 else if r = 0 then r := 3; else inc(r); }", 3),
    ("proc (out r: int) {\n  if r = 1 then\n    r := 5;\n  inc(r);\n}", 1),
    // What only resembles a mistake.
    ("x1 := 1; r := x1 + x2 + x3", 1),
    ("sum := 1; r := sum + sum2 + zero", 1),
    ("if 5 - 3 > 1 and r - 1 <= r and r % 2 < 2 then r := 2 end", 2),
    ("proc (out r: int) { r := 2; { var r := 5; inc(r); } }", 2),
    ("proc (out r: int) { proc p(out r: int) { r := 1; } }", 0),
];

#[test]
fn texts_are_read_as_their_authors_meant_without_a_word() {
    for (text, value) in READ_AS_MEANT {
        let program = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        let results = program.run::<&str>(&[], &RunOptions::new().max_steps(1000));
        assert_eq!(results.unwrap().get("r"), Some(value.to_string()), "{text}");
        assert_eq!(program.warnings(), [], "{text}");
    }
}

/// A text, its inputs, the text that its one warning starts at, and words of it.
#[rustfmt::skip]
const WARNED: &[(&str, &str, &str, &str)] = &[
    ("k := 5; while k # 2\ndo k-- end", "", "# 2", "not equal"),
    ("parts := 2\nhalf := total // parts\n", "total=4", "// parts", "divide"),
    ("n := 2\nr := n * n // (n + 1)\n", "", "// (n", "divide"),
    ("half := total // parts;", "total=4", "// parts", "divide"),
    ("proc (in n: int; out r: int) {\n r := n // 2\n}", "4", "// 2", "divide"),
    ("n = 2\n{ n = 5 }\nr = n", "", "{ n", "it is run"),
    ("n := 2\n{ n = 5 }\nr = n", "", "{ n", "it is skipped"),
    ("while !x1 >= 1 do x1++ end", "", "!x1", "`!(a < b)`"),
    ("{ k > 0 }\nwhile k > 0 do\n{ k = 0 }\nk := k - 1", "k=3", "{ k = 0", "whole body"),
    ("x0 := x1 // 2 # half", "8", "// 2", "divide"),
    ("r := x1 * (x1 + 1) // 2  // Gauss", "8", "// 2", "divide"),
    ("r := x1 // x2  { r = 3 }", "", "// x2", "divide"),
    ("k := 5; while k # 2  // not yet two\ndo k-- od", "", "# 2", "not equal"),
    ("k := 5; while k # limit\ndo k-- od", "", "# limit", "not equal"),
    ("k := 3; { r = r + 2 }", "", "{ r", "it is run"),
    ("k := 1\nif k = 1 then { r = 5 }\n  k := r", "", "{ r", "what follows is the body"),
    ("flag := tt", "", "tt", "`true`"),
    ("if flase or x1 = 1 then r := 1 end", "", "flase", "`true`"),
    ("count := x1; x0 := cuont + 1", "3", "cuont", "`count`"),
    ("count := 1; r := Count", "", "Count", "`count`"),
    ("result := 1; return reslt", "", "reslt", "`result`"),
    ("r := width * widht", "width=2", "widht", "`width`"),
    ("x0 := xl + x1", "2", "xl", "`x1`"),
    ("r := n + N", "n=2", "N", "`n`"),
    ("if x1 < 0 then r := 1 end", "", "x1 < 0", "--signed"),
    ("while 0 <= x1 - x2 do x1-- end", "", "0 <=", "always true"),
    ("if x1 + 1 = 0 then r := 1 end", "", "x1 + 1", "always false"),
    ("if 5 - x1 > 5 then r := 1 end", "", "5 - x1", "always false"),
    ("if 3 - 5 # 0 then r := 1 end", "", "3 - 5", "always false"),
    ("r := 0 - x1", "", "0 - x1", "--signed"),
    ("proc (in n: int; out r: int) { if n - 3 >= 0 { inc(r); } }", "1", "n - 3", "naturals"),
    ("Y <- X + X2", "5 6", "X +", "`X=5 x2=6`"),
    ("x2 := x0 + x1", "5 6", "x2", "`x0=5 x1=6`"),
    ("LOOP x0 DO x2 := x1 END", "5 6", "x2", "`x0=5 x1=6`"),
    ("LOOP x0 DO x2 := x2 + x1 END", "5 6", "x0", "`x0=5 x1=6`"),
    ("x0 := x2", "5 6", "x2", "`x2=6`"),
    ("if x1 then x2 := 1 else x2 := 2 end; x0 := x2", "5 6", "x2 := 1", "input `6`"),
    ("n := 3; r := n", "n=5", "n :=", "input `n=5`"),
    ("proc (in n: int; out r: int) { var r := n; inc(r); }", "3", "r := n", "hidden"),
    ("proc (in n: int; out r: int) { cst r = n; }", "3", "r = n", "hidden"),
    ("proc (in n: int; out r: int) { loop n { var r := 0; inc(r); }_r }", "3", "r := 0", "hidden"),
];

#[test]
fn a_second_reading_gets_a_warning_where_it_stands() {
    for (text, inputs, place, words) in WARNED {
        let program = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        let inputs: Vec<&str> = inputs.split_whitespace().collect();
        assert_says(text, &program.warnings_for(&inputs), place, words);
    }
}

#[test]
fn inputs_and_options_take_warnings_away() {
    let warnings = |text, options: Options, inputs: &[&str]| {
        loopc::check(&Source::new("test.imp", text), &options).unwrap().warnings_for(inputs).len()
    };
    let typo = "count := 1; r := cuont";
    assert_eq!(read(typo).unwrap().warnings().len(), 1);
    assert_eq!(warnings(typo, Options::new(), &["cuont=2"]), 0);
    assert_eq!(warnings(typo, Options::new().set("cuont", 2), &[]), 0);
    assert_eq!(warnings(typo, Options::new().inputs(["cuont"]), &[]), 0);
    assert_eq!(warnings("if x1 < 0 then r := 0 - x1 end", Options::new().signed(true), &[]), 0);
    // An input that is overwritten only sometimes is a default.
    assert_eq!(warnings("if x1 then x2 := 1 end; x0 := x2", Options::new(), &["0", "6"]), 0);
    assert_eq!(warnings("if x1 then x2 := 1 end", Options::new(), &["0", "6"]), 0);
    assert_eq!(warnings("n := 3; r := n", Options::new().set("n", 2), &[]), 1);
}

/// A text, the text that its first error starts at, and words of it.
#[rustfmt::skip]
const REFUSED: &[(&str, &str, &str)] = &[
    ("parts := 4; half := total // parts;", "// parts", "divide"),
    ("d := 2; r := n // (d + 1); r++\nn := 0", "// (d", "divide"),
    ("d := 2; r := (n // d) + 1", "// d", "divide"),
    ("if n//2 = 1 then r := 1 end", "//2", "divide"),
    ("proc (in n: int; out r: int) { loop n // 2 { inc(r); }\n}", "// 2", "divide"),
    ("while n // 2 > 0 do\n n--\nend", "// 2", "divide"),
    ("proc (in n: int; out r: int) {\n r := n // 2;\n}", "// 2", "divide"),
    ("k := 1; while k do { k - 1 }\nr := 2", "k - 1", "command"),
    ("k := 1; { inc(k) }", "inc", "`x++`"),
    ("if x1 & 1 then r := 1 end", "& 1", "bits"),
    ("try r := 1 / 0 catch r := 7", "try", "exceptions"),
    ("while true do break end", "break", "flag"),
    ("unless x1 = 0 then r := 1 end", "unless", "no keyword"),
    ("print \"r is\", r", "\"r is", "strings"),
    ("l := !l + 1", "!l", "read without it"),
    ("proc (out r: int) { r := 2^3^2; }", "2^3", "powers"),
    ("r := 1 (* open", "(*", "`*)`"),
    ("proc (in n: int; out r: int) { r := inc(n); }", "inc", "`x + 1`"),
    ("proc (in n: int; out r: int) { r := n ** 2; }", "* 2", "`^`"),
    ("proc (in n: int; out r: int) { if n # 2 { inc(r); } }", "# 2", "`!=`"),
    ("proc (in n: int; out r: int) { if n > 1 & n < 4 { inc(r); } }", "& n", "`and`"),
    ("proc (in n: int; out r: int) {\n #note\n}", "#note", "`//`"),
    ("proc (in n: int; out r: int) { print(n); }", "print", "`out` parameters"),
    ("proc (in n: int; out r: int) { if n then inc(r); dec(r); }", "dec", "inside the `if`"),
    ("proc (in n: int; out r: int) {\n if n then\n  inc(r);\n  dec(r);\n}", "dec", "inside the `if`"),
];

#[test]
fn a_refusal_names_the_real_cause() {
    for (text, place, words) in REFUSED {
        let Err(error) = read(text) else { panic!("accepted: {text}") };
        assert_says(text, &error.diagnostics()[..1], place, words);
    }
}
