//! Macros, and programs of several files. The values follow from the text written out.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::ops::ControlFlow;

use loopc::{
    Diagnostic, EmitOptions, Error, Options, Program, RunOptions, Source, Target, TraceOptions,
};

use crate::NO_INPUTS;

/// The first is the program.
type Files<'a> = &'a [(&'a str, &'a str)];

fn options(files: Files<'_>) -> Options {
    let sources = files.iter().map(|&(name, text)| (name.to_owned(), Source::new(name, text)));
    let sources: BTreeMap<String, Source> = sources.collect();
    Options::new().files(move |path| {
        let name = path.to_string_lossy().replace('\\', "/");
        sources.get(&name).cloned().ok_or(ErrorKind::NotFound.into())
    })
}

fn read(files: Files<'_>) -> Result<Program, Error> {
    loopc::check(&Source::new(files[0].0, files[0].1), &options(files))
}

#[track_caller]
fn value(program: &Program, name: &str) -> u32 {
    let results = program.run(NO_INPUTS, &RunOptions::new().max_steps(1_000_000)).unwrap();
    results.get(name).unwrap_or_else(|| panic!("{results}")).parse().unwrap()
}

#[track_caller]
fn assert_gives(files: Files<'_>, name: &str, expected: u32) {
    let program = read(files).unwrap_or_else(|error| panic!("{files:?}\n{error}"));
    assert_eq!(program.warnings(), [], "{files:?}");
    assert_eq!(value(&program, name), expected, "{files:?}");
}

/// `place` is `file: text`.
#[track_caller]
fn assert_says(files: Files<'_>, diagnostics: &[Diagnostic], place: &str, words: &str) {
    let [only] = diagnostics else { panic!("{files:?}\n{diagnostics:?}") };
    let (name, text) = only.file().map_or(files[0], |file| (file.name(), file.text()));
    assert_eq!(format!("{name}: {}", &text[only.range()]), place, "{files:?}\n{only:?}");
    let message = [only.title(), only.label(), only.hint().unwrap_or_default()].join("\n");
    assert!(message.contains(words), "{files:?}\n{only:?}");
}

#[track_caller]
fn assert_refuses(files: Files<'_>, place: &str, words: &str) {
    let Err(error) = read(files) else { panic!("{files:?} is accepted") };
    assert_says(files, error.diagnostics(), place, words);
}

