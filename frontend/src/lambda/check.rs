//! Resolves names and infers types, in one walk. A term with an error gets a type that fits
//! everywhere, so that no second error follows from it.

use std::collections::VecDeque;
use std::sync::Arc;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, Source, Span, closest, shortened};

use super::desugar::{Desugarer, Forms};
use super::projection::{Projection, settle};
use super::tree::{Binding, Kind, Pattern, Term, Variable};
use super::types::Types;
use crate::faults::Faults;
use crate::inference::{Copies, Definition, Schemes, TypeId};

/// The typing rules of a language's own forms.
pub trait Typing: Forms {
    /// The names that stand for a form unless a binder hides them, with their numbers of operands.
    fn predefined() -> impl Iterator<Item = (&'static str, Self, usize)>;

    /// Whether it also takes a list of any length in place of its one operand.
    fn takes_a_list(self) -> bool {
        false
    }

    /// The types that the operands must have, and the type of the whole.
    fn rule(self, types: &mut Types, operand_count: usize, span: Span) -> (Vec<TypeId>, TypeId);

    /// What to say when the operand at this position has the wrong type, if the form knows better
    /// than the types do.
    fn hint(self, position: usize) -> Option<&'static str>;
}

pub(super) struct Inference<'a> {
    source: &'a Source,
    pub types: Types,
    pub faults: Faults,
    /// If there are any, each use of a definition gets a type of its own.
    pub schemes: Option<Schemes>,
    copies: &'a Copies,
    /// Those that are not settled yet, in the order of the text.
    projections: VecDeque<Projection>,
    /// Which copy of a definition is being inferred.
    copy: usize,
    /// The variables whose type is in doubt after an error.
    untyped: FxHashSet<Variable>,
    /// How many terms have had no type, for an error or for a variable in doubt.
    gaps: usize,
    /// Innermost last, for each spelling.
    visible: FxHashMap<Arc<str>, Vec<Variable>>,
    in_scope: Vec<Variable>,
    /// The levels below this are the file's definitions.
    definition_count: usize,
    /// Inside an explicit substitution's value, the first level that belongs to that value.
    closed_from: usize,
}

impl<'a> Inference<'a> {
    pub fn new(
        source: &'a Source,
        Desugarer { types, faults, projections, .. }: Desugarer,
        copies: &'a Copies,
        schemes: Option<Schemes>,
    ) -> Self {
        let (untyped, gaps, visible, in_scope, definition_count, closed_from) = Default::default();
        Inference {
            source,
            types,
            faults,
            schemes,
            copies,
            projections: projections.into(),
            copy: 0,
            untyped,
            gaps,
            visible,
            in_scope,
            definition_count,
            closed_from,
        }
    }

    pub fn definition<F: Typing>(&mut self, binding: &mut Binding<F>, copy: usize) {
        self.copy = copy;
        self.value(binding);
        if self.schemes.is_some() {
            self.settle_projections(binding.value.span.range().end);
        }
        match binding.pattern.as_variable().filter(|_| copy > 0) {
            // No name finds it, so the next copy sees the same names as this one.
            Some(variable) => {
                self.types.binders[variable.0].level = self.in_scope.len();
                self.in_scope.push(variable);
            }
            None => self.bind([&binding.pattern]),
        }
        let length = can_be_copied(binding).then(|| binding.value.span.range().len());
        for level in self.definition_count..self.in_scope.len() {
            let binder = &self.types.binders[self.in_scope[level].0];
            self.generalise(Definition { name: binder.span, length }, binder.value_type);
        }
        self.definition_count = self.in_scope.len();
    }

    /// The term that ends the file.
    pub fn last_term<F: Typing>(&mut self, term: &mut Term<F>) -> TypeId {
        self.copy = 0;
        let found = self.infer(term);
        self.settle_projections(usize::MAX);
        self.generalise(Definition { name: term.span.before(), length: None }, found);
        found
    }

    /// Those before this offset. A type cannot be generalised while one is waiting in it.
    pub fn settle_projections(&mut self, end: usize) {
        let is_due = |projection: &mut Projection| projection.span.range().end <= end;
        let due = std::iter::from_fn(|| self.projections.pop_front_if(is_due)).collect();
        settle(due, &mut self.types, &mut self.faults);
    }

    fn generalise(&mut self, definition: Definition, its_type: TypeId) {
        if let Some(schemes) = &mut self.schemes {
            schemes.define(&mut self.types.unifier, definition, its_type);
        }
    }

