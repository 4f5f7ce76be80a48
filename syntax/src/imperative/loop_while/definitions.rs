//! Definitions of functions, their calls, and the lines that name other files.
//!
//! One grammar reads every dialect's header. [`DEFINERS`] has what they differ in.

use super::LoopWhile;
use super::refusals::{no_rewriting, pairs};
use super::spellings::{ASSIGNMENTS, is_keyword, is_one_of};
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::parser::{LOOKAHEAD, Mark, Parsed, Reader};

/// A family of definitions, by its first word.
pub(super) struct Definer {
    words: &'static [&'static str],
    /// Whether `x0` is the result even if the body does not mention it.
    pub has_result_register: bool,
    /// Whether one with `do` and no parameter list takes its argument in `x0`, and a copy of all its
    /// caller's variables. Otherwise such a one takes its arguments in `x1`, `x2`, ….
    pub sees_its_caller: bool,
    /// Whether a body needs no closer at the end of the file.
    may_stay_open: bool,
}

const COMMON: Definer = Definer {
    words: &[],
    has_result_register: false,
    sees_its_caller: false,
    may_stay_open: false,
};

const DEFINERS: &[Definer] = &[
    Definer { words: &["fun", "func", "function", "procedure", "proc", "int", "void"], ..COMMON },
    Definer { words: &["def"], has_result_register: true, may_stay_open: true, ..COMMON },
    Definer { words: &["define", "program", "prog"], has_result_register: true, ..COMMON },
    Definer { words: &["fn"], sees_its_caller: true, ..COMMON },
];

/// What may stand before the names of each list of a header, with or without a `:`.
const LISTS: [(&[&str], Kind); 3] = [
    (&["in", "input"], Kind::Inputs),
    (&["out", "output", "returns", "=>>"], Kind::Outputs),
    (&["aux", "local"], Kind::Variables),
];
const OPENERS: &[&str] = &[":", "=", ":=", "do", "as", "is", ";"];
pub(super) const FUNCTION_CLOSERS: &[&str] =
    &["enddef", "enddefine", "endfun", "endfunc", "endfunction", "endproc", "endprocedure"];
/// Keywords that courses define as functions.
const OPERATOR_WORDS: &[&str] = &["div", "mod", "and", "or", "not"];

impl Definer {
    pub fn of(word: &str) -> Option<&'static Definer> {
        DEFINERS.iter().find(|definer| is_one_of(word, definer.words))
    }
}

