//! The terms that both languages have.

use super::Lambda;
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Token;
use crate::operators::{Level, Operators};
use crate::parser::{Mark, Parsed, Reader};
use crate::source::Span;

pub(super) const LAMBDAS: &[&str] = &["λ", "\\", "fn", "fun"];
pub(super) const BINDER_ENDS: &[&str] = &[".", "=>", "->", "→", "⇒"];
pub(super) const EQUALS: &[&str] = &["=", ":="];

impl<'a> Operators<'a> for Lambda<'_, 'a> {
    fn has_operator(&self, text: &str) -> bool {
        self.forms.operators.contains(&text) && text != self.closer
    }

    fn operand(&mut self, _: Level) -> Parsed {
        let start = self.parser.mark();
        if self.parser.is_at("let") {
            return self.nested(Self::term);
        }
        if self.parser.eat("-") {
            if !self.parser.eat_number() {
                let error = self.parser.expected("a numeral after `-`");
                return Err(error.with_hint("negate with `0 - t`"));
            }
            self.parser.wrap(start, Kind::Minus);
            return Ok(());
        }
        if (self.forms.open_form)(self)? {
            return Ok(());
        }
        self.required_atom(false)?;
        self.arguments(start)
    }

    fn chained(second: Token<'_>, _: Span) -> Diagnostic {
        let title = format!("`{}` cannot be chained", second.text);
        Diagnostic::error(title, second.span, "the second in a row")
            .with_hint("add brackets to say what is meant")
    }
}

impl Lambda<'_, '_> {
    pub fn term(&mut self) -> Parsed {
        let (start, outer) = (self.parser.mark(), self.scope.size());
        let read = if self.parser.is_at("let") {
            self.inner_binding();
            self.let_chain(start)
        } else {
            self.expression_from(Level::Or)
        };
        self.scope.shrink(outer);
        if read.is_ok() {
            self.term_end = self.parser.mark();
        }
        read
    }

    /// A term with whatever the language lets follow it.
    pub fn body(&mut self) -> Parsed {
        let start = self.parser.mark();
        self.term()?;
        (self.forms.suffix)(self, start)
    }

    /// What follows the `fix` or `rec` at `start`, when it names the term that comes next.
    pub fn recursion(&mut self, start: Mark) -> Parsed {
        self.pattern()?;
        if self.parser.eat_any(BINDER_ENDS) || self.is_at_lambda() {
            self.spare(1);
            self.nested(Self::body)?;
        } else if self.has_patterns(0, 1, BINDER_ENDS) {
            self.nested(|this| this.function(this.parser.mark()))?;
        } else {
            return Err(self.parser.expected("`.` or `=>` after the function's name"));
        }
        self.parser.wrap(start, Kind::Recursion);
        Ok(())
    }

    /// The condition of a conditional. No `>` in it closes a tuple.
    pub fn condition(&mut self) {
        let closer = if self.closer == ">" { "" } else { self.closer };
        let outer = std::mem::replace(&mut self.closer, closer);
        self.part(&["then"], Self::term);
        self.closer = outer;
    }

    /// An operand of a form in brackets, or a component of a tuple.
    pub fn component(&mut self, spare_levels: usize) -> Parsed {
        let start = self.parser.mark();
        self.spare(spare_levels);
        self.body()?;
        self.annotation(start)
    }

    /// Refuses another number of operands than three, in brackets that opened at `start`.
    pub fn exactly_three(&self, count: usize, start: Mark, usage: &str) -> Parsed {
        if count == 3 {
            return Ok(());
        }
        let title = format!("expected 3 operands, found {count}");
        Err(Diagnostic::error(title, self.parser.span_from(start), "")
            .with_hint(format!("write `{usage}`")))
    }

    /// What follows the condition of a conditional that began at `start`.
    pub fn branches(&mut self, start: Mark, kind: Kind) -> Parsed {
        self.parser.expect("then", "after the condition")?;
        self.part(&["else"], Self::term);
        self.parser.expect("else", "after the first branch").map_err(|error| {
            error.with_hint("a conditional has a value, so it needs both branches")
        })?;
        self.term().map(|()| self.parser.wrap(start, kind))
    }

    /// From `let`, `fun`, `val` or the name, to the end of the value. ML's `fun` is recursive if it
    /// uses its own name.
    pub fn binding(&mut self, is_definition: bool) -> Parsed {
        let (start, outer) = (self.parser.mark(), self.scope.size());
        let is_ml = match self.parser.eat("let") {
            true => self.is_at_first_declaration(),
            false => self.is_at_declaration(),
        };
        let is_fun = is_ml && self.parser.advance().text == "fun";
        let has_rec = self.parser.eat("rec");
        let first = self.parser.mark();
        if is_definition {
            self.layout.definition = Some(self.parser.peek());
        }
        if has_rec || is_fun { self.variable() } else { self.bare_pattern() }?;
        let names = self.scope.since(outer);
        if !has_rec && !is_fun {
            self.scope.shrink(outer);
        }
        let read = self.parameters_and_value(self.is_one_name_since(first));
        let is_recursive = has_rec || is_fun && self.scope.is_used(outer);
        self.scope.shrink(outer);
        names.into_iter().for_each(|name| self.scope.bind(name));
        let kind = if is_recursive { Kind::RecursiveBinding } else { Kind::Binding };
        read.map(|()| self.parser.wrap(start, kind))
    }

    fn parameters_and_value(&mut self, is_function: bool) -> Parsed {
        let mut parameters = 0;
        while is_function && self.is_at_pattern() {
            self.bare_pattern()?;
            parameters += 1;
        }
        if self.parser.eat(":") {
            self.written_type()?;
        }
        if !self.parser.eat(":=") {
            self.parser.expect("=", "before the value")?;
        }
        self.nested_by(parameters.max(self.parser.is_at("let").into()), Self::body)
    }

