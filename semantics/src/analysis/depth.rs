//! How deeply loops nest, counted through calls. The term is run once without its numbers: each
//! loop makes one round, and each conditional takes both branches.

use std::mem::take;
use std::rc::Rc;
use std::slice;

use loopc_memory::{OutOfMemory, deeper};
use loopc_systemt::{Binary, Name, Names, Program, Term, Type};

use crate::environment::{Environment, Holder, Levels};

/// Calls of higher-order functions can be exponentially many, so these bound the work on them.
const MOST_VISITS: usize = 2_000_000;
const DEEPEST_VISIT: usize = 50_000;

#[derive(Clone, Copy, Default)]
pub(super) struct Nesting<'p> {
    pub written: Nest<'p>,
    /// With each operator counted as the loops that define it.
    pub expanded: Nest<'p>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Nest<'p> {
    pub depth: usize,
    pub innermost: Option<&'p Term>,
}

/// `None` if there are too many calls to follow.
pub(super) fn nesting(program: &Program) -> Result<Option<Nesting<'_>>, OutOfMemory> {
    let levels = Levels::new(program.names.count());
    let mut run = Run {
        names: &program.names,
        levels,
        found: Nesting::default(),
        visits: 0,
        depth: 0,
        calls: 0,
        refusal: None,
    };
    let nesting = run.program(program);
    run.refusal.map_or(Ok(nesting), Err)
}

/// How deeply the loops that define an operator nest, not counting loops over an operand that is
/// free to repeat by. Conditionals and `dec` cost nothing.
pub(super) fn expansion_depth(operator: Binary, [is_left_free, is_right_free]: [bool; 2]) -> usize {
    let paid = |is_free: bool| usize::from(!is_free);
    match operator {
        Binary::And | Binary::Or => 0,
        Binary::Subtract => paid(is_right_free),
        Binary::Multiply => paid(is_left_free) + paid(is_right_free),
        Binary::Divide | Binary::Remainder => paid(is_left_free),
        Binary::Power => 1 + paid(is_left_free) + paid(is_right_free),
        _ => paid(is_left_free || is_right_free),
    }
}

pub(super) fn has_function(value_type: &Type) -> bool {
    match value_type {
        Type::Tuple(components) => components.iter().any(has_function),
        other => other.as_function().is_some(),
    }
}

impl<'p> Nest<'p> {
    pub fn deeper(self, other: Self) -> Self {
        if other.depth > self.depth { other } else { self }
    }

    fn inside(self, term: &'p Term) -> Self {
        Nest { depth: self.depth + 1, innermost: self.innermost.or(Some(term)) }
    }
}

impl Nesting<'_> {
    fn deeper(self, other: Self) -> Self {
        Nesting {
            written: self.written.deeper(other.written),
            expanded: self.expanded.deeper(other.expanded),
        }
    }
}

type Scope<'p> = Environment<Shape<'p>>;

/// A value without its numbers.
#[derive(Clone, Default)]
enum Shape<'p> {
    /// Anything that holds no function of this program.
    #[default]
    Plain,
    Tuple(Rc<[Shape<'p>]>),
    /// A function of numbers, which does the same on every call: its loops and its result.
    Summary(Rc<(Nesting<'p>, Shape<'p>)>),
    Closure(&'p [Name], &'p Term, Scope<'p>),
    Either(Rc<Alternatives<'p>>),
}

/// A chain of conditionals nests these as deep as it is long, so they are not dropped by recursion.
struct Alternatives<'p>([Shape<'p>; 2]);

impl Drop for Alternatives<'_> {
    fn drop(&mut self) {
        self.0.iter_mut().for_each(|shape| shape.release(&mut Vec::new()));
    }
}

