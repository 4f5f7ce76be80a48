//! Equality of terms as the paper means it.
//!
//! Two terms have the same canonical form if they differ only in the names of bound variables,
//! in substitutions still to be performed, in writing `let` or the β-redex that it abbreviates,
//! in how a chain of `let`s is grouped, in writing `let z = while … in z` for the loop alone, or in
//! writing `t + 1` and `t - 1` for `succ(t)` and `pred(t)`.

use std::mem::{Discriminant, discriminant};
use std::slice::from_ref;

use dashu_int::IBig;
use loopc_systemt::{Binary, Binding, Name, Names, Term, Type, Unary};

/// A term is a list of these, in prefix order.
#[derive(Debug, PartialEq)]
pub(crate) enum Symbol<'a> {
    /// The position of its binder in the list.
    Variable(usize),
    Binder(&'a Type),
    Number(&'a IBig),
    Unary(Unary),
    Binary(Binary),
    /// With this many binders.
    Let(usize),
    /// Any other construct, with the number of its parts.
    Other(Discriminant<Term>, usize),
}

/// `None` if it has more than `budget` symbols. The term must be closed.
pub(crate) fn canonical<'a>(
    names: &'a Names,
    term: &'a Term,
    budget: usize,
) -> Option<Vec<Symbol<'a>>> {
    let meanings = vec![Meaning::Unbound; names.count()];
    let mut writer = Writer { meanings, symbols: Vec::new(), tasks: vec![Task::Write(&[], term)] };
    while let Some(task) = writer.tasks.pop() {
        match task {
            Task::Write(bindings, body) => writer.write(bindings, body),
            Task::Bind(pattern) => {
                for &name in pattern {
                    writer.meanings[name.index()] = Meaning::Bound(writer.symbols.len());
                    writer.symbols.push(Symbol::Binder(names.type_of(name)));
                }
            }
        }
        if writer.symbols.len() > budget {
            return None;
        }
    }
    Some(writer.symbols)
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Unbound,
    Bound(usize),
    Substitute(&'a Term),
}

enum Task<'a> {
    /// `let bindings in body`
    Write(&'a [Binding], &'a Term),
    Bind(&'a [Name]),
}

struct Writer<'a> {
    meanings: Vec<Meaning<'a>>,
    symbols: Vec<Symbol<'a>>,
    tasks: Vec<Task<'a>>,
}

impl<'a> Writer<'a> {
    /// Performs substitutions until a real `let` or some other construct is outermost.
    fn exposed(
        &mut self,
        mut bindings: &'a [Binding],
        mut body: &'a Term,
    ) -> (&'a [Binding], &'a Term) {
        loop {
            match (bindings, body) {
                ([first, rest @ ..], _) if first.is_substitution => {
                    self.meanings[first.pattern[0].index()] = Meaning::Substitute(&first.value);
                    bindings = rest;
                }
                ([], Term::Let(inner, last)) => (bindings, body) = (inner, last),
                ([], Term::Variable(name))
                    if let Meaning::Substitute(term) = self.meanings[name.index()] =>
                {
                    body = term;
                }
                _ => return (bindings, body),
            }
        }
    }

    fn schedule(
        &mut self,
        symbol: Symbol<'a>,
        parts: impl IntoIterator<Item = Task<'a>, IntoIter: DoubleEndedIterator>,
    ) {
        self.symbols.push(symbol);
        self.tasks.extend(parts.into_iter().rev());
    }

    fn write(&mut self, bindings: &'a [Binding], body: &'a Term) {
        let (bindings, term) = self.exposed(bindings, body);
        if let [first, rest @ ..] = bindings {
            return self.write_let(&first.pattern, &first.value, rest, term);
        }
        let whole = |term| Task::Write(&[], term);
        let other = |parts| Symbol::Other(discriminant(term), parts);
        match term {
            Term::Variable(name) => {
                let Meaning::Bound(binder) = self.meanings[name.index()] else {
                    unreachable!("the term is closed")
                };
                self.symbols.push(Symbol::Variable(binder));
            }
            Term::Number(number) => self.symbols.push(Symbol::Number(number)),
            Term::Unary(operator, operand) => {
                self.schedule(Symbol::Unary(*operator), [whole(operand)])
            }
            // In a state, the 1 may be what is left of a longer operand.
            Term::Binary(operator @ (Binary::Add | Binary::Subtract), left, right) if matches!(self.exposed(&[], right), ([], Term::Number(one)) if one.is_one()) =>
            {
                let is_up = *operator == Binary::Add;
                let operator = if is_up { Unary::Successor } else { Unary::Predecessor };
                self.schedule(Symbol::Unary(operator), [whole(left)])
            }
            Term::Binary(operator, left, right) => {
                self.schedule(Symbol::Binary(*operator), [whole(left), whole(right)])
            }
            Term::Apply(function, argument)
                if let ([], Term::Lambda(parameters, body)) = self.exposed(&[], function) =>
            {
                self.write_let(parameters, argument, &[], body);
            }
            Term::Lambda(parameters, body) => {
                self.schedule(other(parameters.len()), [Task::Bind(parameters), whole(body)])
            }
            Term::While { state, initial, condition, body } => {
                let parts = [whole(initial), Task::Bind(state), whole(condition), whole(body)];
                self.schedule(other(state.len()), parts);
            }
            Term::Fix { name, parameters, body } => {
                let parts = [Task::Bind(from_ref(name)), Task::Bind(parameters), whole(body)];
                self.schedule(other(parameters.len()), parts);
            }
            _ => {
                let parts: Vec<&Term> = term.children().collect();
                self.schedule(other(parts.len()), parts.into_iter().map(whole));
            }
        }
    }

    fn write_let(
        &mut self,
        pattern: &'a [Name],
        value: &'a Term,
        rest: &'a [Binding],
        body: &'a Term,
    ) {
        if self.is_loop(value) && self.is_tuple_of(pattern, rest, body) {
            return self.tasks.push(Task::Write(&[], value));
        }
        let parts = [Task::Write(&[], value), Task::Bind(pattern), Task::Write(rest, body)];
        self.schedule(Symbol::Let(pattern.len()), parts);
    }

    /// Whether the term is a `while`, perhaps inside some `let z = [] in z`.
    fn is_loop(&mut self, term: &'a Term) -> bool {
        match self.exposed(&[], term) {
            ([first, rest @ ..], body) => {
                self.is_tuple_of(&first.pattern, rest, body) && self.is_loop(&first.value)
            }
            (_, term) => matches!(term, Term::While { .. }),
        }
    }

    fn is_tuple_of(&mut self, pattern: &[Name], bindings: &'a [Binding], body: &'a Term) -> bool {
        let parts = match self.exposed(bindings, body) {
            ([], Term::Tuple(parts)) => &parts[..],
            ([], only) => from_ref(only),
            _ => return false,
        };
        parts.len() == pattern.len()
            && parts.iter().zip(pattern).all(|(part, name)| {
                matches!(self.exposed(&[], part), ([], Term::Variable(found)) if found == name)
            })
    }
}
