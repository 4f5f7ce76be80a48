//! Which recursive procedures are loops, because they only call themselves last.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Name, Type};

use crate::by_name::residual::{Expression, Item, Mention, Residual};
use crate::by_name::tree::result_type;

/// With fuel, a flagged loop is written twice, so only this many may stand inside each other.
const MOST_NESTED_COPIES: usize = 4;

#[derive(Default)]
pub struct Loops {
    recursive: FxHashSet<Name>,
    shapes: FxHashMap<Name, Shape>,
    /// The loops that are entered only once, right where they are defined, and need no function.
    in_place: FxHashSet<Name>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// The body is a test that assigns nothing, with one branch that always goes round again and
    /// one that never does.
    Tested { repeats_on_zero: bool },
    /// Each round says whether there is another.
    Flagged,
}

impl Shape {
    /// The test, the branch that repeats and the one that leaves, if the shape has them.
    pub fn parts(self, body: &Expression) -> Option<[&Expression; 3]> {
        let (Shape::Tested { repeats_on_zero }, Expression::IfZero(parts)) = (self, body) else {
            return None;
        };
        let [test, zero, otherwise] = parts.each_ref();
        Some(if repeats_on_zero { [test, zero, otherwise] } else { [test, otherwise, zero] })
    }
}

impl Loops {
    pub(super) fn of(residual: &Residual, has_fuel: bool) -> Loops {
        let calls = vec![0; residual.names.count()];
        let mut finder = Finder { residual, has_fuel, calls, loops: Loops::default() };
        finder.visit(&residual.body);
        finder.loops
    }

    pub fn is_recursive(&self, procedure: Name) -> bool {
        self.recursive.contains(&procedure)
    }

    pub fn shape(&self, procedure: Name) -> Option<Shape> {
        self.shapes.get(&procedure).copied()
    }

    pub fn is_in_place(&self, procedure: Name) -> bool {
        self.in_place.contains(&procedure)
    }

    /// The name and body of the loop that ends a block with these items.
    pub fn ending<'a>(&self, items: &'a [Item]) -> Option<(Name, &'a Expression)> {
        match items.last()? {
            Item::Define(name, body) if self.is_in_place(*name) => Some((*name, body)),
            _ => None,
        }
    }
}

struct Finder<'a> {
    residual: &'a Residual,
    has_fuel: bool,
    /// How many calls of each procedure have been met.
    calls: Vec<usize>,
    loops: Loops,
}

/// The ways in which an expression can end.
#[derive(Clone, Copy)]
struct Endings {
    repeats: usize,
    leaves: usize,
}

impl Finder<'_> {
    /// Returns how deeply flagged loops nest in the expression.
    fn visit(&mut self, expression: &Expression) -> usize {
        let mut height = 0;
        let Expression::Block(items, last) = expression else {
            if let Expression::Call(procedure, _) = expression {
                self.calls[procedure.index()] += 1;
            }
            expression.for_each_child(|child| height = height.max(self.visit(child)));
            return height;
        };
        for item in items {
            let mut inner = self.visit(item.expression());
            if let Item::Define(name, body) = item
                && let calls @ 1.. = std::mem::take(&mut self.calls[name.index()])
            {
                self.loops.recursive.insert(*name);
                let shape = self.shape(*name, body, calls, inner);
                inner += usize::from(shape == Some(Shape::Flagged));
                self.loops.shapes.extend(shape.map(|shape| (*name, shape)));
            }
            height = height.max(inner);
        }
        height = height.max(self.visit(last));
        if let (Some(Item::Define(name, _)), Expression::Call(called, _)) = (items.last(), &**last)
            && name == called
            && self.calls[name.index()] == 1
            && self.loops.shapes.contains_key(name)
        {
            self.loops.in_place.insert(*name);
        }
        height
    }

    fn shape(&self, name: Name, body: &Expression, calls: usize, height: usize) -> Option<Shape> {
        if self.endings(name, body).repeats != calls {
            return None;
        }
        let assigns = |test| {
            let mentions = self.residual.mentions(test);
            mentions.iter().any(|mention| matches!(mention, Mention::Writes(_)))
        };
        if let Expression::IfZero(parts) = body
            && !assigns(&parts[0])
        {
            let [zero, otherwise] = [1, 2].map(|branch| self.endings(name, &parts[branch]));
            if zero.leaves + otherwise.repeats == 0 || zero.repeats + otherwise.leaves == 0 {
                return Some(Shape::Tested { repeats_on_zero: zero.leaves == 0 });
            }
        }
        // The result is part of the state, so it needs a value to start from.
        let arity = self.residual.parameters_of(name).len();
        let result = result_type(self.residual.names.type_of(name), arity);
        let has_default = matches!(result, Type::Int | Type::Tuple(_));
        (has_default && !(self.has_fuel && height >= MOST_NESTED_COPIES)).then_some(Shape::Flagged)
    }

    fn endings(&self, name: Name, expression: &Expression) -> Endings {
        match expression {
            Expression::Call(called, _) if *called == name => Endings { repeats: 1, leaves: 0 },
            Expression::IfZero(parts) => {
                let [zero, other] = [1, 2].map(|branch| self.endings(name, &parts[branch]));
                Endings {
                    repeats: zero.repeats + other.repeats,
                    leaves: zero.leaves + other.leaves,
                }
            }
            Expression::Block(items, last) => {
                let inner = self.loops.ending(items);
                let parts = inner.and_then(|(inner, body)| self.loops.shape(inner)?.parts(body));
                self.endings(name, parts.map_or(last, |[_, _, exit]| exit))
            }
            _ => Endings { repeats: 0, leaves: 1 },
        }
    }
}
