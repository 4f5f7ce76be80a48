//! The errors for what other courses' languages have, and for what is no command at all.

use super::LoopWhile;
use super::spellings::{is_keyword, is_one_of};
use crate::diagnostic::{Diagnostic, closest};
use crate::kind::Kind;
use crate::lexer::Token;
use crate::source::Span;

const NO_FUNCTIONS: &str =
    "write procedures in LOOP^ω (a .loopw file): `proc f(in x: int; out y: int) { … }`";
pub(super) const NO_POWER: &str = "there is no power operator; multiply in a loop";
const ELSE_IFS: &[&str] = &["elif", "elsif", "elseif"];
const ELSE_IF_HINT: &str = "write `ELSE IF`, and give each `IF` its own `END`";
const PERCENT_HINT: &str =
    "`%` starts a comment only at the start of a line; after a command, write `//`";

/// Words that start a command in other languages, what they stand for, and what to write here.
const FOREIGN_WORDS: &[(&[&str], &str, &str)] = &[
    (
        &["var", "let", "new", "newvar", "local", "val", "const"],
        "local variables and constants (`{}`) are",
        "every variable belongs to the whole program, and needs no declaration: write `x := 1; …`, \
         with a fresh name if the old value is needed afterwards",
    ),
    (
        &["nat", "integer", "bool", "boolean", "long"],
        "types (`{}`) are",
        "every variable is a number, and needs no declaration; for a truth value, use 1 and 0",
    ),
    (
        &["try", "catch", "throw", "raise"],
        "exceptions (`{}`) are",
        "no command can fail, and `x / 0` is 0; test for the bad case with `IF`",
    ),
    (
        &["write", "output", "println", "printf"],
        "`{}` is",
        "name the results with `return x` at the end, or with --out",
    ),
    (
        &["inc", "dec"],
        "`{}` is",
        "write `x++` or `x--`; `inc` and `dec` belong to LOOP^ω (a .loopw file)",
    ),
    (
        &["repeat", "until", "foreach"],
        "`{}` loops are",
        "write `LOOP n DO … END` for n rounds, or `WHILE c DO … END`",
    ),
    (
        &["break", "continue", "exit", "abort"],
        "`{}` is",
        "a body always runs to its end; set a flag, and test it in the loop's condition or an `IF`",
    ),
    (&["switch", "case", "match"], "`{}` is", "test each value with `IF x = 1 THEN … ELSE … END`"),
    (
        &["assert", "assume", "requires", "ensures", "invariant"],
        "`{}` is",
        "write the condition in braces, as `{ x > 0 }`, which a file that assigns with `:=` skips",
    ),
];

/// What a file uses on many lines, if on any.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unsupported {
    Functions,
    Jumps,
    Exceptions,
}

impl LoopWhile<'_, '_> {
    /// The error for a name with a bracket after it.
    pub fn refuse_call(&mut self, name: Token<'_>) -> Diagnostic {
        if is_one_of(name.text, &["read", "input"]) {
            return no_reading(name.text, name.span);
        }
        let title = "functions are not part of this language";
        let error = Diagnostic::error(title, name.span, "this is called").with_hint(NO_FUNCTIONS);
        self.refuse(Unsupported::Functions, error)
    }

    /// The error for a `return` or a `print` that more commands follow.
    pub fn results_too_early(&mut self, keyword: Token<'_>) -> Diagnostic {
        if self.refused.contains(&Unsupported::Functions) {
            self.parser.excuse();
        }
        let title = format!("`{}` can only end the program", keyword.text);
        Diagnostic::error(title, keyword.span, "more of the program follows").with_hint(
            "move it to the end, or name the results with --out; `loopc trace` shows the values on the way",
        )
    }

    fn refuse(&mut self, what: Unsupported, error: Diagnostic) -> Diagnostic {
        match self.refused.contains(&what) {
            true => self.parser.excuse(),
            false => self.refused.push(what),
        }
        error
    }

    /// The error for a token that cannot follow the expression before it.
    pub fn unexpected_after_expression(&self, expected: &str, hint: &str) -> Diagnostic {
        self.parser.expected(expected).with_hint(match self.parser.peek().text {
            "<-" => "to compare with a negative number, leave a space: `x < -1`",
            ":=" | "←" => "a comparison is written `=`; an assignment is a command of its own",
            "--" => "`--` starts a comment only with spaces around it; to subtract a negative number, write `- -`",
            "++" => "`x++` is a command of its own; in an expression, write `x + 1`",
            "/=" => "for \"not equal\", write `!=`",
            ":" => "a body starts with `DO` or `THEN`, and ends with `END`; indentation means nothing",
            word if is_one_of(word, ELSE_IFS) => ELSE_IF_HINT,
            _ if self.parser.peek_back(2).text == "%" => PERCENT_HINT,
            "^" => NO_POWER,
            "," if self.parser.previous().kind == Kind::Number => "write a numeral without commas, and assign one variable at a time",
            "!" => "there is no factorial operator; multiply in a loop",
            "?" => "there is no `?:`; assign in the branches of an `IF`",
            "[" => "there are no arrays; use a variable for each element",
            "." => "numbers are whole, and a program needs no final full stop",
            _ => hint,
        })
    }

