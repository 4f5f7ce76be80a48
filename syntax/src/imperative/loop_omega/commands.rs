//! Commands, and the procedures inside them.

use super::refusals::{self, not_a_command};
use super::types::{modes, parameter, value_type};
use super::{KEYWORDS, LoopOmega, name};
use crate::diagnostic::Diagnostic;
use crate::imperative::expressions::Expressions;
use crate::kind::Kind;
use crate::parser::{LOOKAHEAD, Mark, Parsed, Parser};

impl<'a> Expressions<'a> for LoopOmega<'_, 'a> {
    fn is_operator(&self, text: &str) -> bool {
        match text {
            // They are not reserved, so one may start the command after a procedure.
            "mod" | "div" => !self.is_after_procedure(),
            "and" | "or" => true,
            _ => !text.starts_with(|first: char| first.is_alphabetic() || "&|#".contains(first)),
        }
    }

    fn is_negation(&self, text: &str) -> bool {
        text == "not"
    }

    fn atom(&mut self) -> Parsed {
        let start = self.parser.mark();
        let refuse = |hint| Err(self.parser.expected("an expression").with_hint(hint));
        match self.parser.peek().text {
            "-" => return refuse("`int` is the natural numbers, so none is negative"),
            "!" => return refuse("write `not`"),
            "*" if self.parser.previous().text == "*" => return refuse("for a power, write `^`"),
            ">" if self.parser.previous().text == "<" => {
                return refuse("for \"not equal\", write `!=`");
            }
            "inc" => {
                return refuse(
                    "`inc(x);` is a command, which changes `x`; as a value, write `x + 1`",
                );
            }
            "dec" => {
                return refuse(
                    "`dec(x);` is a command, which changes `x`; as a value, write `x - 1`",
                );
            }
            "if" => return refuse("`if` is a command: assign in each of its branches"),
            "true" => self.parser.leaf(Kind::True),
            "false" => self.parser.leaf(Kind::False),
            "proc" => {
                self.parser.advance();
                self.procedure(start)?;
            }
            _ if self.parser.eat_number() => {}
            _ => _ = name(self.parser, "an expression")?,
        }
        Ok(())
    }
}

impl LoopOmega<'_, '_> {
    /// What follows `proc`, or the procedure's name.
    pub fn procedure(&mut self, start: Mark) -> Parsed {
        modes(self.parser, parameter)?;
        self.block("to start the procedure's body")?;
        self.parser.wrap(start, Kind::Procedure);
        Ok(())
    }

    /// What follows `cst`. Gives whether the value is a procedure.
    pub fn constant(&mut self) -> Parsed<bool> {
        let name = self.parser.declared_name("the constant's name", KEYWORDS)?;
        self.parser.expect("=", "after the constant's name").map_err(|error| {
            error.with_hint(format!("a constant is written `cst {} = …;`, with no type", name.text))
        })?;
        self.value()
    }

    /// A `;` may be left out next to a brace.
    pub fn terminator(&mut self, is_after_block: bool) -> Parsed {
        if self.parser.eat(";") || is_after_block || self.parser.is_at("}") {
            return Ok(());
        }
        let (next, previous) = (self.parser.peek(), self.parser.previous());
        if next.starts_line {
            // Only the `;` is missing, so the next command can be read as it is.
            let error =
                Diagnostic::error("expected `;` after this command", previous.span.after(), "");
            self.parser.object(error.with_hint("add a `;`"));
            return Ok(());
        }
        Err(self.parser.expected("`;`").with_hint(refusals::after_command(self.parser)))
    }

    pub fn command(&mut self) -> Parsed {
        let ends_in_block = self.unterminated_command()?;
        self.terminator(ends_in_block)
    }