    fn infer<F: Typing>(&mut self, term: &mut Term<F>) -> TypeId {
        self.resolve(term);
        let (span, outer) = (term.span, self.in_scope.len());
        let found = match &mut term.kind {
            Kind::Name(_) => self.gap(span),
            Kind::Variable(variable) if self.untyped.contains(variable) => self.gap(span),
            Kind::Variable(variable) => self.variable(variable, span),
            Kind::Number(_) => self.types.int(span),
            Kind::Lambda(parameter, body) => {
                self.bind([&*parameter]);
                let result = self.infer(body);
                self.types.arrow(parameter.value_type, result, span)
            }
            Kind::Apply(function, arguments) => self.application(function, arguments),
            Kind::Let(bindings, body) => {
                for binding in bindings {
                    self.value(binding);
                    self.bind([&binding.pattern]);
                }
                self.infer(body)
            }
            Kind::Substituted(bindings, body) => {
                let closed_from = std::mem::replace(&mut self.closed_from, outer);
                bindings.iter_mut().for_each(|binding| self.value(binding));
                self.closed_from = closed_from;
                self.bind(bindings.iter().map(|binding| &binding.pattern));
                self.infer(body)
            }
            Kind::Chain(first, rest) => {
                let int = self.types.int(span);
                self.expect(first, int);
                rest.iter_mut().for_each(|(_, operand)| _ = self.expect(operand, int));
                int
            }
            Kind::Annotated(inner, written) => {
                let written = *written;
                let fits = self.expect(inner, written);
                term.kind = take(inner).kind;
                if fits { written } else { self.gap(span) }
            }
            Kind::Form { form, operands, result } => {
                let (expected, whole) = form.rule(&mut self.types, operands.len(), span);
                let mut fits = true;
                for (position, operand) in operands.iter_mut().enumerate() {
                    let found = self.infer(operand);
                    fits = fits
                        && self.unify(found, expected[position], operand.span, form.hint(position));
                }
                *result = whole;
                if fits { whole } else { self.gap(span) }
            }
        };
        for variable in self.in_scope.drain(outer..) {
            self.visible.get_mut(&self.types.binders[variable.0].spelling).and_then(Vec::pop);
        }
        found
    }

    /// A use of a definition is turned to the copy that it means.
    fn variable(&mut self, variable: &mut Variable, span: Span) -> TypeId {
        let level = self.types.binders[variable.0].level;
        if level < self.definition_count {
            if let Some(schemes) = &mut self.schemes {
                let instance = schemes.instance(&mut self.types.unifier, level, span);
                return self.faults.note(instance).unwrap_or_else(|| self.gap(span));
            }
            *variable = self.in_scope[level - self.copies.meant(span, self.copy)];
        }
        self.types.binders[variable.0].value_type
    }

    fn gap(&mut self, span: Span) -> TypeId {
        self.gaps += 1;
        self.types.unknown(span)
    }

    /// Gives whether the types fit. `hint` replaces what the types themselves suggest.
    fn unify(&mut self, found: TypeId, expected: TypeId, place: Span, hint: Option<&str>) -> bool {
        let Err(error) = self.types.unifier.unify(found, expected, place) else { return true };
        self.faults.push(hint.into_iter().fold(error, Diagnostic::with_hint));
        self.gaps += 1;
        false
    }

    fn expect<F: Typing>(&mut self, term: &mut Term<F>, expected: TypeId) -> bool {
        let found = self.infer(term);
        self.unify(found, expected, term.span, None)
    }

    fn value<F: Typing>(&mut self, Binding { pattern, value }: &mut Binding<F>) {
        let gaps = self.gaps;
        self.expect(value, pattern.value_type);
        if self.gaps != gaps {
            self.untyped.extend(pattern.variables());
        }
    }

    /// After one argument that does not fit, the others may only be out of place.
    fn application<F: Typing>(
        &mut self,
        function: &mut Term<F>,
        arguments: &mut [Term<F>],
    ) -> TypeId {
        let (mut so_far, mut span) = (self.infer(function), function.span);
        for argument in arguments {
            let (parameter, result) = (self.types.unknown(span), self.types.unknown(span));
            let arrow = self.types.arrow(parameter, result, argument.span);
            self.unify(so_far, arrow, span, None);
            so_far = if self.expect(argument, parameter) { result } else { self.gap(span) };
            span = span.to(argument.span);
        }
        so_far
    }

