//! Reading the terms that both languages have.

use loopc_syntax::{Diagnostic, Span};
use loopc_systemt::print::vocabulary::Precedence;

use super::reader::{Grammar, Read, Reader};
use super::tree::{Binding, Kind, Pattern, Term};
use crate::inference::TypeId;

const LAMBDAS: &[&str] = &["λ", "\\", "fn", "fun"];
const BINDER_ENDS: &[&str] = &[".", "=>", "->", "→", "⇒"];

impl<F: Grammar> Reader<'_, F> {
    pub fn term(&mut self) -> Read<Term<F>> {
        let start = self.cursor.peek().span;
        if self.cursor.eat("let") {
            let first = self.binding()?;
            return self.let_chain(first, start);
        }
        let first = self.operand()?;
        self.operations(first, Precedence::Or)
    }

    /// A term with whatever the language lets follow it.
    pub fn body(&mut self) -> Read<Term<F>> {
        let term = self.term()?;
        F::suffix(self, term)
    }

    /// What follows `fix` or `rec` when it names the term that comes next.
    pub fn recursion(&mut self, start: Span) -> Read<Term<F>> {
        let itself = self.pattern()?;
        if itself.as_variable().is_none() {
            return Err(Diagnostic::error("expected one name", itself.span, "this is a tuple")
                .with_hint("a recursive function has one name, as in `fix f. \\x. t`"));
        }
        if !self.cursor.eat_any(BINDER_ENDS) {
            return Err(self.cursor.expected("`.` or `=>` after the function's name"));
        }
        self.spare(1);
        let value = self.nested(Self::body)?;
        self.fixed_point(itself, value, start)
    }

    /// An operand of a form in brackets, or a component of a tuple.
    pub fn item(&mut self, spare_levels: usize) -> Read<Term<F>> {
        self.spare(spare_levels);
        let term = self.body()?;
        Ok(annotated(term, self.annotation()?))
    }

    /// The three operands that follow a keyword such as `rec`. `usage` shows what they are.
    pub fn three_operands(&mut self, usage: &str) -> Read<Vec<Term<F>>> {
        let opener = self.cursor.peek();
        let hint = || format!("write `{usage}`");
        if !self.cursor.eat("(") {
            return Err(self.cursor.expected("`(`").with_hint(hint()));
        }
        let operands = self.list(opener, ")", |reader, _| reader.item(2))?;
        self.exactly_three(operands, opener.span, usage)
    }

    pub fn exactly_three(
        &self,
        operands: Vec<Term<F>>,
        start: Span,
        usage: &str,
    ) -> Read<Vec<Term<F>>> {
        if operands.len() == 3 {
            return Ok(operands);
        }
        let title = format!("expected 3 operands, found {}", operands.len());
        Err(Diagnostic::error(title, self.cursor.span_from(start), "")
            .with_hint(format!("write `{usage}`")))
    }

    /// The form whose operands are this condition and the terms after `then` and `else`.
    pub fn branches(&mut self, form: F, condition: Term<F>, start: Span) -> Read<Term<F>> {
        self.cursor.expect("then", "after the condition")?;
        let then = self.term()?;
        self.cursor.expect("else", "after the first branch").map_err(|error| {
            error.with_hint("a conditional has a value, so it needs both branches")
        })?;
        let otherwise = self.term()?;
        Ok(self.form(form, vec![condition, then, otherwise], start))
    }

    /// What follows `let`, up to the end of the value.
    pub(super) fn binding(&mut self) -> Read<Binding<F>> {
        let is_recursive = self.cursor.eat("rec");
        let name = self.cursor.peek();
        let pattern = if is_recursive { self.variable()? } else { self.bare_pattern()? };
        let mut parameters = Vec::new();
        while pattern.as_variable().is_some() && self.is_at_pattern() {
            self.cursor.enter()?;
            parameters.push(self.bare_pattern()?);
        }
        let written = self.annotation()?;
        self.cursor.expect("=", "before the value")?;
        let is_nested = self.cursor.is_at("let") && parameters.is_empty();
        let body = if is_nested { self.nested(Self::body)? } else { self.body()? };
        parameters.iter().for_each(|_| self.cursor.leave());
        let mut value = self.curried(parameters, annotated(body, written), name.span);
        if is_recursive {
            let itself = self.types.variable(name.text, name.span);
            value = self.fixed_point(itself, value, name.span)?;
        }
        Ok(Binding { pattern, value })
    }

    /// The rest of a chain of `let`s after its first binding.
    pub(super) fn let_chain(&mut self, first: Binding<F>, start: Span) -> Read<Term<F>> {
        let mut bindings = vec![first];
        loop {
            self.cursor.expect("in", "after the value").map_err(|error| {
                error.with_hint("write `let x = t in u`, or `let x = t;` at the top of the file")
            })?;
            if !self.cursor.eat("let") {
                break;
            }
            bindings.push(self.binding()?);
        }
        let body = self.term()?;
        self.close_lets(bindings, body, start)
    }

    /// An `end` closes the innermost `let`, which may then be part of a larger body.
    fn close_lets(
        &mut self,
        mut bindings: Vec<Binding<F>>,
        body: Term<F>,
        start: Span,
    ) -> Read<Term<F>> {
        let mut open = bindings.len();
        while open > 0 && F::KEYWORDS.contains(&"end") && self.cursor.eat("end") {
            open -= 1;
        }
        let span = self.cursor.span_from(start);
        if open == bindings.len() {
            return Ok(Term { kind: Kind::Let(bindings, Box::new(body)), span });
        }
        let closed = Term { kind: Kind::Let(bindings.split_off(open), Box::new(body)), span };
        self.nested(|reader| {
            let applied = reader.arguments(closed)?;
            let body = reader.operations(applied, Precedence::Or)?;
            if open == 0 { Ok(body) } else { reader.close_lets(bindings, body, start) }
        })
    }

    fn fixed_point(&mut self, itself: Pattern, value: Term<F>, start: Span) -> Read<Term<F>> {
        F::check_recursive(&value)?;
        let function = self.curried(vec![itself], value, start);
        Ok(self.form(F::FIX, vec![function], start))
    }

    fn curried(&self, parameters: Vec<Pattern>, body: Term<F>, start: Span) -> Term<F> {
        let span = self.cursor.span_from(start);
        parameters.into_iter().rfold(body, |body, parameter| Term::lambda(parameter, body, span))
    }

    fn lambda(&mut self) -> Read<Term<F>> {
        let spare_levels = self.spare_levels();
        let start = self.cursor.advance().span;
        let mut parameters = Vec::new();
        while parameters.is_empty() || self.is_at_pattern() {
            if parameters.len() >= spare_levels {
                self.cursor.enter()?;
            }
            parameters.push(self.pattern()?);
        }
        if !self.cursor.eat_any(BINDER_ENDS) {
            let error = self.cursor.expected("`.`, `=>` or `->` after the parameters");
            return Err(error.with_hint("write a function as `\\x y. t`"));
        }
        self.spare(spare_levels.saturating_sub(parameters.len()));
        let body = self.body()?;
        (spare_levels..parameters.len()).for_each(|_| self.cursor.leave());
        Ok(self.curried(parameters, body, start))
    }

    /// Extends a term by the operators that bind at least as tightly as `loosest`.
    pub fn operations(&mut self, mut term: Term<F>, loosest: Precedence) -> Read<Term<F>> {
        let next = |reader: &Self| F::operator(reader.cursor.peek());
        while let Some((_, level)) = next(self).filter(|&(_, level)| level >= loosest) {
            let mut rest = Vec::new();
            while let Some((operator, _)) = next(self).filter(|&(_, other)| other == level) {
                let symbol = self.cursor.advance();
                if !rest.is_empty() && matches!(level, Precedence::Comparison | Precedence::Power) {
                    let title = format!("`{}` cannot be chained", symbol.text);
                    return Err(Diagnostic::error(title, symbol.span, "the second in a row")
                        .with_hint("add brackets to say what is meant"));
                }
                let operand = self.operand()?;
                rest.push((operator, self.operations(operand, level.tighter())?));
            }
            let span = self.cursor.span_from(term.span);
            term = Term { kind: Kind::Chain(Box::new(term), rest), span };
        }
        Ok(term)
    }

    fn operand(&mut self) -> Read<Term<F>> {
        if self.cursor.is_at("let") {
            return self.nested(Self::term);
        }
        if let Some(form) = F::open_form(self)? {
            return Ok(form);
        }
        let function = self.required_atom(false)?;
        self.arguments(function)
    }

    /// Applies a term to the arguments that follow it, if any.
    pub fn arguments(&mut self, mut function: Term<F>) -> Read<Term<F>> {
        let mut arguments = Vec::new();
        loop {
            arguments.extend(self.juxtaposed()?);
            if !self.cursor.eat_any(&["·", "⋅"]) {
                break;
            }
            // `f · succ(x)` has one argument.
            arguments.push(self.required_atom(self.is_at_call())?);
        }
        if !arguments.is_empty() {
            let span = self.cursor.span_from(function.span);
            function = Term { kind: Kind::Apply(Box::new(function), arguments), span };
        }
        Ok(function)
    }

    /// The arguments that follow with no sign between them.
    pub fn juxtaposed(&mut self) -> Read<Vec<Term<F>>> {
        std::iter::from_fn(|| self.atom(true).transpose()).collect()
    }

    pub fn required_atom(&mut self, is_argument: bool) -> Read<Term<F>> {
        self.atom(is_argument)?.ok_or_else(|| {
            let hint = match self.cursor.peek().text {
                word if F::KEYWORDS.contains(&word) => {
                    format!("`{word}` is a keyword; if it starts a term, put that in brackets")
                }
                _ => "a term starts with a name, a numeral, `\\`, `let` or a bracket".to_owned(),
            };
            self.cursor.expected("a term").with_hint(hint)
        })
    }

    /// A term that can be applied or be an argument, if one starts here.
    pub fn atom(&mut self, is_argument: bool) -> Read<Option<Term<F>>> {
        let span = self.cursor.peek().span;
        if let Some(form) = F::atom(self, is_argument)? {
            Ok(Some(form))
        } else if let Some(number) = self.cursor.number() {
            Ok(Some(Term { kind: Kind::Number(number), span }))
        } else if self.cursor.is_at_any(LAMBDAS) {
            self.lambda().map(Some)
        } else if self.cursor.is_at("(") {
            self.bracketed().map(Some)
        } else if self.is_at_name() {
            self.cursor.advance();
            Ok(Some(Term { kind: Kind::Name(span), span }))
        } else {
            Ok(None)
        }
    }

    /// A tuple, or a term in brackets.
    pub fn bracketed(&mut self) -> Read<Term<F>> {
        let opener = self.cursor.advance();
        let items = self.list(opener, ")", |reader, _| reader.item(1))?;
        self.tuple(items, opener.span)
    }

    /// What the items of brackets that have just been closed stand for.
    pub fn tuple(&mut self, items: Vec<Term<F>>, start: Span) -> Read<Term<F>> {
        let span = self.cursor.span_from(start);
        match <[Term<F>; 1]>::try_from(items) {
            Ok([only]) => Ok(Term { span, ..only }),
            Err(components) => Ok(self.form(self.tuple_form(span)?, components, start)),
        }
    }
}

fn annotated<F>(term: Term<F>, written: Option<TypeId>) -> Term<F> {
    match written {
        Some(written) => Term { span: term.span, kind: Kind::Annotated(Box::new(term), written) },
        None => term,
    }
}
