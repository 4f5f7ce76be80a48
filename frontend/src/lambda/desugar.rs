//! From the syntax tree to terms. Parameters become single λs, and `let rec` a fixed point.

use loopc_memory::FxHashMap;
use loopc_syntax::lambda::{self as view, Term as View};
use loopc_syntax::{Diagnostic, Node, Parts, Span, Tree};

use super::projection::Projection;
use super::tree::{Binding, Kind, Pattern, Term};
use super::types::Types;
use crate::faults::Faults;
use crate::inference::TypeId;
use crate::reading::Reading;
use crate::recursor::Recursor;
use crate::vocabulary::binary;

/// The forms of one language, as its syntax calls for them.
pub trait Forms: Copy + PartialEq {
    /// The form whose one operand is `λf. t`, where `t` knows itself as `f`.
    const FIX: Self;
    /// The forms of a tuple and of `while`, in a language that has them.
    const TUPLE: Option<Self>;
    const WHILE: Option<Self>;
    /// The form, with no operands, that is the function from a tuple to one of its components.
    const PROJECTION: Option<fn(usize) -> Self> = None;
    /// If so, only a function can be recursive.
    const IS_CALL_BY_VALUE: bool;

    /// `None` for one that the language's grammar does not have.
    fn of(form: view::Form, recursor: Recursor) -> Option<Self>;
}

pub(super) struct Desugarer {
    pub types: Types,
    pub faults: Faults,
    pub projections: Vec<Projection>,
    recursor: Recursor,
    type_names: FxHashMap<String, TypeId>,
}

impl Desugarer {
    pub fn new(tree: &Tree, reading: &Reading) -> Self {
        let recursor = reading.recursor.unwrap_or_default();
        let (projections, type_names) = Default::default();
        Desugarer {
            types: Types::new(),
            faults: Faults::of(tree),
            projections,
            recursor,
            type_names,
        }
    }

    /// Gives whether the node names a type.
    pub fn type_definition(&mut self, node: Node<'_>) -> bool {
        let Some(definition) = view::TypeDefinition::of(node) else { return false };
        let written = self.written_type(definition.written_type);
        self.type_names.insert(definition.name.into(), written);
        true
    }

    /// Of a binding that could not be read, only the name is kept.
    pub fn binding<F: Forms>(&mut self, node: Node<'_>) -> Option<Binding<F>> {
        let Some(written) = view::Binding::of(node) else {
            let pattern = self.pattern(view::Binding::broken_name(node)?);
            return Some(Binding { pattern, value: unread(node.span()) });
        };
        let (pattern, name) = (self.pattern(written.pattern), written.pattern);
        let span = name.span().to(node.span());
        let parameters = self.patterns(written.parameters);
        let result = written.written_type.map(|node| self.written_type(node));
        let mut value = curried(parameters, annotated(self.term(written.value), result), span);
        if written.is_recursive {
            let itself = self.pattern(name);
            value = self.fixed_point(itself, value, span);
        }
        Some(Binding { pattern, value })
    }

    pub fn term<F: Forms>(&mut self, node: Node<'_>) -> Term<F> {
        let span = node.span();
        View::of(node).and_then(|view| self.read(view, span)).unwrap_or_else(|| {
            self.faults.pass_over_unread();
            unread(span)
        })
    }

    fn read<F: Forms>(&mut self, view: View<'_>, span: Span) -> Option<Term<F>> {
        let kind = match view {
            View::Number(number) => Kind::Number(number.value()),
            View::Name(_) => Kind::Name(Some(span)),
            // After a comma too many, there is no telling how wide the tuple is.
            View::Brackets(components) if components.clone().any(|it| it.text().is_empty()) => {
                return None;
            }
            View::Brackets(components) => match <[Term<F>; 1]>::try_from(self.terms(components)) {
                Ok([only]) => only.kind,
                Err(components) => self.types.form(F::TUPLE?, components, span).kind,
            },
            View::Annotated { term, written_type } => {
                return Some(annotated(self.term(term), Some(self.written_type(written_type))));
            }
            View::Lambda { parameters, body } => {
                curried(self.patterns(parameters), self.term(body), span).kind
            }
            View::JoinedLambda { letters, body } => {
                let places = letters.span().range().map(|offset| Span::new(offset..offset + 1));
                let parameters = letters.text().matches(|_| true).zip(places);
                let parameters = parameters.map(|(name, place)| self.types.variable(name, place));
                curried(parameters.collect(), self.term(body), span).kind
            }
            View::Projection(position) => {
                let (tuple, component) = (self.types.unknown(span), self.types.unknown(span));
                self.projections.push(Projection { position, tuple, component, span });
                let function = self.types.form(F::PROJECTION?(position), Vec::new(), span);
                annotated(function, Some(self.types.arrow(tuple, component, span))).kind
            }
            View::Application { function, arguments } => {
                Kind::Apply(Box::new(self.term(function)), self.terms(arguments))
            }
            View::Let { bindings, body } => {
                Kind::Let(self.bindings(bindings), Box::new(self.term(body)))
            }
            View::Substitution { body, bindings } => {
                let body = Box::new(self.term(body));
                Kind::Substituted(self.bindings(bindings), body)
            }
            View::Chain(chain) => Kind::Chain(
                Box::new(self.term(chain.first)),
                chain.map(|(operator, operand)| (binary(operator), self.term(operand))).collect(),
            ),
            View::Recursion { itself, value } => {
                let (itself, value) = (self.pattern(itself), self.term(value));
                self.fixed_point(itself, value, span).kind
            }
            View::While { state, first, condition, next } => {
                let (state, first) = (self.loop_state(state), self.term(first));
                let (pair, rest) =
                    (vec![self.term(condition), self.term(next)], condition.span().to(next.span()));
                let round = Term::lambda(state, self.types.form(F::TUPLE?, pair, rest), rest);
                self.types.form(F::WHILE?, vec![first, round], span).kind
            }
            View::Form(form, operands) => match self.terms(operands) {
                operands if operands.is_empty() => {
                    self.types.form_as_function(F::of(form, self.recursor)?, 1, span).kind
                }
                operands => self.types.form(F::of(form, self.recursor)?, operands, span).kind,
            },
        };
        Some(Term { kind, span })
    }