    /// Brings into scope variables that are bound together.
    fn bind<'p>(&mut self, patterns: impl IntoIterator<Item = &'p Pattern>) {
        let first_level = self.in_scope.len();
        for variable in patterns.into_iter().flat_map(Pattern::variables) {
            self.types.binders[variable.0].level = self.in_scope.len();
            let binder = &self.types.binders[variable.0];
            let holders = self.visible.entry(binder.spelling.clone()).or_default();
            if let Some(rival) = holders.last().map(|rival| &self.types.binders[rival.0])
                && rival.level >= first_level
                && &*binder.spelling != "_"
            {
                let title = format!("`{}` is bound twice", shortened(&binder.spelling, 40));
                self.faults.push(
                    Diagnostic::error(title, binder.span, "bound again here")
                        .with_label(rival.span, "first bound here")
                        .with_hint(
                            "rename one of them; `_` may stand for any number of unused values",
                        ),
                );
            }
            holders.push(variable);
            self.in_scope.push(variable);
        }
    }

    fn lookup(&self, name: Span) -> Option<Variable> {
        let holders = self.visible.get(self.source.slice(name))?;
        let level = |variable: &Variable| self.types.binders[variable.0].level;
        let innermost = holders.last().filter(|variable| level(variable) >= self.closed_from);
        let definitions = holders.partition_point(|each| level(each) < self.definition_count);
        innermost.or(holders[..definitions].last()).copied()
    }

    fn predefined<F: Typing>(&self, term: &Term<F>) -> Option<(F, usize)> {
        let Kind::Name(Some(name)) = term.kind else { return None };
        let (_, form, arity) = F::predefined().find(|entry| entry.0 == self.source.slice(name))?;
        self.lookup(name).is_none().then_some((form, arity))
    }

    /// Replaces a name by its variable or its form. A predefined name with its operands after it
    /// becomes the form itself, and anywhere else a function.
    fn resolve<F: Typing>(&mut self, term: &mut Term<F>) {
        let predefined = self.predefined(term);
        match (&mut term.kind, predefined) {
            (_, Some((form, 0))) => *term = self.types.form(form, Vec::new(), term.span),
            (_, Some((form, arity))) => *term = self.types.form_as_function(form, arity, term.span),
            (&mut Kind::Name(Some(name)), None) => match self.lookup(name) {
                Some(variable) => term.kind = Kind::Variable(variable),
                None if self.faults.excuses(self.source.slice(name)) => {}
                None => self.faults.push(self.unbound::<F>(name)),
            },
            (Kind::Apply(function, arguments), None) => {
                let span = function.span.to(arguments[0].span);
                let operands = match (self.predefined(function), &mut arguments[0].kind) {
                    (Some((form, arity)), Kind::Form { form: tuple, operands, .. })
                        if Some(*tuple) == F::TUPLE
                            && (form.takes_a_list() || arity == 2 && operands.len() == 2) =>
                    {
                        let operands = std::mem::take(operands);
                        arguments.remove(0);
                        (form, operands)
                    }
                    (Some((form, 1)), _) => (form, vec![arguments.remove(0)]),
                    _ => return,
                };
                **function = self.types.form(operands.0, operands.1, span);
                if arguments.is_empty() {
                    *term = take(function);
                }
            }
            _ => {}
        }
    }

    fn unbound<F: Typing>(&self, name: Span) -> Diagnostic {
        let text = self.source.slice(name);
        let title = format!("`{}` is not defined", shortened(text, 40));
        let error = Diagnostic::error(title, name, "no binder of this name is in scope");
        let binders = &self.types.binders;
        if let Some(hidden) = self.visible.get(text).and_then(|holders| holders.last()) {
            return error
                .with_label(binders[hidden.0].span, "this binder is outside the substitution")
                .with_hint("a substitution's values are closed; give this one its own `<… <- …>`");
        }
        if !self.faults.wants_suggestions() {
            return error;
        }
        let spellings = self.in_scope.iter().map(|variable| &*binders[variable.0].spelling);
        let predefined: Vec<&str> = F::predefined().map(|entry| entry.0).collect();
        match closest(text, spellings.chain(predefined)) {
            Some(similar) => error.with_hint(format!("did you mean `{similar}`?")),
            None => error.with_hint(
                "bind it with `\\` or an earlier `let`; only `let rec` can use its own name",
            ),
        }
    }
}

/// Under call by value, a copy of anything but a value would be computed again, cells and all.
fn can_be_copied<F: Typing>(Binding { pattern, value }: &Binding<F>) -> bool {
    let is_value = match value.kind {
        Kind::Lambda(..) | Kind::Variable(_) => true,
        Kind::Form { form, .. } => form == F::FIX,
        _ => false,
    };
    pattern.as_variable().is_some() && (is_value || !F::IS_CALL_BY_VALUE)
}

fn take<F>(term: &mut Term<F>) -> Term<F> {
    std::mem::replace(term, Term { kind: Kind::Name(None), span: term.span })
}