/// Whether a definition starts with these tokens.
pub(super) fn starts_definition(tokens: &[Token<'_>]) -> bool {
    let [word, name, next, ..] = tokens else { return false };
    name.kind == Kind::Name
        && !name.starts_line
        && Definer::of(word.text).is_some()
        && can_name_function(name.text)
        && (next.text == "(" || !is_one_of(word.text, &["int"]))
}

pub(super) fn can_name_function(word: &str) -> bool {
    !is_keyword(word) || is_one_of(word, OPERATOR_WORDS)
}

/// Whether these tokens end with a parameter list, so that a `{` opens a function's body.
pub(super) fn ends_in_parameters(tokens: &[Token<'_>]) -> bool {
    let tokens = match tokens {
        [rest @ .., last] if matches!(last.text, "=" | ":=") => rest,
        _ => tokens,
    };
    let opener = tokens.iter().rev().take(LOOKAHEAD).position(|token| token.text == "(");
    let start = opener.and_then(|distance| tokens.len().checked_sub(distance + 3));
    tokens.last().is_some_and(|last| last.text == ")")
        && start.is_some_and(|start| starts_definition(&tokens[start..]))
}

pub(super) fn is_in_first_line_of_definition(tokens: &[Token<'_>]) -> bool {
    let distance = tokens.iter().rev().take(LOOKAHEAD).position(|token| token.starts_line);
    distance.is_some_and(|distance| starts_definition(&tokens[tokens.len() - 1 - distance..]))
}

impl LoopWhile<'_, '_> {
    pub fn definition(&mut self) -> Parsed {
        let (start, word) = (self.parser.mark(), self.parser.advance());
        let name = self.parser.take(Kind::Name);
        if is_one_of(word.text, &["define"]) && !self.is_at(&["as", "(", "in", ":"]) {
            // Nothing after it can be read without the rewriting.
            return Err(self.parser.give_up(no_rewriting(word.span.to(name.span))));
        }
        let lists = self.parser.mark();
        if let Err(error) = self.parameters() {
            self.parser.fail(lists, error);
            self.skip_to_body(lists);
            self.parser.wrap(lists, Kind::Error);
        }
        let is_equation = self.is_at(&["=", ":="]);
        self.eat(OPENERS);
        if self.is_at(&["{", "begin"]) {
            self.bracketed()?;
        } else if is_equation && !self.is_at(&["if", "loop", "while", "for"]) {
            let body = self.parser.mark();
            self.expression()?;
            self.parser.wrap(body, Kind::Return);
            self.parser.wrap(body, Kind::Block);
        } else {
            self.open_function_body(start)?;
        }
        self.parser.wrap(start, Kind::Definition);
        Ok(())
    }

    /// `(a, b)`, `(a, b; r)`, `IN a, b OUT r`, `in: a; out: r; aux: t;` and their mixtures.
    fn parameters(&mut self) -> Parsed {
        let opener = self.parser.peek();
        if self.eat(&["("]) {
            self.name_list(Kind::Inputs)?;
            if self.eat(&[";"]) {
                self.name_list(Kind::Outputs)?;
            }
            self.parser.close(")", opener)?;
            self.eat_type();
        }
        for (words, kind) in LISTS {
            let distance = usize::from(self.is_at(&[";"]));
            let (word, next) = (self.parser.peek_at(distance), self.parser.peek_at(distance + 1));
            let is_listed = next.text == ":" || next.kind == Kind::Name && !word.starts_line;
            if is_one_of(word.text, words) && is_listed {
                self.eat(&[";"]);
                self.parser.advance();
                self.eat(&[":"]);
                self.name_list(kind)?;
            }
        }
        Ok(())
    }

    fn name_list(&mut self, kind: Kind) -> Parsed {
        let start = self.parser.mark();
        while !self.is_at(&[";", ")"]) {
            if self.is_at(&["int", "nat"]) && self.parser.peek_at(1).kind == Kind::Name {
                self.parser.advance();
            }
            self.variable("a parameter's name")?;
            self.eat_type();
            if !self.eat(&[","]) {
                break;
            }
        }
        self.parser.wrap(start, kind);
        Ok(())
    }

    /// `: int` says nothing, since there are only numbers.
    pub fn eat_type(&mut self) {
        let (word, after) = (self.parser.peek_at(1), self.parser.peek_at(2));
        let is_type = is_one_of(word.text, &["int", "integer", "nat"]) && !word.starts_line;
        let declares = after.kind == Kind::Name && !after.starts_line && !is_keyword(after.text);
        if self.is_at(&[":"]) && is_type && !declares {
            self.parser.advance();
            self.parser.advance();
        }
    }

    fn open_function_body(&mut self, start: Mark) -> Parsed {
        let (word, first) = (self.parser.token_at(start), self.parser.peek());
        let may_stay_open = Definer::of(word.text).is_some_and(|definer| definer.may_stay_open);
        // As in Python, unless the rest of the file calls nothing, and so is no main program.
        let is_laid_out = may_stay_open
            && !self.survey.has_function_closers
            && first.starts_line
            && self.parser.indentation(first) > self.parser.indentation(word);

        self.open_block(start, &mut |this| {
            let next = this.parser.peek();
            let ends = may_stay_open && !this.survey.has_function_closers && {
                let is_outside = is_laid_out
                    && next.starts_line
                    && this.parser.indentation(next) <= this.parser.indentation(word);
                let is_next = next.starts_line
                    && starts_definition(this.parser.rest())
                    && this.parser.indentation(next) <= this.parser.indentation(word);
                is_next || is_outside && this.survey.last_call >= Some(next.span)
            };
            !ends
        })?;
        if self.is_at(FUNCTION_CLOSERS) || self.is_at(&["end", "od", "done"]) {
            self.take_closer(word.text);
        } else if !may_stay_open {
            self.unclosed(start);
        }
        Ok(())
    }

    /// `f(a, b)`. In a header, `n (` may also be a bound and the start of its body.
    pub fn is_at_call(&self) -> bool {
        let (name, next) = (self.parser.peek(), self.parser.peek_at(1));
        let is_spaced =
            || !next.starts_line && (!self.is_in_header || self.survey.defined.contains(name.text));
        name.kind == Kind::Name
            && (next.text == "("
                && can_name_function(name.text)
                && (name.touches(next) || is_spaced())
                || self.is_at_assigned_call()
                || self.is_at(&["run"]) && is_one_of(self.parser.peek_at(2).text, &["with"]))
    }

    /// In `x := NOT(y)`, even a keyword can only be the name of a function or a file.
    pub fn is_at_assigned_call(&self) -> bool {
        let (name, next) = (self.parser.peek(), self.parser.peek_at(1));
        name.kind == Kind::Name
            && next.text == "("
            && name.touches(next)
            && !self.is_in_header
            && ASSIGNMENTS.contains(&self.parser.previous().text)
    }

    /// `f(a, b)`, `f(a, b; x, y)` or `RUN f WITH a, b END`.
    pub fn call(&mut self) -> Parsed {
        let start = self.parser.mark();
        let is_run = self.parser.peek_at(1).text != "(";
        if is_run {
            self.parser.advance();
        }
        self.parser.name("a function's name", &[])?;
        let opener = self.parser.advance();
        if !self.is_at(&[")", ";", "end"]) {
            self.nested(Self::values)?;
        }
        if is_run && self.eat(&["end"]) {
        } else if is_run {
            return Err(self.parser.expected("`END`").with_hint("write `RUN f WITH a, b END`"));
        } else {
            if self.eat(&[";"]) {
                self.name_list(Kind::Outputs)?;
            }
            self.parser.close(")", opener)?;
        }
        self.parser.wrap(start, Kind::Call);
        Ok(())
    }

    pub fn values(&mut self) -> Parsed {
        loop {
            if self.is_at_bracketed_list() {
                return Err(pairs(self.parser.peek().span));
            }
            self.expression()?;
            if self.is_at_next_arm() || !self.eat(&[","]) {
                return Ok(());
            }
        }
    }

    /// `()` or `(a, b)`
    pub fn is_at_bracketed_list(&self) -> bool {
        let [opener, rest @ ..] = self.parser.rest() else { return false };
        let mut inside = rest.iter().take(LOOKAHEAD).take_while(|token| {
            token.brackets > opener.brackets && !is_one_of(token.text, &[";", ":=", "print"])
        });
        opener.text == "("
            && (rest[0].text == ")"
                || inside.any(|token| token.text == "," && token.brackets == opener.brackets + 1))
    }

    pub fn is_at_inclusion(&self) -> bool {
        let distance = usize::from(self.is_at(&["#"]));
        let (word, name) = (self.parser.peek_at(distance), self.parser.peek_at(distance + 1));
        let is_name = matches!(name.kind, Kind::Name | Kind::Invalid | Kind::Number)
            || matches!(name.text, "<" | ".");
        is_one_of(word.text, &["include", "import"]) && is_name && !name.starts_line
    }

    /// `#include "a.loop"`, `import a` and the like. The name is all the tokens that touch.
    pub fn inclusion(&mut self) {
        let start = self.parser.mark();
        self.eat(&["#"]);
        self.parser.advance();
        let name = self.parser.mark();
        while self.parser.advance().touches(self.parser.peek())
            && !self.is_at(&[";"])
            && !self.parser.is_at_end()
        {}
        self.parser.wrap(name, Kind::Path);
        self.parser.wrap(start, Kind::Inclusion);
    }
}
