//! Which variables need a cell: those that a closure captures, or that are passed as variables.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Name;

use super::loops::Loops;
use super::passing::Passing;
use crate::by_name::residual::{Expression, Item, Residual};

pub(super) fn cells(residual: &Residual, passing: &Passing, loops: &Loops) -> FxHashSet<Name> {
    let (homes, cells) = Default::default();
    let mut finder = Finder { residual, passing, loops, homes, cells };
    finder.visit(&residual.body, 0);
    finder.cells
}

struct Finder<'a> {
    residual: &'a Residual,
    passing: &'a Passing,
    loops: &'a Loops,
    /// How many closures stand around the declaration of each variable.
    homes: FxHashMap<Name, usize>,
    cells: FxHashSet<Name>,
}

impl Finder<'_> {
    fn visit(&mut self, expression: &Expression, closures: usize) {
        match expression {
            Expression::Location(variable) => drop(self.cells.insert(*variable)),
            Expression::Get(target) => self.accessed(target, closures),
            Expression::Set(target, value) => {
                self.accessed(target, closures);
                self.visit(value, closures);
            }
            Expression::Block(items, last) => {
                for item in items {
                    let is_closure = match *item {
                        Item::Do(_) => false,
                        Item::New(variable, _) => {
                            self.homes.insert(variable, closures);
                            false
                        }
                        Item::Let(name, _) => !self.passing.is_value(name),
                        Item::Define(name, _) => !self.loops.is_in_place(name),
                    };
                    self.visit(item.expression(), closures + usize::from(is_closure));
                }
                self.visit(last, closures);
            }
            Expression::Call(procedure, arguments) => {
                let parameters = self.residual.parameters_of(*procedure);
                for (&parameter, argument) in parameters.iter().zip(arguments) {
                    self.visit(argument, closures + usize::from(!self.passing.is_value(parameter)));
                }
            }
            Expression::Apply(procedure, arguments) => {
                self.visit(procedure, closures);
                arguments.iter().for_each(|argument| self.visit(argument, closures + 1));
            }
            Expression::Procedure(_, body) => self.visit(body, closures + 1),
            _ => expression.for_each_child(|child| self.visit(child, closures)),
        }
    }

    fn accessed(&mut self, target: &Expression, closures: usize) {
        if !matches!(target, Expression::Location(variable) if self.homes[variable] == closures) {
            self.visit(target, closures);
        }
    }
}