impl<'p> Holder for Shape<'p> {
    fn release(&mut self, garbage: &mut Vec<Scope<'p>>) {
        let (mut next, mut pending) = (Some(take(self)), Vec::new());
        while let Some(mut shape) = next {
            let parts = match &mut shape {
                Shape::Plain => None,
                Shape::Tuple(parts) => Rc::get_mut(parts),
                Shape::Summary(summary) => {
                    Rc::get_mut(summary).map(|it| slice::from_mut(&mut it.1))
                }
                Shape::Either(both) => Rc::get_mut(both).map(|both| &mut both.0[..]),
                Shape::Closure(_, _, scope) => {
                    scope.discard(garbage);
                    None
                }
            };
            pending.extend(parts.into_iter().flatten().map(take));
            next = pending.pop();
        }
    }
}

impl<'p> Shape<'p> {
    fn joined(&self, other: &Self) -> Self {
        match (self, other) {
            (Shape::Plain, only) | (only, Shape::Plain) => only.clone(),
            (Shape::Tuple(left), Shape::Tuple(right)) => Shape::Tuple(
                left.iter().zip(right.iter()).map(|(left, right)| left.joined(right)).collect(),
            ),
            (Shape::Summary(left), Shape::Summary(right)) => {
                Shape::Summary(Rc::new((left.0.deeper(right.0), left.1.joined(&right.1))))
            }
            _ => Shape::Either(Rc::new(Alternatives([self.clone(), other.clone()]))),
        }
    }
}

struct Run<'p> {
    names: &'p Names,
    levels: Levels,
    /// The deepest so far in the present loop body or function.
    found: Nesting<'p>,
    visits: usize,
    depth: usize,
    /// How many calls of closures are under way.
    calls: usize,
    /// Why the run gave up, if not for its budget.
    refusal: Option<OutOfMemory>,
}

impl<'p> Run<'p> {
    fn program(&mut self, program: &'p Program) -> Option<Nesting<'p>> {
        let mut scope = Scope::default();
        for (name, term) in &program.definitions {
            let function = self.visit(term, &scope)?;
            self.bind(&mut scope, &[*name], function);
        }
        self.exhaust(self.levels.find(&scope, program.entry().function.index())?.clone())?;
        Some(self.found)
    }

    fn bind(&mut self, scope: &mut Scope<'p>, pattern: &[Name], value: Shape<'p>) {
        for (position, name) in pattern.iter().enumerate() {
            let part = match &value {
                Shape::Tuple(parts) if pattern.len() != 1 => &parts[position],
                whole => whole,
            };
            self.levels.bind(scope, name.index(), part.clone());
        }
    }

    /// Does some work, and gives its loops without counting them here.
    fn apart(
        &mut self,
        work: impl FnOnce(&mut Self) -> Option<Shape<'p>>,
    ) -> Option<(Nesting<'p>, Shape<'p>)> {
        let outer = take(&mut self.found);
        let result = work(self)?;
        Some((std::mem::replace(&mut self.found, outer), result))
    }

    fn repeat(
        &mut self,
        term: &'p Term,
        round: impl FnOnce(&mut Self) -> Option<Shape<'p>>,
    ) -> Option<Shape<'p>> {
        let (Nesting { written, expanded }, result) = self.apart(round)?;
        self.found = self
            .found
            .deeper(Nesting { written: written.inside(term), expanded: expanded.inside(term) });
        Some(result)
    }

    fn budgeted(&mut self, work: impl FnOnce(&mut Self) -> Option<Shape<'p>>) -> Option<Shape<'p>> {
        self.visits += usize::from(self.calls > 0);
        if self.visits > MOST_VISITS || self.depth > DEEPEST_VISIT {
            return None;
        }
        self.depth += 1;
        let result = deeper(|| Ok(work(self)));
        self.depth -= 1;
        result.map_err(|refusal| self.refusal = Some(refusal)).ok()?
    }

    /// Calls every function that the outside can get from this value.
    fn exhaust(&mut self, value: Shape<'p>) -> Option<()> {
        match value {
            Shape::Plain => Some(()),
            Shape::Tuple(parts) => parts.iter().try_for_each(|part| self.exhaust(part.clone())),
            function => {
                let result = self.call(&function, Shape::Plain)?;
                self.exhaust(result)
            }
        }
    }

    fn call(&mut self, function: &Shape<'p>, argument: Shape<'p>) -> Option<Shape<'p>> {
        self.calls += 1;
        let result = self.budgeted(|this| match function {
            Shape::Summary(summary) => {
                this.found = this.found.deeper(summary.0);
                Some(summary.1.clone())
            }
            Shape::Closure(parameters, body, scope) => {
                this.visit_bound(parameters, argument, body, scope)
            }
            Shape::Either(both) => Some(
                this.call(&both.0[0], argument.clone())?.joined(&this.call(&both.0[1], argument)?),
            ),
            // An unknown function may call whatever it is given.
            Shape::Plain | Shape::Tuple(_) => this.exhaust(argument).map(|()| Shape::Plain),
        });
        self.calls -= 1;
        result
    }

