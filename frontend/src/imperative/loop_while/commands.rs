//! Commands without a body, and the errors for what is no command at all.

use dashu_int::IBig;
use loopc_syntax::{Diagnostic, TokenKind, closest};
use loopc_systemt::Binary;

use super::reader::{NO_FUNCTIONS, Reader, no_reading};
use super::spellings::{ASSIGNMENTS, is_keyword, is_one_of};
use crate::imperative::operators::{Operators, Parsed};
use crate::imperative::surface::{Action, Expression, Form};

const ELSE_IFS: &[&str] = &["elif", "elsif", "elseif"];
const ELSE_IF_HINT: &str = "write `ELSE IF`, and give each `IF` its own `END`";
const PERCENT_HINT: &str =
    "`%` starts a comment only at the start of a line; after a command, write `//`";

impl Reader<'_> {
    /// Any spelling of `x := e`.
    pub fn assignment(&mut self) -> Parsed<Action> {
        let (first, sign) = (self.cursor.peek(), self.cursor.peek_at(1));
        let operator = match sign.text {
            "++" | "+=" => Some(Binary::Add),
            "--" | "-=" => Some(Binary::Subtract),
            "*=" => Some(Binary::Multiply),
            "/=" => Some(Binary::Divide),
            "%=" => Some(Binary::Remainder),
            _ => None,
        };
        if first.kind != TokenKind::Word || operator.is_none() && !ASSIGNMENTS.contains(&sign.text)
        {
            return Err(self.not_a_command());
        }
        let target = self.variable("a variable's name")?;
        self.cursor.advance();
        let value = match sign.text {
            "++" | "--" => Expression { form: Form::Number(IBig::ONE), span: sign.span },
            _ if self.is_at(&["read", "input"])
                && !self.store.contains_key(self.cursor.peek().text) =>
            {
                return Err(no_reading(self.cursor.peek()));
            }
            _ => self.expression()?,
        };
        let value = match operator {
            Some(operator) => Expression::binary(target.clone().into(), operator, value),
            None => value,
        };
        Ok(Action::Assign(target, value))
    }

    /// The error for a token that cannot follow the expression before it.
    pub fn unexpected_after_expression(&self, expected: &str, hint: &str) -> Diagnostic {
        self.cursor.expected(expected).with_hint(match self.cursor.peek().text {
            "<-" => "to compare with a negative number, leave a space: `x < -1`",
            ":=" | "←" => "a comparison is written `=`; an assignment is a command of its own",
            "--" => "`--` starts a comment only with spaces around it; to subtract a negative number, write `- -`",
            "++" => "`x++` is a command of its own; in an expression, write `x + 1`",
            "/=" => "for \"not equal\", write `!=`",
            ":" => "a body starts with `DO` or `THEN`, and ends with `END`; indentation means nothing",
            word if is_one_of(word, ELSE_IFS) => ELSE_IF_HINT,
            _ if self.cursor.peek_back(2).text == "%" => PERCENT_HINT,
            "^" => "there is no power operator; multiply in a loop",
            "[" => "there are no arrays; use a variable for each element",
            "." => "numbers are whole, and a program needs no final full stop",
            _ => hint,
        })
    }

    fn not_a_command(&self) -> Diagnostic {
        let (first, second) = (self.cursor.peek(), self.cursor.peek_at(1));
        let is = |spellings: &[&str]| is_one_of(first.text, spellings);
        let refusal = |what: &str, span, hint: &str| {
            Diagnostic::error(format!("{what} not part of this language"), span, "not supported")
                .with_hint(hint)
        };
        let is_label =
            second.text == ":" && matches!(first.kind, TokenKind::Word | TokenKind::Number);
        if first.text == "#" {
            return refusal(
                &format!("macros (`#{}`) are", second.text),
                first.span.to(second.span),
                NO_FUNCTIONS,
            );
        }
        if is(&["macro", "define", "import", "include"]) {
            return refusal(&format!("macros (`{}`) are", first.text), first.span, NO_FUNCTIONS);
        }
        if is(&["function", "func", "fun", "fn", "def", "proc", "procedure", "program", "call"]) {
            return refusal(&format!("functions (`{}`) are", first.text), first.span, NO_FUNCTIONS);
        }
        if is(&["goto", "halt"]) || is_label && self.cursor.peek_at(2).text != "=" {
            return refusal(
                "`GOTO`, `HALT` and labels are",
                first.span,
                "use `WHILE` and `IF`; to reuse code, write a procedure in LOOP^ω (a .loopw file)",
            );
        }
        if is(&["read", "input", "scan"]) {
            return no_reading(first);
        }
        if is(&["write", "output", "println"]) {
            return refusal(
                &format!("`{}` is", first.text),
                first.span,
                "name the results with `return x` at the end, or with --out",
            );
        }
        if is(&["inc", "dec"]) {
            return refusal(
                &format!("`{}` is", first.text),
                first.span,
                "write `x++` or `x--`; `inc` and `dec` belong to LOOP^ω (a .loopw file)",
            );
        }
        if is(&["repeat", "until"]) {
            let hint = "write `LOOP n DO … END` for n rounds, or `WHILE c DO … END`";
            return refusal(&format!("`{}` loops are", first.text), first.span, hint);
        }
        let keyword =
            closest(first.text, ["loop", "while", "for", "if", "end", "else", "skip", "return"]);
        let hint = match keyword {
            _ if first.text == "--" => {
                "for a comment, put a space after `--`; to count down, write `x--`".into()
            }
            _ if first.text == "*" && self.cursor.previous().text == "(" => {
                "write a comment as `/* … */`, or after `//`".into()
            }
            _ if first.text == "%" => PERCENT_HINT.into(),
            _ if is(ELSE_IFS) => ELSE_IF_HINT.into(),
            _ if is(&["times"]) => "write `LOOP n DO … END`".into(),
            _ if second.text == ":" => "write `:=` with no space inside".into(),
            _ if second.text == "," => "assign one variable at a time".into(),
            _ if self.cursor.previous().text == ";" && self.cursor.previous().starts_line => {
                "`;` separates commands; start a comment with `//` or `#`".into()
            }
            _ if first.text == "++" => "to count up, write `x++`".into(),
            _ if is(&["int"]) => {
                "declarations go at the start of the file, or can be left out".into()
            }
            _ if first.kind != TokenKind::Word || is_keyword(first.text) => {
                "a command is an assignment, a loop, an `IF` or `skip`".into()
            }
            Some(keyword) if first.text.len() > 1 => {
                format!("did you mean `{}`?", keyword.to_uppercase())
            }
            _ if second.text == "(" => {
                return refusal("functions and macros are", first.span, NO_FUNCTIONS);
            }
            _ if second.text == "[" => {
                return refusal("arrays are", second.span, "use a variable for each element");
            }
            _ => format!(
                "to assign, write `{0} := …`; to count down, write `{0}--` with no space",
                first.text
            ),
        };
        self.cursor.expected("a command").with_hint(hint)
    }
}