/// A text, and its `r`.
#[rustfmt::skip]
const EXPANDED: &[(&str, u32)] = &[
    ("#define N 5\nr := N + N", 10),
    ("#DEFINE N 5 // five\nr := N; r++", 6),
    ("#define N 5 # five of them\n#define N 5\nNN := 1; r := N + NN", 6),
    ("#define NOTHING\nr := 3 NOTHING", 3),
    ("#define ONE() 1\nONE := 4; r := ONE() + ONE", 5),
    ("#define SQUARE(a) ((a) * (a))\nr := SQUARE(SQUARE(1 + 1)) + SQUARE (3)", 25),
    ("#define A (B + 1)\n#define B 2\nr := A * B", 6),
    ("r := 3; TWICE(r)\n#define TWICE(a) a := a + a", 6),
    ("#define SWAP(a, b) t := a; a := b; b := t\nb := 1; a := 2; SWAP(b, a); r := 10 * a + b", 12),
    ("#define UP(X1) x1++\nUP(r)", 1),
    ("#define DOWN(a) a--\nr := 3; DOWN(r); r++", 3),
    ("#define PLUS +\nr := 1 PLUS/* and */2", 3),
    ("#define TIMES(n, c) LOOP n DO c END\nTIMES(3, TIMES(4, r++; r++))", 24),
    ("#define TIMES(n, c) LOOP n DO c END\nTIMES(3, // rounds\n  r++\n  r++ // again\n); r++", 7),
    ("#define UP(a) a++\n#define BOTH(f, a) f(a); f(a)\n#define MORE UP\nBOTH(UP, r); MORE(r)", 3),
    ("fun f(a, b) { return a * b }\n#define SET(v, e) v := e\nSET(r, f(2, 3))", 6),
    ("#define N 2\nk := 5; while k # N do k--; r++ end", 3),
    ("#define DRAIN(a) while a # 0 do a--; r++ end\nk := 4; DRAIN(k)", 4),
    ("#define N 5\n// N(\n/* #define N 6 */ r := N", 5),
    ("#ifndef N\n#define N 5\n#endif\nr := N", 5),
    // Several lines.
    ("#define ADD(a, b) \\\n  LOOP b DO \\  \n    a++ \\\n  END\nADD(r, 3)\nADD(r, 4)", 7),
    ("#define TWO(a) a++ // one \\\n  a++ \\ // two\n  a++\nTWO(r)", 3),
    ("#define TWO(a) a++ \\\n\nr := 5\nTWO(r)", 6),
    ("#define TWO(a) \\\n a++; \\\n a++\nk := 3\nwhile k > 0 do\n\tk--;\n\tTWO(r);\nr++", 7),
    ("#define DRAIN(a) \\\n  while a > 0 do \\\n    a--; \\\n    r++; \\\n  r := r + 10\n\
      k := 2\nwhile k > 0 do\n    k--;\n    j := 3;\n    DRAIN(j);\nr++", 27),
    ("MACRO add(a, b)\n  LOOP b DO\n    a++\n  END\nEND\nadd(r, 3); add(r, 4)", 7),
    ("macro add(a, b)\nloop b do\nif 1 = 1 then a++ end if\nend;\nend;\nadd(r, 3); add(r, 4)", 7),
    ("MACRO add(a, b) LOOP b DO a++ END END\nadd(r, 3)", 3),
    ("MACRO add(a, b)\nloop (b) { a++ }\nENDMACRO\nMACRO up(a)\na++\nEND MACRO\nadd(r, 3); up(r)", 4),
    ("MACRO ADD A B\n  A := A + B\nEND\nLOOP 3 DO ADD r 2 END; ADD r, 1\nADD(r, 1)", 8),
    ("#define D(a) X = 0; while a > 0 do a--; r++ end\n#define N 3\nY = 0; skip; Y = N; D(Y)", 3),
    // No macros.
    ("# define N 5\nN := 2; r := N", 2),
    ("macro := 6\nr := 1 +\nmacro div 2\nimport := r; include := import; r := include", 4),
    ("macro := 2\nLOOP\nmacro DO r++ END", 2),
    ("{ a\nmacro for nothing\n}\nr := 2", 2),
];

#[test]
fn macros_mean_their_text() {
    for &(text, expected) in EXPANDED {
        assert_gives(&[("p.while", text)], "r", expected);
        assert_gives(
            &[("p.while", &format!("\u{feff}{}", text.replace('\n', "\r\n")))],
            "r",
            expected,
        );
    }
}

#[test]
fn macros_of_davis_take_variables_and_labels() {
    let text = "\
        ; TWO Y would add two, at the END\n\
        MACRO GOTO L ; the plain jump\nZ9 = Z9 + 1\nIF Z9 != 0 GOTO L\nEND\n\
        MACRO TWO V\n; V = V + 1\nV = V + 1 ; loop once\nV = V + 1 ; TWO is enough\nEND ; of TWO\n\
        MACRO MOVE V W L M\n[L] IF V != 0 GOTO M\nGOTO C\n[M] V = V - 1\nTWO W\nGOTO L\nEND\n\
        TWO X\nTWO X ; four\nMOVE X Y A B\nTWO Y\n[C] TWO Y\nGOTO E\nTWO Y\n";
    assert_gives(&[("p.goto", text)], "Y", 10);
}