    fn visit_bound(
        &mut self,
        pattern: &[Name],
        value: Shape<'p>,
        body: &'p Term,
        scope: &Scope<'p>,
    ) -> Option<Shape<'p>> {
        let mut inner = scope.clone();
        self.bind(&mut inner, pattern, value);
        self.visit(body, &inner)
    }

    fn function(
        &mut self,
        parameters: &'p [Name],
        body: &'p Term,
        scope: &Scope<'p>,
    ) -> Option<Shape<'p>> {
        if parameters.iter().any(|&name| has_function(self.names.type_of(name))) {
            return Some(Shape::Closure(parameters, body, scope.clone()));
        }
        let summary = self.apart(|this| this.visit_bound(parameters, Shape::Plain, body, scope))?;
        Some(Shape::Summary(Rc::new(summary)))
    }

    fn visit(&mut self, term: &'p Term, scope: &Scope<'p>) -> Option<Shape<'p>> {
        self.budgeted(|this| this.shape(term, scope))
    }

    fn shape(&mut self, term: &'p Term, scope: &Scope<'p>) -> Option<Shape<'p>> {
        Some(match term {
            // Only the name of a `fix` is never bound.
            Term::Variable(name) => {
                self.levels.find(scope, name.index()).cloned().unwrap_or(Shape::Plain)
            }
            Term::Lambda(parameters, body) | Term::Fix { parameters, body, .. } => {
                self.function(parameters, body, scope)?
            }
            Term::Delay(body) => self.function(&[], body, scope)?,
            Term::Tuple(parts) => Shape::Tuple(
                parts.iter().map(|part| self.visit(part, scope)).collect::<Option<_>>()?,
            ),
            Term::Apply(function, argument) => {
                let (function, argument) =
                    (self.visit(function, scope)?, self.visit(argument, scope)?);
                self.call(&function, argument)?
            }
            Term::Let(bindings, body) => {
                let mut inner = scope.clone();
                for binding in bindings {
                    let value = self.visit(&binding.value, &inner)?;
                    self.bind(&mut inner, &binding.pattern, value);
                }
                self.visit(body, &inner)?
            }
            Term::If { condition, then, otherwise } => {
                self.visit(condition, scope)?;
                self.visit(then, scope)?.joined(&self.visit(otherwise, scope)?)
            }
            Term::Rec { count, base, step } => {
                self.visit(count, scope)?;
                let (base, step) = (self.visit(base, scope)?, self.visit(step, scope)?);
                base.joined(&self.repeat(term, |this| {
                    let round = this.call(&step, Shape::Plain)?;
                    this.call(&round, base.clone())
                })?)
            }
            Term::While { state, initial, condition, body } => {
                let initial = self.visit(initial, scope)?;
                initial.joined(&self.repeat(term, |this| {
                    this.visit_bound(state, initial.clone(), condition, scope)?;
                    this.visit_bound(state, initial.clone(), body, scope)
                })?)
            }
            _ => {
                for operand in term.children() {
                    self.visit(operand, scope)?;
                }
                if let Term::Binary(operator, left, right) = term {
                    let is_numeral =
                        [left, right].map(|operand| matches!(**operand, Term::Number(_)));
                    let nest = Nest {
                        depth: expansion_depth(*operator, is_numeral),
                        innermost: Some(term),
                    };
                    self.found.expanded = self.found.expanded.deeper(nest);
                }
                Shape::Plain
            }
        })
    }
}