    pub fn not_a_command(&mut self) -> Diagnostic {
        let (first, second) = (self.parser.peek(), self.parser.peek_at(1));
        let is = |spellings: &[&str]| is_one_of(first.text, spellings);
        let is_label = second.text == ":" && matches!(first.kind, Kind::Name | Kind::Number);
        let functions = if first.text == "#" {
            Some((format!("macros (`#{}`) are", second.text), first.span.to(second.span)))
        } else if is(&["macro", "define", "import", "include"]) {
            Some((format!("macros (`{}`) are", first.text), first.span))
        } else {
            is(&["function", "func", "fun", "fn", "def", "proc", "procedure", "program", "call"])
                .then(|| (format!("functions (`{}`) are", first.text), first.span))
        };
        if let Some((what, span)) = functions {
            return self.refuse(Unsupported::Functions, refusal(&what, span, NO_FUNCTIONS));
        }
        if is(&["goto", "halt"]) || is_label && self.parser.peek_at(2).text != "=" {
            let hint =
                "use `WHILE` and `IF`; to reuse code, write a procedure in LOOP^ω (a .loopw file)";
            let error = refusal("`GOTO`, `HALT` and labels are", first.span, hint);
            return self.refuse(Unsupported::Jumps, error);
        }
        if is(&["read", "input", "scan"]) {
            return no_reading(first.text, first.span);
        }
        if let Some((_, what, hint)) = FOREIGN_WORDS.iter().find(|(words, ..)| is(words)) {
            let error = refusal(&what.replace("{}", first.text), first.span, hint);
            return match is(&["try", "catch", "throw", "raise"]) {
                true => self.refuse(Unsupported::Exceptions, error),
                false => error,
            };
        }
        let keyword =
            closest(first.text, ["loop", "while", "for", "if", "end", "else", "skip", "return"]);
        let hint = match keyword {
            _ if first.text == "--" => {
                "for a comment, put a space after `--`; to count down, write `x--`".into()
            }
            _ if is(&["do"]) => "a loop's condition comes first: `WHILE c DO … END`".into(),
            _ if first.text == "%" => PERCENT_HINT.into(),
            _ if is(ELSE_IFS) => ELSE_IF_HINT.into(),
            _ if is(&["times"]) => "write `LOOP n DO … END`".into(),
            _ if second.text == ":" => "write `:=` with no space inside".into(),
            _ if second.text == "," => "assign one variable at a time".into(),
            _ if self.parser.previous().text == ";" && self.parser.previous().starts_line => {
                "`;` separates commands; start a comment with `//` or `#`".into()
            }
            _ if first.text == "++" => "to count up, write `x++`".into(),
            _ if is(&["int"]) => {
                "declarations go at the start of the file, or can be left out".into()
            }
            _ if first.kind != Kind::Name || is_keyword(first.text) => {
                "a command is an assignment, a loop, an `IF` or `skip`".into()
            }
            Some(keyword) if first.text.len() > 1 => {
                format!("did you mean `{}`?", keyword.to_uppercase())
            }
            _ if second.text == "(" => {
                let error = refusal("functions and macros are", first.span, NO_FUNCTIONS);
                return self.refuse(Unsupported::Functions, error);
            }
            _ if second.text == "[" => {
                return refusal("arrays are", second.span, "use a variable for each element");
            }
            _ if !second.starts_line
                && matches!(second.kind, Kind::Name | Kind::Number)
                && !self.parser.peek_at(2).starts_line
                && self.parser.peek_at(2).text != ";" =>
            {
                format!(
                    "`{}` is no keyword of this language; a command is an assignment, a loop, an `IF` or `skip`",
                    first.text
                )
            }
            _ => format!(
                "to assign, write `{0} := …`; to count down, write `{0}--` with no space",
                first.text
            ),
        };
        self.parser.expected("a command").with_hint(hint)
    }
}

fn refusal(what: &str, span: Span, hint: &str) -> Diagnostic {
    Diagnostic::error(format!("{what} not part of this language"), span, "not supported")
        .with_hint(hint)
}

/// The error for `read` and the like.
pub fn no_reading(word: &str, span: Span) -> Diagnostic {
    let title = format!("`{word}` is not part of this language");
    Diagnostic::error(title, span, "a program reads no input as it runs")
        .with_hint("remove it, and give the inputs on the command line: `loopc run FILE x=5`")
}