    fn terms<F: Forms>(&mut self, nodes: Parts<'_>) -> Vec<Term<F>> {
        nodes.map(|node| self.term(node)).collect()
    }

    fn bindings<F: Forms>(&mut self, nodes: Parts<'_>) -> Vec<Binding<F>> {
        nodes.filter_map(|node| self.binding(node)).collect()
    }

    fn fixed_point<F: Forms>(&mut self, itself: Pattern, value: Term<F>, span: Span) -> Term<F> {
        let mut bare = &value;
        while let Kind::Annotated(inner, _) = &bare.kind {
            bare = inner;
        }
        let error = if itself.as_variable().is_none() {
            Diagnostic::error("expected one name", itself.span, "this is a tuple")
                .with_hint("a recursive function has one name, as in `fix f. \\x. t`")
        } else if F::IS_CALL_BY_VALUE && !matches!(bare.kind, Kind::Lambda(..) | Kind::Name(None)) {
            let title = "only a function can be recursive, since evaluation is call by value";
            Diagnostic::error(title, bare.span, "this does not start with `\\`")
                .with_hint("write `fix f. \\x. t` or `let rec f x = t`")
        } else {
            return self.types.form(F::FIX, vec![Term::lambda(itself, value, span)], span);
        };
        self.faults.push(error);
        unread(span)
    }

    fn loop_state(&mut self, node: Node<'_>) -> Pattern {
        let state = self.pattern(node);
        if let Some(nested) = state.components().iter().find(|part| part.as_variable().is_none()) {
            let error = Diagnostic::error("a loop's pattern cannot be nested", nested.span, "");
            self.faults.push(error.with_hint("name this component, and take it apart with `let`"));
        }
        state
    }

    fn patterns(&mut self, nodes: Parts<'_>) -> Vec<Pattern> {
        nodes.map(|node| self.pattern(node)).collect()
    }

    fn pattern(&mut self, node: Node<'_>) -> Pattern {
        match view::Pattern::of(node) {
            None => self.types.variable("_", node.span()),
            Some(view::Pattern::Name(name)) => self.types.variable(name, node.span()),
            Some(view::Pattern::Brackets(components)) => {
                let components = self.patterns(components);
                self.types.tuple_pattern(components, node.span())
            }
            Some(view::Pattern::Annotated { pattern, written_type }) => {
                let (pattern, written) = (self.pattern(pattern), self.written_type(written_type));
                self.faults.note(self.types.unifier.unify(
                    pattern.value_type,
                    written,
                    pattern.span,
                ));
                pattern
            }
        }
    }

    fn written_type(&mut self, node: Node<'_>) -> TypeId {
        let span = node.span();
        match view::Type::of(node) {
            None => self.types.unknown(span),
            Some(view::Type::Int) => self.types.int(span),
            Some(view::Type::Unit) => self.types.product(&[], span),
            Some(view::Type::Cell) => self.types.cell(span),
            Some(view::Type::Name(name)) => {
                self.type_names.get(name).copied().unwrap_or_else(|| self.types.unknown(span))
            }
            Some(view::Type::Brackets(inner)) => self.written_type(inner),
            Some(view::Type::Product(factors)) => {
                let factors: Vec<TypeId> =
                    factors.map(|factor| self.written_type(factor)).collect();
                self.types.product(&factors, span)
            }
            Some(view::Type::Function { arguments, result }) => {
                arguments.rfold(self.written_type(result), |rest, argument| {
                    let first = self.written_type(argument);
                    self.types.arrow(first, rest, argument.span().to(result.span()))
                })
            }
        }
    }
}

fn unread<F>(span: Span) -> Term<F> {
    Term { kind: Kind::Name(None), span }
}

fn curried<F>(parameters: Vec<Pattern>, body: Term<F>, span: Span) -> Term<F> {
    parameters.into_iter().rfold(body, |body, parameter| Term::lambda(parameter, body, span))
}

fn annotated<F>(term: Term<F>, written: Option<TypeId>) -> Term<F> {
    match written {
        Some(written) => Term { span: term.span, kind: Kind::Annotated(Box::new(term), written) },
        None => term,
    }
}
