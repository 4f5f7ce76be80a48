//! The tree of a functional program. `F` is the forms that only one language has.

use std::sync::Arc;

use dashu_int::IBig;
use loopc_syntax::Span;
use loopc_systemt::Binary;

use crate::inference::TypeId;

pub struct Term<F> {
    pub kind: Kind<F>,
    pub span: Span,
}

pub enum Kind<F> {
    /// A name as it is written, or `None` for what could not be read. Inference resolves every
    /// one or fails, so no later stage meets this.
    Name(Option<Span>),
    Variable(Variable),
    Number(IBig),
    Lambda(Pattern, Box<Term<F>>),
    /// A function and its curried arguments.
    Apply(Box<Term<F>>, Vec<Term<F>>),
    /// Each binding is in scope of those after it.
    Let(Vec<Binding<F>>, Box<Term<F>>),
    /// An explicit substitution. Its values see the file's definitions and nothing else.
    Substituted(Vec<Binding<F>>, Box<Term<F>>),
    /// Operators that group to the left.
    Chain(Box<Term<F>>, Vec<(Binary, Term<F>)>),
    /// Inference checks the annotation and takes it away.
    Annotated(Box<Term<F>>, TypeId),
    /// A form that binds a variable has a `Lambda` among its operands.
    Form {
        form: F,
        operands: Vec<Term<F>>,
        result: TypeId,
    },
}

pub struct Binding<F> {
    pub pattern: Pattern,
    pub value: Term<F>,
}

pub struct Pattern {
    pub shape: PatternShape,
    pub span: Span,
    pub value_type: TypeId,
}

pub enum PatternShape {
    Variable(Variable),
    /// Never of one element.
    Tuple(Vec<Pattern>),
}

/// An index into the file's binders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub(super) usize);

pub struct Binder {
    pub spelling: Arc<str>,
    pub span: Span,
    pub value_type: TypeId,
    /// How many variables are in scope just outside this one, hidden ones included.
    pub level: usize,
}

impl Variable {
    pub fn index(self) -> usize {
        self.0
    }
}

impl Pattern {
    pub fn as_variable(&self) -> Option<Variable> {
        match self.shape {
            PatternShape::Variable(variable) => Some(variable),
            PatternShape::Tuple(_) => None,
        }
    }

    /// None unless this takes a tuple apart.
    pub fn components(&self) -> &[Pattern] {
        match &self.shape {
            PatternShape::Variable(_) => &[],
            PatternShape::Tuple(components) => components,
        }
    }

    /// From left to right.
    pub fn variables(&self) -> Vec<Variable> {
        let inner = self.components().iter().flat_map(Pattern::variables);
        self.as_variable().into_iter().chain(inner).collect()
    }
}

impl<F> Term<F> {
    pub fn lambda(parameter: Pattern, body: Term<F>, span: Span) -> Term<F> {
        Term { kind: Kind::Lambda(parameter, Box::new(body)), span }
    }

    pub fn as_lambda(&self) -> Option<(&Pattern, &Term<F>)> {
        match &self.kind {
            Kind::Lambda(parameter, body) => Some((parameter, body)),
            _ => None,
        }
    }

    /// This term and all inside it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Term<F>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|term| pending.extend(term.children().into_iter().rev()))
        })
    }

    /// The immediate subterms.
    pub fn children(&self) -> Vec<&Term<F>> {
        match &self.kind {
            Kind::Name(_) | Kind::Variable(_) | Kind::Number(_) => Vec::new(),
            Kind::Lambda(_, only) | Kind::Annotated(only, _) => vec![only],
            Kind::Apply(function, arguments) => {
                [&**function].into_iter().chain(arguments).collect()
            }
            Kind::Let(bindings, body) | Kind::Substituted(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain([&**body]).collect()
            }
            Kind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            Kind::Form { operands, .. } => operands.iter().collect(),
        }
    }
}
