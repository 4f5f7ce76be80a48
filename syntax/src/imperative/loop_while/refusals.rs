//! The errors for what other courses' languages have, and for what is no command at all.

use super::LoopWhile;
use super::definitions::Definer;
use super::spellings::{is_keyword, is_one_of};
use crate::diagnostic::{Diagnostic, closest};
use crate::kind::Kind;
use crate::source::Span;

const PERCENT_HINT: &str =
    "`%` starts a comment only at the start of a line; after a command, write `//`";

/// Words that start a command in other languages, what they stand for, and what to write here.
const FOREIGN_WORDS: &[(&[&str], &str, &str)] = &[
    (
        &["val", "const"],
        "constants (`{}`) are",
        "use a variable: `x := 1`, or `var x := 1 in … end` for a local one",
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
    (&["printf"], "`{}` is", "write `print a, b`"),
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
        "set a flag, and test it in the loop's condition or an `IF`; or leave with `GOTO` or `return`",
    ),
    (&["switch", "case"], "`{}` is", "write `match a on 1: …, 2: …, default: … end`"),
    (
        &["assert", "assume", "requires", "ensures", "invariant"],
        "`{}` is",
        "write the condition in braces, as `{ x > 0 }`, which a file that assigns with `:=` skips",
    ),
];

impl LoopWhile<'_, '_> {
    /// Whether the next word starts a command in another language, and names no function here.
    pub fn is_at_foreign_word(&self) -> bool {
        FOREIGN_WORDS.iter().any(|(words, ..)| self.is_at_word(words))
    }

    /// The error for a token that cannot follow the expression before it.
    pub fn unexpected_after_expression(&self, expected: &str, hint: &str) -> Diagnostic {
        self.parser.expected(expected).with_hint(match self.parser.peek().text {
            "<-" => "to compare with a negative number, leave a space: `x < -1`",
            ":=" | "←" => "a comparison is written `=`; an assignment is a command of its own",
            "--" => "`--` starts a comment only with spaces around it; to subtract a negative number, write `- -`",
            "++" => "`x++` is a command of its own; in an expression, write `x + 1`",
            _ if self.parser.peek_back(2).text == "%" => PERCENT_HINT,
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
        if first.text == "#" || is(&["macro"]) {
            let hint =
                "write `#define NAME(a) …` on a line of its own, or a function: `fun f(a) { … }`";
            return Diagnostic::error("this macro cannot be read", first.span, "").with_hint(hint);
        }
        if is(&["define"]) {
            return self.parser.give_up(no_rewriting(first.span));
        }
        if let Some((_, what, hint)) = FOREIGN_WORDS.iter().find(|(words, ..)| is(words)) {
            if is(&["try", "catch", "throw", "raise"])
                && std::mem::replace(&mut self.has_refused_exceptions, true)
            {
                self.parser.excuse();
            }
            return refusal(&what.replace("{}", first.text), first.span, hint);
        }
        let keyword = closest(
            first.text,
            ["loop", "while", "for", "if", "end", "else", "skip", "return", "goto"],
        );
        let hint = match keyword {
            _ if first.text == "--" => {
                "for a comment, put a space after `--`; to count down, write `x--`".into()
            }
            _ if is(&["do"]) => "a loop's condition comes first: `WHILE c DO … END`".into(),
            _ if first.text == "%" => PERCENT_HINT.into(),
            _ if is(&["times"]) => "write `LOOP n DO … END`".into(),
            _ if second.text == ":" => "write `:=` with no space inside".into(),
            _ if second.text == "," => "assign one variable at a time".into(),
            _ if self.parser.previous().text == ";" && self.parser.previous().starts_line => {
                "`;` separates commands; start a comment with `//` or `#`".into()
            }
            _ if first.text == "++" => "to count up, write `x++`".into(),
            _ if Definer::of(first.text).is_some() && second.kind == Kind::Name => {
                format!("`{}` is a keyword, and cannot name a function", second.text)
            }
            _ if first.kind != Kind::Name || is_keyword(first.text) => {
                "a command is an assignment, a loop, an `IF` or `skip`".into()
            }
            Some(keyword) if first.text.len() > 1 => {
                format!("did you mean `{}`?", keyword.to_uppercase())
            }
            _ if second.text == "[" => return arrays(second.span),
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

pub fn arrays(span: Span) -> Diagnostic {
    refusal("arrays are", span, "use a variable for each element")
}

pub(super) fn pairs(span: Span) -> Diagnostic {
    refusal("pairs are", span, "give a function a parameter for each number: `fun f(a, b) { … }`")
}

pub(super) fn no_rewriting(span: Span) -> Diagnostic {
    let hint = "write a function, `DEFINE F AS … END`, or a textual macro, `#define F(a) …`";
    refusal("macros that rewrite tokens (`DEFINE … <ID> … AS`) are", span, hint)
}
