//! The spellings of courses: functions, local variables, input and output, jumps and layout. Each
//! value follows from the meaning that the spelling has in the tool or the book that it comes from.

use loopc::{Diagnostic, Engine, Error, ForBound, Options, Program, RunOptions, Source};

/// `settings` has an extension, options and inputs.
fn read<'a>(settings: &'a str, text: &str) -> (Result<Program, Error>, Vec<&'a str>) {
    let mut words = settings.split_whitespace();
    let (name, mut options) = (format!("test.{}", words.next().unwrap()), Options::new());
    let mut inputs = Vec::new();
    while let Some(word) = words.next() {
        options = match word {
            "--signed" => options.signed(true),
            "--strict" => options.strict(true),
            "--out" => options.outputs(words.next().unwrap().split(',')),
            "--entry" => options.entry(words.next().unwrap()),
            "--for" => options.for_bound(ForBound::from_name(words.next().unwrap()).unwrap()),
            _ => {
                inputs.push(word);
                options
            }
        };
    }
    (loopc::check(&Source::new(&name, text), &options), inputs)
}

/// Each row has settings, a text, and the lines that a run prints.
fn assert_runs(rows: &[(&str, &str, &str)]) {
    let mut faults = Vec::new();
    for (settings, text, expected) in rows {
        let (program, inputs) = read(settings, text);
        let outcome = program.and_then(|program| {
            faults.extend(program.warnings_for(&inputs).iter().map(|it| format!("{text}\n{it:?}")));
            let run =
                |engine| program.run(&inputs, &RunOptions::new().engine(engine).max_steps(100_000));
            [Engine::Fast, Engine::Natural, Engine::Steps].map(run).into_iter().collect()
        });
        match outcome.map(|all: Vec<_>| all.iter().map(|it| it.to_string()).collect::<Vec<_>>()) {
            Ok(all) if all.iter().all(|it| it.trim_end().replace('\n', "; ") == *expected) => {}
            Ok(all) => faults.push(format!("{text}\n{all:?}")),
            Err(error) => faults.push(format!("{text}\n{error}")),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

/// Each row has settings, a text, the text that its only diagnostic starts at, and words of that.
fn assert_says(is_refused: bool, rows: &[(&str, &str, &str, &str)]) {
    let mut faults = Vec::new();
    for (settings, text, place, words) in rows {
        let (program, inputs) = read(settings, text);
        let said = match &program {
            Ok(program) => program.warnings_for(&inputs),
            Err(error) => error.diagnostics().to_vec(),
        };
        let fits = |it: &Diagnostic| {
            let message = [it.title(), it.label(), it.hint().unwrap_or_default()].join("\n");
            text[it.range().start..].starts_with(place) && message.contains(words)
        };
        if program.is_err() != is_refused || !matches!(&said[..], [only] if fits(only)) {
            faults.push(format!("{text}\n{program:?}\n{said:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
#[rustfmt::skip]
fn every_spelling_of_a_function_has_its_dialects_meaning() {
    assert_runs(&[
        ("imp", "procedure area(w, h; a) begin a := w * h end; area(3, 2 + 2; z)", "z = 12"),
        ("imp", "procedure up(v; v) begin v := v + 1 end; a := 4; up(a; b); up(b; b)", "a = 4; b = 6"),
        ("imp", "procedure p(; a, b) begin a := a + 1; b := 2 end; x := 9; p(; x, _); p(; _, y)", "x = 1; y = 2"),
        ("imp", "procedure p(a;) begin print a end; p(3;); p(4)", "3; 4"),
        ("imp", "procedure f(n; r) begin procedure g(a; b) begin b := a + 1 end; g(n; r); g(r; r) end; f(1; x)", "x = 3"),
        ("imp 10", "procedure fib(n; r) begin\n if n < 2 then r := n else fib(n - 1; a); fib(n - 2; b); r := a + b end\nend", "r = 55"),
        ("while --out b,x0", "fn Shift do x0 := x0 + k od\nk := 5\na := 2\nb := Shift(a)", "b = 7; x0 = 0"),
        ("while", "fn In do x0 := x0 + k; k := 0 od\nfn Out do k := k + 1; t := In(x0); x0 := t + k od\nk := 5; b := Out(k)", "b = 17; k = 5"),
        ("while", "fn Sum do if x0 = 0 then x0 := s else s := s + x0; n := x0 - 1; x0 := Sum(n) fi od\na := 4; a := Sum(a)", "a = 10"),
        ("while --out a", "fn Add do\n  { adds k }\n  for k do { once }\n    x0 := x0 + 1\n  od\nod\nk := 2 { two }\na := Add(k)", "a = 4"),
        ("while 2 5", "fn Add do x0 := x0 + x2 od\nx0 := Add(x1)", "x0 = 7; x1 = 2"),
        ("while", "fn f { x0 := x1 + 1 }\nb := f(4)", "b = 5"),
        ("loop 3 4 --out x0", "def add(a, b):\n  x0 := a + b\n\ndef mul(a, b):\n  x0 := a * b\n\nx0 := x0 + add(x1, x2)", "x0 = 7"),
        ("loop 3", "def f(x1):\n  x0 := x1\nx0++", "x0 = 4"),
        ("loop", "PROGRAM bump IN a OUT b DO b := a + 2 END\nz := RUN bump WITH RUN bump WITH 5 END END", "z = 9"),
        ("loop", "PROG one DO x0 := 1 END\nPROG add IN a, b DO x0 := a + b END\nz := RUN add WITH RUN one WITH END, 2 END", "z = 3"),
        ("loop x2=5 --out x4,x5", "x4 := succ(succ(x2)); x5 := pred(x2)", "x4 = 7; x5 = 4"),
        ("loop --signed", "x := pred(0)", "x = -1"),
        ("loop", "fun succ(a) { return a + 2 }\nx := succ(1)", "x = 3"),
        ("loop", "fun f(a, b) { var t; t := a + b; return t }\nx := f(1, f(2, 3)) * f (1, 1)", "x = 12"),
        ("loop", "fun f(a) = { return a + 1 }\nfun g(a) = f(a) * 2\nx := g(3)", "x = 8"),
        ("loop", "x := late(2)\nfunction late(a: int): int begin late := a * a end", "x = 4"),
        ("loop 6 7", "def mul(x1, x2):\n  LOOP x1 DO x0 := x0 + x2 END", "x0 = 42"),
        ("loop 7 --out x2", "def mod(x1, x2):\n x0 := x1 % x2\nenddef\ndef not(x1): x0 := 1 - x1 enddef\nx2 := mod(x1, 4) + not(0)", "x2 = 4"),
        ("while", "def f(a):\n  if a > 1:\n    return 5\n  else:\n    return 6\ndef g(a):\n  return f(a) + 1\nx = g(2)", "x = 6"),
        ("loop", "def f in: a, b; out: z; aux: t; t := a; z := t + b; enddef;\nx := f(1, 2)", "x = 3"),
        ("loop", "DEF f(a) =>> r\nr = a + 1\nEND\nx = f(1)", "x = 2"),
        ("loop", "DEFINE F AS x0 := x1 + x2 + x3 + 1 END\ny := F(1, 2); z := F(1, 2, 3, 4)", "y = 4; z = 7"),
        ("while", "int twice(int a) { return 2 * a; }\nint main() { print twice(4); }", "8"),
        ("while 3", "fun a(n) { return n + 1 }\nfun b(n) { return n + 2 }", "result = 5"),
        ("while 3 --entry a", "fun a(n) { return n + 1 }\nfun b(n) { return n + 2 }\nx := b(0)", "result = 4"),
        ("while", "fun main() { r := 6; return r }\nmain()", "r = 6"),
        ("while", "fun split(n) { return n / 10, n % 10 }\nq, r := split(47)", "q = 4; r = 7"),
        ("while", "procedure swap(a, b; a, b) begin return b, a end; swap(1, 2; x, y)", "x = 2; y = 1"),
    ]);
}

#[test]
#[rustfmt::skip]
fn calls_are_made_where_and_when_they_are_written() {
    assert_runs(&[
        ("while", "fun f(a) { print a; return a }\nx := f(1) + f(2) * f(f(3)); return x", "1; 2; 3; 3; x = 7"),
        ("while", "fun f(a) { print a; return a }\nwhile f(n) < 2 do n++ end; LOOP f(5) DO skip END", "0; 1; 2; 5"),
        ("while", "fun f(a) { print a; return a }\nif f(0) and f(1) or f(2) and 1 = 1 or f(3) then print 9 end", "0; 2; 9"),
        ("while", "fun all(n) { if n = 0 or all(n - 1) = 1 then return 1 end; return 0 }\nx := all(3)", "x = 1"),
        ("while", "fun even(n) { if n = 0 then return 1 end; return odd(n - 1) }\nfun odd(n) { if n = 0 then return 0 end; return even(n - 1) }\na := even(7); b := odd(7)", "a = 0; b = 1"),
        ("loop", "fun root(n) { for i := 0 to n do if i * i > n then return i - 1 end end; return n }\na := root(17); b := root(1)", "a = 4; b = 1"),
        ("while", "fun fib(n) {\n  if (n <= 1) {\n    return 1\n  }\n  return fib(n - 1) + fib(n - 2)\n}\nvar i = 3\nwhile (i <= 5) {\n  println(i, fib(i))\n  i = i + 1\n}", "3 3; 4 5; 5 8"),
    ]);
}

#[test]
#[rustfmt::skip]
fn inputs_results_and_printing() {
    assert_runs(&[
        ("while 3 4", "input b, a; c := a - b; return c", "c = 1"),
        ("while 3 4", "in: b, a; out: z; aux: t;\nt := a; z := t - b", "z = 1"),
        ("while 3 4", "input b, a\noutput z\nz := a - b", "z = 1"),
        ("while 3 4", "var a, b; read(a); b := read(); write(a * b)", "12"),
        ("while 3 4", "read x; s := x; read x; s := s * 10 + x; return s", "s = 34"),
        ("while x=3", "x++; y := x; read x; return x, y", "x = 3; y = 1"),
        ("while 0 5", "read a; b := 1; if a > 0 then read b end; return b", "b = 1"),
        ("while 2 5", "read a; b := 1; if a > 0 then read b end; return b", "b = 5"),
        ("loop 4", "x0 := x1 + 1;\nx0;", "x0 = 5"),
        ("loop 4", "return x1 * x1", "result = 16"),
        ("while 4", "if x1 > 3 then return 1 end; return x1", "result = 1"),
        ("while", "a := 2; print a", "a = 2"),
        ("while", "a := 2; print a * 2; a := 0", "4"),
        ("while", "a := 2; print a; a++; print a", "2; 3"),
        ("while", "a := 2; print a; print a", "2; 2"),
        ("while", "a := 2; print a, (a + 1) * 2; print(a, 1); a++; return a", "2 6; 2 1; a = 3"),
        ("loop 2 --out x0", "LOOP x1 DO x0++; ?x0; END", "1; 2; x0 = 2"),
        ("while", "fun unused() { print 1 }\na := 2; print a", "a = 2"),
    ]);
}

#[test]
#[rustfmt::skip]
fn the_smaller_spellings() {
    assert_runs(&[
        ("imp", "a := 1; var a := a + 4 in b := a end", "a = 1; b = 5"),
        ("imp", "a := 1; let a := a + 4 in let a := a * 2 in b := a end; c := a end", "a = 1; b = 10; c = 5"),
        ("imp", "var a = 1, b = a + 1; if b > a { var a = 7; b = a } c = a", "a = 1; b = 7; c = 1"),
        ("imp", "if 1 = 2 { var r = 1 } else { var r = 2 }", "r = 2"),
        ("loop", "LOOP 3 DO var t; t++; s += t END; return s", "s = 3"),
        ("imp", "a := 8; while a /= 1 do a /= 2; n++ end", "a = 1; n = 3"),
        ("imp", "a := 2 ** 10; b := 2 * 3 ^ 2", "a = 1024; b = 18"),
        ("while", "a := 3; WHILE a not 0 DO a--; n++ END", "a = 0; n = 3"),
        ("loop", "IF0 a\n b := 1\nEND\nIF0 b\n c := 1\nEND", "a = 0; b = 1; c = 0"),
        ("loop", "n := 3; do n: a += 2 od; for n do b++ od", "a = 6; b = 3; n = 3"),
        ("loop", "for i := 0 to 3 do s += 2 ** i end", "i = 3; s = 15"),
        ("loop", "a := 3; for i := a to 5 do a := 0; s := s * 10 + i end", "a = 0; i = 5; s = 345"),
        ("loop", "for i := 4 to 3 do s++ end; for j := 9 to 3 do s++ end", "i = 0; j = 0; s = 0"),
        ("imp --signed", "for i := -2 to 1 do s += i end", "i = 1; s = -2"),
        ("imp --for exclusive", "for i := 1 to 4 do c := c + 1 end", "c = 3"),
        ("imp --for exclusive", "n := 9; for i := 0 to n do i++; n--; c++ end", "c = 3; n = 6"),
        ("loop --for exclusive", "for i := 2 to 5 do c += i end", "c = 9"),
        ("imp --for inclusive", "let n := 4 in for i := 1 to n do c++ end end", "c = 4; i = 4"),
        ("loop 2 2", "x0 := [x1 = x2] + [x1 < x2] * 2; return x0", "x0 = 1"),
        ("imp 2 --out b", "match x1 on 1: b := 5, 2: b := 1; b++, default: b := 9 end", "b = 2"),
        ("imp 3 --out b", "match x1 on\n 1: print 1, 2: skip,\n default: b := 9\nend", "b = 9"),
        ("imp 2 --out b", "if x1 = 1 then b := 1 elif x1 = 2 then b := 2 else b := 3 fi", "b = 2"),
        ("imp", "goto := 1; fun := 2; read := 3; stop := read; halt++; let := stop", "fun = 2; goto = 1; halt = 1; let = 3; read = 3; stop = 3"),
        ("imp", "r := 1; { if r (r = 2) }", "r = 2"),
        ("imp", "elif := 2; enddef := 3; return elif, enddef", "elif = 2; enddef = 3"),
        ("imp", "fun show(a) { print a + 1 }\nif 1 = 2 then { show(1) } x := 1; if x = 1 then { show(2) } x := 2", "3"),
        ("imp", "r := 2 { start }\n{ r = r ^ 1 }\n{ Inv: r = 3 }\n{ even(r) } { stop } { input a, b }\n{ if (r > 0) r = 1 } { if (r\n> 0) r = 1 } { if n\nvar odd }", "r = 2"),
    ]);
}

#[test]
#[rustfmt::skip]
fn layout_ends_a_body_when_it_is_clear() {
    assert_runs(&[
        ("imp", "n := 3;\nwhile n > 0 do n--;\nr++", "n = 0; r = 1"),
        ("imp", "n := 3;\nwhile n > 0 do\n  n--;\n  r++", "n = 0; r = 3"),
        ("imp", "n := 3;\nwhile n > 0 do n--;\n  r++;\nr++", "n = 0; r = 4"),
        ("imp", "n := 4\nwhile n > 0 do\n\tn--; s++\n\tif n % 2 = 0 then\n\t\ta++\n\t\ta++\n\telse\n\t\tb++\n\tc++\nd++", "a = 4; b = 2; c = 4; d = 1; n = 0; s = 4"),
        ("imp", "if a = 1 then b := 1\nelse if a = 0 then b := 2\nelse b := 3;\nb++", "a = 0; b = 3"),
        ("imp", "fun f(n) { if n = 0 then return 1; return 2 }\na := f(0); b := f(1)", "a = 1; b = 2"),
        ("imp", "if (c == 0) a = 1; else a = 2; b = 3;", "a = 1; b = 3; c = 0"),
        ("imp", "while (a < 5) a = a + 1; b = b + 1;", "a = 5; b = 1"),
        ("imp", "if (1) if (0) a = 1; else a = 2;\nif (0)\n  b = 1;\nelse if (0)\n  b = 2;\nelse\n  b = 3;\nb++", "a = 2; b = 4"),
    ]);
}

#[test]
#[rustfmt::skip]
fn jumps_in_every_spelling() {
    assert_runs(&[
        ("goto 3 --out x0", "top : IF x1 = 0 THEN GOTO x1; x1--; x0 += 2; GOTO top; x1: HALT;", "x0 = 6"),
        ("goto 3 --out x0", "1: IF x1 = 0 THEN GOTO 4 END; x1--; x0++; GOTO 1; 4: STOP; x0++", "x0 = 3"),
        ("goto 3 --out x0", "LOOP: x0++; IF x0 # x1 GOTO LOOP; GOTO END; x0 := 0; END:", "x0 = 3"),
        ("goto 3 --out x0", "IF x1 > 2 THEN GOTO A ELSE GOTO B; A: x0++; B: x0++", "x0 = 2"),
        ("goto 3 --out x0", "LOOP 9 DO\n  x0++\n  IF x0 = x1 THEN GOTO M\nEND\nx0 := 0\nM: x0 *= 2", "x0 = 6"),
        ("goto 3 --out x0", "LOOP 9 DO\n  IF x0 = x1 THEN\n    GOTO M\n  END\n  x0++\nEND\nM: x0 *= 2", "x0 = 6"),
        ("goto 3 --out x0", "LOOP 9 DO IF x0 = x1 THEN HALT END; x0++ END", "x0 = 3"),
        ("goto 3 --out x0", "IF x1 = 3 THEN\n  GOTO M;\n  x0 := 5;\n  M: x0++\nEND;\nx0++", "x0 = 2"),
        ("goto 3 --out x0", "WHILE 1 DO x0++; IF x0 > x1 GOTO E END; E: x0 *= 2", "x0 = 8"),
        ("goto 3 --strict", "input x1\nM1: IF x1 = 0 THEN GOTO M2; x1 := x1 - 1; y := y + 2; GOTO M1; M2: HALT; return y", "y = 6"),
        ("goto 3", "; Twice X; it's all\n[A] IF X ≠ 0 GOTO B1 ; done?\nGOTO E\n[B] X1 ← X - 1\nY ← Y + 1 ; stop\nY = Y + 1\nZ = Z1\nGOTO A1", "Y = 6"),
        ("goto 2", "[A] X1 <- X1 - 1\nIF X1 != 0 GOTO A", "Y = 0"),
        ("goto 3", "[A] X ← X - 1\nY ← Y + 1\nIF X ≠ 0 GOTO A ; Y = X", "Y = 3"),
        ("goto X=3 X2=4 --out X,Y", "Y <- X; Y <- Y + X2", "x1 = 3; Y = 7"),
        ("goto 3", "X0 := X1 + 1", "x0 = 4; x1 = 3"),
        ("goto", "X := 1; Y := X + 1", "X = 1; Y = 2"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_doubt_gets_a_warning() {
    assert_says(false, &[
        ("while", "k := 5; fun f(a) { return a + k }\nx := f(1)", "k }", "function's own"),
        ("while", "var count = 0\nfun f() { count++; return count }\nx := f()", "count++", "function's own"),
        ("while", "fun f(count) { return cuont + 1 }\nx := f(1)", "cuont", "`count`"),
        ("while", "fun k() { return 3 }\nx := k + 1", "k + 1", "no call"),
        ("while", "r := 1\n{ return r + 1 }\nr++", "{ return", "skipped"),
        ("while", "r := 1\n{ write answer }", "{ write", "skipped"),
        ("while", "def f(a):\n r := a + 4\nenddef\nx := f(3)", "f(a)", "never assigns"),
        ("while", "int total = 0;\nint main() { print(7); }", "main", "nothing calls"),
        ("goto", "[A] Y = Y + 1 ; Y = X", "; Y = X", "is run"),
        ("while 1", "read a, b; c := a + b", "b;", "no input"),
        ("goto 1", "[A] IF X != 0 GOTO C\nY <- Y + 1", "C\n", "halts"),
        ("goto", "; One.\n[A] Y = Y + 1 ; Y = X + 1", "; Y = X", "is run"),
        ("goto", "IF x1 = 0 THEN GOTO M END; x0 := 7 % 4 + 1; M: HALT", "% 4", "looser"),
        ("imp", "if (a == 0) b = a ^ 1;", "^", "exclusive or"),
        ("imp", "if a = 0 then\n  if b = 1 then c := 1\nelse c := 2", "else", "further out"),
    ]);
}

#[test]
#[rustfmt::skip]
fn a_refusal_says_why_and_where() {
    assert_says(true, &[
        ("loop", "fun f(n) { return g(n) }\nfun g(n) { return f(n) }\nx := f(1)", "f(n) }\nx", "recursion"),
        ("loop", "M: GOTO M", "GOTO", "--lang goto"),
        ("while", "fun add(a, b) { return a + b }\nx := ad(1, 2)", "ad(1", "`add`"),
        ("while", "fun add(a, b) { return a + b }\nx := add(1)", "x := add", "2 arguments"),
        ("while", "fun f(a) { return a + 1 }\nf()", "f()", "1 argument"),
        ("while", "fn F do x0++ od\nF()", "F()", "argument"),
        ("while", "fun bump(a) { a++ }\nbump(x); y := x", "bump(x", "no effect"),
        ("while", "fun f(a) { r := a }\nx := f(1)", "x := f", "`return`"),
        ("while", "procedure p(a; b, c) begin skip end; p(1; x)", "p(1", "2 results"),
        ("while", "procedure p(a; b, c) begin skip end; p(1; x, x)", "x)", "twice"),
        ("while", "fun f(a, a) { return a }\nx := f(1, 2)", "a) {", "twice"),
        ("while", "fun f() { return 1 }\nfun f() { return 2 }\nx := f()", "f() { return 2", "twice"),
        ("while", "fun f(n) { fun g(m) { return m + n } return g(1) }\nx := f(1)", "n } return", "function's own"),
        ("while", "fun f(n) { fun g(m) { return m } return g(n) }\nx := g(1)", "g(1", "inside another"),
        ("while", "fun f(n) { if n then return 1, 2 end; return 1 }", "return 1 }", "same number"),
        ("while", "fn F do x0 := k od\nlet k := 1 in x := F(k) end", "x := F", "local"),
        ("while", "fun f() { HALT }", "HALT", "whole run"),
        ("while", "fun f() { read a; return a }", "read", "function"),
        ("while", "while x1 do read a end", "read", "loop"),
        ("goto", "M: read a; IF a = 0 GOTO M", "a;", "loop"),
        ("while", "if x1 then read a end; read b", "read b", "depends"),
        ("goto", "M1: x0++; GOTO M2", "M2", "`M1`"),
        ("goto", "M1: x0++; M1: HALT", "M1: H", "twice"),
        ("goto", "GOTO M; LOOP x1 DO M: x0++ END", "M; L", "enter a loop"),
        ("goto --strict", "IF x1 < 2 THEN GOTO M; M: HALT", "x1 <", "strict tests"),
        ("loop --strict", "x0 := succ(x1)", "succ", "--emit loop"),
        ("imp", "let n := 4 in for i := 1 to n do c++ end end", "for", "--for"),
        ("imp", "procedure p(a; r) begin for i := 0 to a do r++ end end", "for", "--for"),
        ("imp", "fun f(a) { return a }\nfor i := 0 to 4 do f(i; c) end", "for", "--for"),
        ("imp", "while x do x--; y++\nz++", "while", "no `END`"),
        ("imp", "while x do\nx--;\ny++", "while", "no `END`"),
        ("imp", "while x do\n    x--;\n  y++", "while", "no `END`"),
        ("imp", "while x do\n\tx--;\n        y++", "while", "no `END`"),
        ("imp", "while (x > 0)\n  x--;\n  y++;", "y++", "inside the `while`"),
        ("imp", "x := 1\nEDN", "EDN", "command"),
        ("imp --signed", "x := -2 ** 2", "-2", "base"),
        ("imp", "p := (a, b)", "(a", "pairs"),
        ("imp", "(a, b) := p", "(a", "pairs"),
        ("imp", "a := [1, 2]", "[1", "arrays"),
        ("imp", "a := [0]", "[0", "arrays"),
        ("imp", "a[1] := 2", "[1", "arrays"),
        ("loop", "DEFINE CLEAR <ID> AS $0 := 0 END DEFINE\nCLEAR a", "DEFINE", "rewrite"),
    ]);
}