/// A text, its `r` as C reads it, and the place and the words of its warning.
#[rustfmt::skip]
const DOUBTED: &[(&str, u32, &str, &str)] = &[
    ("#define DOUBLE(a) 2 * a\nr := DOUBLE(3 + 1)", 7, "3 + 1", "parameter in brackets"),
    ("#define LESS(a) (9 - a)\nr := LESS(3 + 1)", 7, "3 + 1", "not one operand"),
    ("#define N 3 + 1\nr := N * 2", 5, "3 + 1", "whole text in brackets"),
    ("#define C 1 = 0 or 1 = 1\nif not C then r := 1 end", 1, "1 = 0 or 1 = 1", "not one operand"),
    ("#define TWO(a) a = a + 1; a = a + 2\nif (r > 0) TWO(r);", 2, "a = a + 2", "only the start"),
    ("#define TWO(a) \\\n a++; \\\n a := a + 2\nwhile r > 0 do TWO(r)", 2, "a := a + 2", "only the start"),
];

#[test]
fn a_use_that_reads_otherwise_than_it_looks_gets_a_warning() {
    for &(text, expected, place, words) in DOUBTED {
        let files = &[("p.while", text)];
        let program = read(files).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(value(&program, "r"), expected, "{text}");
        assert_says(files, program.warnings(), &format!("p.while: {place}"), words);
    }
    assert_gives(&[("p.loop", "#define N 3 + 1\nr := 1 + N - 2")], "r", 3);
    assert_gives(&[("p.while", "#define TWO(a) a++; a++\nif (r > 0) { TWO(r) }")], "r", 0);
}

/// A text, and the place and the words of its error.
#[rustfmt::skip]
const REFUSED: &[(&str, &str, &str)] = &[
    ("#define F(a, b) a := b\nF(r)", "F(r)", "takes 2 arguments, but is given 1"),
    ("MACRO TWO V\nV = V + 1\nEND\nTWO Y X", "TWO Y X", "takes 1 argument, but is given 2"),
    ("#define F(a) a++\nF(r", "F", "never end"),
    ("#define N 1\n#define N 2\nr := N", "N", "defined twice"),
    ("#define N N + 1\nr := N", "N", "uses itself"),
    ("#define A(x) B(x)\n#define B(x) A(x)\nA(r)", "A", "uses itself"),
    ("#define W(f) f(f)\nW(W)", "W", "uses itself"),
    ("r := N\n#define N 1", "N", "before its definition"),
    ("#define F(a, a) a", "a", "parameter twice"),
    ("#define F(a + 1) a", "+", "`,` or `)`"),
    ("#define 5 N", "5", "name of a macro"),
    ("#define", "#define", "name of a macro"),
    ("#define REGISTER(i) x##i\nr := REGISTER(1)", "##", "does not join"),
    ("#define DIFFERS(a, b) a # b\nif DIFFERS(1, 2) then r++ end", "#", "`!=`"),
    ("#define OTHER(a) a # n\nn := 1; if OTHER(1) then r++ end", "#", "`!=`"),
    ("#define HALF(a) (a // 2)\nr := HALF(4)", "//", "division"),
    ("MACRO half(a)\n  a := a // parts;\nEND\nhalf(r)", "//", "division"),
    ("#define N 1\n#ifdef M\nr := N\n#endif", "#ifdef", "not part of this language"),
    ("MACRO TWO V\nV = V + 1\nTWO Y", "MACRO TWO", "no `END`"),
    ("MACRO UP V\nV = V + 1\nEND\nY = UP(X)", "UP", "no value"),
    ("macro add(a, b)\n  x0 = a + b\nend\nr = add(1, 2)", "add", "no value"),
    ("#define F(a) a := a * ?\nF(r)", "?", "expected"),
    ("#define F(a) r := a\nF(1 + ?)", "?", "expected"),
    ("MACRO UP V\n[A] V = V + 1\nEND\nUP Y\nUP Y", "A", "make `A` a parameter"),
];

#[test]
fn mistakes_in_macros_are_placed_where_they_are_written() {
    for &(text, place, words) in REFUSED {
        assert_refuses(&[("p.goto", text)], &format!("p.goto: {place}"), words);
    }
    let source = Source::new("p.loop", "#define N 1\nx0 := N");
    let error = loopc::check(&source, &Options::new().strict(true)).unwrap_err();
    assert!(error.diagnostics()[0].title().contains("--strict"), "{error}");
}

