//! Cells, defined without cells. A cell is a number, and a store is the first unused number
//! together with a function from numbers to contents.

use super::build::{Library, call, default_value, numbers, variable};
use crate::{Binary, Binding, Name, Names, Term, Type, Unary};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    /// From a content and a store to a cell and a store.
    Allocate,
    /// From a cell and a store to a content.
    Read,
    /// From a cell, a content and a store to a store.
    Write,
}

pub struct Store {
    /// The type of what a cell holds.
    content: Type,
    pub library: Library<Access>,
}

impl Store {
    pub fn of(content: Type) -> Store {
        Store { content, library: Library::new() }
    }

    pub fn content_type(&self) -> Type {
        self.content.clone()
    }

    pub fn store_type(&self) -> Type {
        Type::tuple([Type::Int, Type::function(Type::Int, self.content_type())])
    }

    pub fn empty(&self, names: &mut Names) -> Term {
        default_value(names, &self.store_type())
    }

    pub fn access(&mut self, names: &mut Names, access: Access, arguments: Vec<Term>) -> Term {
        call(self.library.find(&access).unwrap_or_else(|| self.define(names, access)), arguments)
    }

    fn define(&mut self, names: &mut Names, access: Access) -> Name {
        let [cell, unused] = numbers(names, ["cell", "unused"]);
        let content = names.fresh("content", self.content_type());
        let store = names.fresh("store", self.store_type());
        let contents = names.fresh("contents", Type::function(Type::Int, self.content_type()));
        let (spelling, parameters, body) = match access {
            Access::Allocate => {
                let next = Term::unary(Unary::Successor, variable(unused));
                let larger = Term::Tuple(vec![next, variable(contents)]);
                let arguments = vec![variable(unused), variable(content), larger];
                let filled = self.access(names, Access::Write, arguments);
                ("allocate", vec![content, store], Term::Tuple(vec![variable(unused), filled]))
            }
            Access::Read => ("read", vec![cell, store], call(contents, [variable(cell)])),
            Access::Write => {
                let [other] = numbers(names, ["other"]);
                let is_written = Term::binary(Binary::Equal, variable(other), variable(cell));
                let found =
                    Term::if_else(is_written, variable(content), call(contents, [variable(other)]));
                let written = Term::Tuple(vec![variable(unused), Term::lambda(vec![other], found)]);
                ("write", vec![cell, content, store], written)
            }
        };
        let body = Term::let_in(vec![Binding::new(vec![unused, contents], variable(store))], body);
        self.library.define(names, access, spelling, Term::lambda(parameters, body))
    }
}