    /// The rest of a chain of `let`s, after the first binding, which began at `start`.
    pub fn let_chain(&mut self, start: Mark) -> Parsed {
        let mut starts = vec![start];
        loop {
            while self.is_at_declaration() {
                self.inner_binding();
            }
            // Without its `in`, the binding before has failed, and has said so.
            if !self.parser.eat("in") && !self.parser.is_at("let") {
                self.parser.excuse();
                return Err(self.parser.expected("`in`"));
            }
            if !self.parser.is_at("let") {
                break;
            }
            starts.push(self.parser.mark());
            self.inner_binding();
        }
        self.term()?;
        self.close_lets(&starts)
    }

    /// Applies what began at `start` to the arguments that follow it, if any.
    pub fn arguments(&mut self, start: Mark) -> Parsed {
        let first = self.parser.mark();
        loop {
            while self.atom(true)? {}
            if !self.parser.eat_any(&["·", "⋅"]) {
                break;
            }
            // `f · succ(x)` has one argument.
            self.required_atom(self.is_at_call())?;
        }
        if self.parser.mark() != first {
            self.parser.wrap(start, Kind::Application);
        }
        Ok(())
    }

    pub fn required_atom(&mut self, is_argument: bool) -> Parsed {
        if self.atom(is_argument)? {
            return Ok(());
        }
        let hint = match self.parser.peek().text {
            "<" | "⟨" if !self.forms.has_tuples => {
                let error = Diagnostic::error("PCF has no tuples", self.parser.peek().span, "");
                return Err(error.with_hint(super::NO_TUPLES));
            }
            word if self.forms.keywords.contains(&word) => {
                format!("`{word}` is a keyword; if it starts a term, put that in brackets")
            }
            _ => "a term starts with a name, a numeral, `\\`, `let` or a bracket".to_owned(),
        };
        Err(self.parser.expected("a term").with_hint(hint))
    }

    /// Reads a term that can be applied or be an argument, if one starts here.
    pub fn atom(&mut self, is_argument: bool) -> Parsed<bool> {
        let start = self.parser.mark();
        if is_argument && (self.is_at_declaration() || self.is_at_next_item()) {
            return Ok(false);
        }
        if (self.forms.atom)(self, is_argument)? || self.parser.eat_number() {
        } else if self.is_at_lambda() {
            self.parser.advance();
            self.function(start)?;
        } else if self.is_at_binder(&["fixfun"]) {
            self.parser.advance();
            self.recursion(start)?;
        } else if self.parser.is_at("(") {
            self.bracketed()?;
        } else if self.is_at_name() && !self.is_at_word("end") {
            if !self.scope.note_use(self.parser.peek().text, start) {
                self.foreign().map_or(Ok(()), Err)?;
            }
            self.parser.take(Kind::Name);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// A tuple, or a term in brackets.
    pub fn bracketed(&mut self) -> Parsed {
        let (start, opener) = (self.parser.mark(), self.parser.advance());
        let count = self.list(opener, |this| this.component(1))?;
        self.brackets(start, count)
    }

    fn inner_binding(&mut self) {
        self.parser.resume();
        let definition = self.layout.definition.take();
        self.part(&["in", ";"], |this| {
            this.binding(false)?;
            if this.parser.is_at("in") || this.is_at_declaration() {
                return Ok(());
            }
            let hint = "write `let x = t in u`, or `let x = t;` at the top of the file";
            Err(this.parser.expected("`in` after the value").with_hint(hint))
        });
        self.layout.definition = definition;
    }

    /// An `end` closes the innermost `let`, which may then be part of a larger body.
    fn close_lets(&mut self, starts: &[Mark]) -> Parsed {
        let mut open = starts.len();
        while open > 0 && self.is_at_word("end") {
            self.parser.advance();
            open -= 1;
        }
        let Some(&closed) = starts.get(open) else {
            self.parser.wrap(starts[0], Kind::Let);
            return Ok(());
        };
        self.parser.wrap(closed, Kind::Let);
        self.nested(|this| {
            this.arguments(closed)?;
            this.operations(closed, Level::Or)?;
            if open == 0 { Ok(()) } else { this.close_lets(&starts[..open]) }
        })
    }

    /// The parameters and the body of a function that began at `start`.
    fn function(&mut self, start: Mark) -> Parsed {
        let first = self.parser.mark();
        let spare_levels = if self.spare_levels.0 == start { self.spare_levels.1 } else { 0 };
        let mut parameters = 0_usize;
        while parameters == 0 || self.is_at_pattern() {
            self.pattern()?;
            parameters += 1;
        }
        let is_one_word = self.parser.taken_since(first).len() == 1;
        if !self.parser.eat_any(BINDER_ENDS) {
            let error = self.parser.expected("`.`, `=>` or `->` after the parameters");
            return Err(error.with_hint("write a function as `\\x y. t`"));
        }
        self.spare(spare_levels.saturating_sub(parameters));
        self.nested_by(parameters.saturating_sub(spare_levels), Self::body)?;
        let is_joined = is_one_word && self.scope.ends_with_joined_letters(first);
        self.parser.wrap(start, if is_joined { Kind::JoinedLambda } else { Kind::Lambda });
        Ok(())
    }

    /// Whether the pattern that began at `start` is a variable, perhaps in brackets, and no tuple.
    fn is_one_name_since(&self, start: Mark) -> bool {
        let tokens = self.parser.taken_since(start);
        let has_unit =
            tokens.array_windows().any(|[open, close]| (open.text, close.text) == ("(", ")"));
        !has_unit && tokens.iter().all(|token| token.text != ",")
    }
}