#[test]
fn expansion_is_limited() {
    let doubling = |first: &str| {
        let levels = (1..40).map(|level| format!("#define M{level} M{0} M{0}\n", level - 1));
        format!("#define M0 {first}\n{}M39", levels.collect::<String>())
    };
    let arguments = format!("#define D(a) a a\n{}r++;{}", "D(".repeat(40), ")".repeat(40));
    for (text, place) in [(doubling("r++;"), "M39"), (doubling(""), "M39")] {
        assert_refuses(&[("p.loop", &text)], &format!("p.loop: {place}"), "limit of 1 MiB");
    }
    let error = read(&[("p.loop", &arguments)]).unwrap_err();
    assert!(error.diagnostics()[0].title().contains("limit of 1 MiB"), "{error}");
    let chain: String = (1..2000).map(|it| format!("#define M{it} M{}\n", it - 1)).collect();
    assert_refuses(&[("p.loop", &format!("{chain}M1999"))], "p.loop: M1999", "1,000 levels");
    let long = format!("#define UP(a) a := a + 1\n{}", "UP(r)\n".repeat(3000));
    assert_gives(&[("p.loop", &long)], "r", 3000);
}

/// Damage to a valid text gives a program or a message that can be shown.
#[test]
fn no_damaged_macro_panics() {
    const PIECES: &[&str] = &[
        "(",
        ")",
        ",",
        ";",
        "\n",
        "\\\n",
        " ",
        "#",
        "é",
        "END",
        "\nMACRO ",
        "\n#define ",
        "a",
        "/*",
        "//",
        "{",
        "UP",
        "N",
        "TWO",
        "\n#include \"l\"\n",
        "[A]",
        "*",
        "\n\n",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let texts = EXPANDED.iter().map(|case| case.0).chain(REFUSED.iter().map(|case| case.0));
    for text in texts.flat_map(|text| [text; 30]) {
        let mut text = text.to_owned();
        for _ in 0..random.usize(1..4) {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.ceil_char_boundary((start + random.usize(..3)).min(text.len()));
            text.replace_range(start..end, random.choice(PIECES).unwrap());
        }
        let files = &[("p.goto", &*text), ("l.goto", "#define UP(é) é++\n#define r s ?")];
        let diagnostics = match read(files) {
            Ok(program) => program.warnings().to_vec(),
            Err(error) => {
                assert!(error.to_string().contains(".goto:"), "{text}\n{error}");
                error.diagnostics().to_vec()
            }
        };
        for diagnostic in diagnostics {
            let written = diagnostic.file().map_or(&*text, Source::text);
            assert!(written.get(diagnostic.range()).is_some(), "{text}\n{diagnostic:?}");
        }
    }
}

#[test]
fn a_call_finds_the_file_of_its_name() {
    let main = ("week/main.while", "r := AREA(3, 4)");
    let (product, sum) = ("x0 := x1 * x2", "x0 := x1 + x2");
    assert_gives(&[main, ("week/AREA.loop", sum), ("week/AREA.WHILE", product)], "r", 12);
    assert_gives(&[main, ("AREA.while", product), ("week/AREA.Imp", sum)], "r", 7);
    // Each file has its own grammar and its own macros.
    let davis = "[A] Y <- Y + 1 ; count\nX <- X - 1\nIF X != 0 GOTO A";
    assert_gives(&[main, ("week/AREA.goto", davis)], "r", 3);
    let main = ("main.while", "#define N 3\nr := F(N)");
    assert_gives(&[main, ("F.while", "N := 4; x0 := x1 * N")], "r", 12);
}

#[test]
fn an_include_brings_functions_and_macros() {
    let library = "#define N 5\nfun triple(a) { return 3 * a }";
    for line in
        ["#include \"lib.while\"", "include <lib>;", "import lib", "#import lib.while // it"]
    {
        let main = format!("{line}\nr := triple(N)");
        assert_gives(&[("main.while", &main), ("lib.while", library)], "r", 15);
    }
    #[rustfmt::skip]
    let diamond = &[
        ("main.while", "#define K 2\n#include \"sub/a.txt\"\n#include \"./sub/b\"\nr := a(F(1)) + B"),
        ("sub/a.txt", "#include \"lib\"\nfun a(n) { return K * triple(n) }"),
        ("sub/b.loop", "#include \"lib.while\"\n#define B N"),
        ("sub/lib.while", library),
        ("F.while", "#include \"sub/b\"\nx0 := x1 + B"),
    ];
    assert_gives(diamond, "r", 41);
}

#[test]
fn mistakes_about_files_are_placed() {
    let main = ("main.while", "#include \"a\"\nr := 1");
    assert_refuses(&[main], "main.while: \"a\"", "cannot find `a`");
    let cycle = &[main, ("a.while", "import b"), ("b.loop", "\nimport main")];
    assert_refuses(cycle, "b.loop: main", "main.while → a.while → b.loop → main.while");
    assert_refuses(&[("F.while", "x0 := F(x1)")], "F.while: F", "F.while needs itself");
    assert_refuses(&[main, ("a.while", "// é\nr := ?")], "a.while: ?", "expected");
    let foreign = &[("main.while", "import a.pcf"), ("a.pcf", "1")];
    assert_refuses(foreign, "main.while: a.pcf", "is in PCF");
    let large = " ".repeat(16 << 20);
    assert_refuses(&[main, ("a.while", &large)], "main.while: \"a\"", "16 MiB");

    let source = Source::new(main.0, main.1);
    let error = loopc::check(&source, &Options::new()).unwrap_err();
    assert!(error.to_string().contains("Options::files"), "{error}");
    let endless = Options::new()
        .files(|path| Ok(Source::new(&path.to_string_lossy(), "#include \"more/a.while\"")));
    let error = loopc::check(&source, &endless).unwrap_err();
    assert!(error.to_string().contains("100 levels"), "{error}");
}

#[test]
fn an_error_in_a_macro_shows_both_files() {
    let files = &[("main.loop", "import a\n\n  BAD(r)"), ("a.loop", "\n#define BAD(v) v := v + ?")];
    let error = read(files).unwrap_err().to_string();
    for part in ["a.loop:2:25", "main.loop:3:3", "in this use of `BAD`"] {
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn steps_are_placed_where_they_are_written() {
    let files = &[("p.loop", "#define UP(a) a := a + 1\nUP(r); r := F(r)"), ("F.loop", "x0 := 7")];
    let mut steps = Vec::new();
    let summary = read(files).unwrap().trace(NO_INPUTS, &TraceOptions::new(), |step| {
        let text = step.file().map_or(files[0].1, Source::text);
        steps.extend(step.range().map(|range| format!("{} | {}", step.focus(), &text[range])));
        ControlFlow::Continue(())
    });
    assert_eq!(summary.unwrap().results().get("r").as_deref(), Some("7"));
    for step in ["r := 1 | a := a + 1", "r := 7 | x0 := 7"] {
        assert!(steps.iter().any(|found| found == step), "{steps:#?}");
    }
}

#[test]
fn comments_of_every_file_reach_the_code_once() {
    #[rustfmt::skip]
    let files = &[
        ("p.while", "// note1\nimport a\n#define UP(v) v++ /* note2 */\n\
                     // note3\nUP(r /* note4 */); UP(r)\nr := F(g(r)) // note5\n// note6"),
        ("a.while", "// note7\nfun g(n) { return n + 1 // note8\n}\n// note9"),
        ("F.while", "// noteA\nx0 := x1 * 2 // noteB\n// noteC"),
    ];
    let code = read(files).unwrap().emit(Target::Rust, &EmitOptions::new().study(true)).unwrap();
    let position = |mark: char| {
        let places: Vec<_> = code.match_indices(&format!("note{mark}")).map(|it| it.0).collect();
        assert_eq!(places.len(), 1, "note{mark}\n{code}");
        places[0]
    };
    let positions: Vec<usize> = "123456789ABC".chars().map(position).collect();
    // The functions come first, and take no comment of the program's.
    assert!(positions[7] < positions[2] && positions[10] < positions[2], "{code}");
}