    /// Gives whether it ends in a block.
    pub fn unterminated_command(&mut self) -> Parsed<bool> {
        let (start, first, second) =
            (self.parser.mark(), self.parser.peek(), self.parser.peek_at(1));
        let is_name = first.kind == Kind::Name && !KEYWORDS.contains(&first.text);
        let (kind, ends_in_block) = if second.text == ":=" && first.text != "var" {
            name(self.parser, "a variable's name")?;
            self.parser.advance();
            (Kind::Assignment, self.value()?)
        } else if first.text == "(" || second.text == "(" && (is_name || first.text == "proc") {
            self.call().map(|()| (Kind::Call, false))?
        } else if first.text == "{" {
            return self.block("").map(|()| true);
        } else if self.parser.eat("proc") {
            self.parser.declared_name("the procedure's name", KEYWORDS)?;
            return self.procedure(start).map(|()| true);
        } else if self.parser.eat_any(&["cst", "var", "inc", "dec", "for", "loop", "if"]) {
            match first.text {
                "cst" => (Kind::Constant, self.constant()?),
                "var" => (Kind::Local, self.local()?),
                "inc" => counted(self.parser).map(|()| (Kind::Increment, false))?,
                "dec" => counted(self.parser).map(|()| (Kind::Decrement, false))?,
                "for" => counter(self.parser).and_then(|()| self.rounds(Kind::For))?,
                "loop" => self.rounds(Kind::Loop)?,
                _ => self.conditional(first).map(|()| (Kind::If, true))?,
            }
        } else {
            return Err(not_a_command(self.parser));
        };
        self.parser.wrap(start, kind);
        Ok(ends_in_block)
    }

    /// Whether the last token, brackets aside, ends a procedure's body or its annotation.
    fn is_after_procedure(&self) -> bool {
        let mut back = (1..LOOKAHEAD).map(|distance| self.parser.peek_back(distance).text);
        match back.find(|text| *text != ")") {
            Some(word) if word.starts_with('_') => back.next() == Some("}"),
            last => last == Some("}"),
        }
    }

    /// Gives whether it is a procedure.
    fn value(&mut self) -> Parsed<bool> {
        let first = self.parser.rest().iter().find(|token| token.text != "(");
        let is_procedure = first.is_some_and(|token| token.text == "proc");
        self.expression().map(|()| is_procedure)
    }

    fn local(&mut self) -> Parsed<bool> {
        let name = self.parser.declared_name("the variable's name", KEYWORDS)?;
        if self.parser.eat(":") {
            value_type(self.parser)?;
        }
        if self.parser.is_at("=") {
            let hint = format!("write `var {} := …`", name.text);
            return Err(self.parser.expected("`:=`").with_hint(hint));
        }
        Ok(self.parser.eat(":=") && self.value()?)
    }

    /// A loop's bound and body.
    fn rounds(&mut self, kind: Kind) -> Parsed<(Kind, bool)> {
        self.expression()?;
        self.parser.eat("do");
        self.block("to start the loop's body").map(|()| (kind, true))
    }

    fn call(&mut self) -> Parsed {
        // `while (…) {` is no call.
        let mut ahead = self.parser.rest().iter().take(LOOKAHEAD).map(|token| token.text);
        if self.parser.is_at("while") && ahead.find(|text| ["{", ";"].contains(text)) == Some("{") {
            return Err(not_a_command(self.parser));
        }
        self.factor()?;
        let opener = self.parser.peek();
        self.parser.expect("(", "to call this procedure").map_err(|error| {
            error.with_hint("to declare a procedure, name it: `proc name(…) { … }`")
        })?;
        self.operands()?;
        let results = self.parser.mark();
        if self.parser.eat(";") {
            self.operands()?;
            self.parser.wrap(results, Kind::Outputs);
        }
        self.parser.close(")", opener)
    }

    fn operands(&mut self) -> Parsed {
        if self.parser.is_at(")") || self.parser.is_at(";") && self.parser.previous().text == "(" {
            return Ok(());
        }
        self.expression()?;
        while self.parser.eat(",") {
            self.expression()?;
        }
        Ok(())
    }
}

/// What follows `inc` or `dec`.
fn counted(parser: &mut Parser<'_>) -> Parsed {
    let (keyword, opener) = (parser.previous().text, parser.peek());
    let hint =
        |error: Diagnostic| error.with_hint(format!("it takes one variable: `{keyword}(x);`"));
    if !parser.eat("(") {
        return Err(hint(parser.expected(&format!("`(` after `{keyword}`"))));
    }
    name(parser, "a variable's name").map_err(hint)?;
    parser.close(")", opener).map_err(hint)
}

/// From `for` to the bound.
fn counter(parser: &mut Parser<'_>) -> Parsed {
    let hint =
        |error: Diagnostic| error.with_hint("a loop always counts from 1: `for i := 1 to n { … }`");
    name(parser, "the index's name").map_err(hint)?;
    [(":=", "after the index"), ("1", "as the first index"), ("to", "before the bound")]
        .into_iter()
        .try_for_each(|(text, context)| parser.expect(text, context).map_err(hint))
}
