//! The types and the variables of one file, while they are being worked out.

use loopc_syntax::{Diagnostic, Span};
use loopc_systemt::Type;

use super::tree::{Binder, Kind, Pattern, PatternShape, Term, Variable};
use crate::inference::{Constructor, Notation, Solution, TypeId, Unifier};

pub struct Types {
    pub(super) unifier: Unifier<Shape>,
    pub(super) binders: Vec<Binder>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Int,
    Cell,
    Arrow,
    Product,
}

impl Constructor for Shape {
    fn notation(self) -> Notation {
        match self {
            Shape::Int => Notation::Word("int"),
            Shape::Cell => Notation::Word("cell"),
            Shape::Arrow => Notation::Arrow,
            Shape::Product => Notation::Product,
        }
    }

    fn hint(found: Shape, expected: Shape) -> String {
        match (found, expected) {
            (Shape::Product, Shape::Product) => "give both tuples the same number of components",
            (Shape::Cell, _) => "read a cell with `get(c)`",
            (_, Shape::Cell) => "make a cell with `new(0)`",
            (Shape::Arrow, _) => {
                "a function may lack an argument; note that a local name has one type in all its uses"
            }
            (_, Shape::Arrow) => {
                "only a function takes an argument; look for a surplus one or a missing bracket"
            }
            (Shape::Product, _) => {
                "take a tuple apart with `let (x, y) = t in`; a curried function is called as `f x y`"
            }
            _ => "a function over a tuple is called as `f(x, y)`",
        }
        .into()
    }
}

impl Types {
    pub(super) fn new() -> Types {
        Types { unifier: Unifier::new(), binders: Vec::new() }
    }

    pub fn unknown(&mut self, origin: Span) -> TypeId {
        self.unifier.unknown(origin)
    }

    pub fn int(&mut self, origin: Span) -> TypeId {
        self.unifier.construct(Shape::Int, &[], origin)
    }

    pub fn cell(&mut self, origin: Span) -> TypeId {
        self.unifier.construct(Shape::Cell, &[], origin)
    }

    pub fn arrow(&mut self, argument: TypeId, result: TypeId, origin: Span) -> TypeId {
        self.unifier.construct(Shape::Arrow, &[argument, result], origin)
    }

    /// A product of one type is that type.
    pub fn product(&mut self, components: &[TypeId], origin: Span) -> TypeId {
        match components {
            [only] => *only,
            _ => self.unifier.construct(Shape::Product, components, origin),
        }
    }

    /// The pattern that binds a new variable.
    pub(super) fn variable(&mut self, spelling: &str, span: Span) -> Pattern {
        let (variable, value_type) = (Variable(self.binders.len()), self.unknown(span));
        self.binders.push(Binder { spelling: spelling.into(), span, value_type, level: 0 });
        Pattern { shape: PatternShape::Variable(variable), span, value_type }
    }

    /// A pattern of one component is that component.
    pub(super) fn tuple_pattern(&mut self, components: Vec<Pattern>, span: Span) -> Pattern {
        <[Pattern; 1]>::try_from(components).map_or_else(
            |components| {
                let types: Vec<TypeId> = components.iter().map(|part| part.value_type).collect();
                let value_type = self.product(&types, span);
                Pattern { shape: PatternShape::Tuple(components), span, value_type }
            },
            |[only]| only,
        )
    }

    pub fn form<F>(&mut self, form: F, operands: Vec<Term<F>>, span: Span) -> Term<F> {
        Term { kind: Kind::Form { form, operands, result: self.unknown(span) }, span }
    }

    /// The function that applies a form of this many operands to its argument.
    pub fn form_as_function<F>(&mut self, form: F, arity: usize, span: Span) -> Term<F> {
        let parameters = ["x", "y"][..arity].iter().map(|name| self.variable(name, span)).collect();
        let parameter = self.tuple_pattern(parameters, span);
        let operands = parameter.variables().into_iter().map(Kind::Variable);
        let body = self.form(form, operands.map(|kind| Term { kind, span }).collect(), span);
        Term::lambda(parameter, body, span)
    }

    pub(super) fn solve(&self) -> Result<Solution<Type>, Vec<Diagnostic>> {
        self.unifier.solve(|shape, parts: Vec<Type>| match shape {
            None | Some(Shape::Int) => Type::Int,
            Some(Shape::Cell) => Type::Cell,
            Some(Shape::Arrow) => Type::function(parts[0].clone(), parts[1].clone()),
            Some(Shape::Product) => Type::tuple(parts),
        })
    }
}
