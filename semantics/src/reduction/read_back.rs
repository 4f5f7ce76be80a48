//! From the state of a reduction back to the term that it stands for.

use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use loopc_memory::FxHashMap;
use loopc_systemt::{Binding, Name, Names, Term, Type, print};

use super::search::Reduction;
use super::state::{Closure, Control, Frame, Phase, Recursion, Scope, Suspension, Value, operand};

/// Of a loop's pending rounds, only this many first and last ones are written out. Those between
/// are the same term with the indices between.
pub const PENDING_ROUNDS_AT_EACH_END: usize = 2;

const LONGEST_SHOWN_BITS: usize = 200;

/// Stands for `…` until the text is printed, because the printer writes only valid names.
const ELLIPSIS: &str = "\u{a78f}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// For people: definitions keep their names, and `…` marks what is left out.
    Display,
    /// The same, with `…` for everything under a binder or in a branch.
    Outline,
    /// A closed, well-typed term, unless it has cells or [`ReadBack::is_cut`].
    Comparison,
}

/// Writes out terms with fresh names, until it has spent its budget of nodes.
pub struct ReadBack<'r, 'p> {
    reduction: &'r Reduction<'p>,
    purpose: Purpose,
    budget: usize,
    names: Names,
    /// The copy of each binder that is being written out.
    renamed: FxHashMap<Name, Name>,
    /// The names that stand for definitions, cells and omissions.
    labels: FxHashMap<String, Name>,
    cells: BTreeMap<u64, String>,
}

/// A number in decimal, or the last digits of a very long one.
pub fn abbreviated(number: &IBig) -> String {
    if number.bit_len() <= LONGEST_SHOWN_BITS {
        return number.to_string();
    }
    let sign = if *number < IBig::ZERO { "-" } else { "" };
    format!("{sign}…{:012}", number.unsigned_abs() % 1_000_000_000_000_u64)
}

impl<'r, 'p> ReadBack<'r, 'p> {
    pub fn new(reduction: &'r Reduction<'p>, purpose: Purpose, budget: usize) -> Self {
        let (names, renamed, labels, cells) = Default::default();
        ReadBack { reduction, purpose, budget, names, renamed, labels, cells }
    }

    pub fn whole_term(&mut self) -> Term {
        let mut operands = &self.reduction.operands[..];
        let mut term = self.control();
        for frame in self.reduction.frames.iter().rev() {
            if !self.spend() {
                return Term::apply(self.ellipsis(), term);
            }
            term = self.plug(frame, &mut operands, term);
        }
        term
    }

    /// The redex that [`Reduction::find_redex`] has just found.
    pub fn redex(&mut self) -> Term {
        let hole = self.control();
        match self.reduction.frames.last().expect("a redex has been found") {
            Frame::Unfolding(recursion) => self.recursor(recursion, hole),
            Frame::Rounds(recursion) => self.round(recursion, &recursion.reached + 1, hole),
            frame => self.plug(frame, &mut &self.reduction.operands[..], hole),
        }
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    /// Whether the budget ran out.
    pub fn is_cut(&self) -> bool {
        self.budget == 0
    }

    /// A term that this has written out, on one line.
    pub fn text(&self, term: &Term) -> String {
        print::term(&self.names, term, usize::MAX).replace(ELLIPSIS, "…")
    }

    /// The cells met so far, with their contents.
    pub fn cells(&self) -> Vec<(String, String)> {
        self.cells.iter().map(|(number, content)| (format!("ℓ{number}"), content.clone())).collect()
    }

    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    fn label(&mut self, text: String, value_type: Type) -> Term {
        let fresh = |text: &String| self.names.fresh(text.replace('…', ELLIPSIS), value_type);
        Term::Variable(*self.labels.entry(text).or_insert_with_key(fresh))
    }

    fn ellipsis(&mut self) -> Term {
        self.label("…".into(), Type::Int)
    }

    fn pattern(&mut self, pattern: &[Name]) -> Vec<Name> {
        let source = &self.reduction.program.names;
        let copy = |&name: &Name| {
            let copy = self.names.fresh(source.spelling(name), source.type_of(name).clone());
            self.renamed.insert(name, copy);
            copy
        };
        pattern.iter().map(copy).collect()
    }

    fn control(&mut self) -> Term {
        match &self.reduction.control {
            Control::Evaluate(term, scope) => self.term(term, scope),
            Control::Return(value) => self.value(value),
        }
    }

    fn number(&mut self, number: &IBig) -> Term {
        if self.purpose != Purpose::Comparison && number.bit_len() > LONGEST_SHOWN_BITS {
            return self.label(abbreviated(number).replace('-', "minus"), Type::Int);
        }
        Term::Number(number.clone())
    }

    fn value(&mut self, value: &Value<'p>) -> Term {
        match value {
            Value::Number(number) => self.number(number),
            Value::Tuple(parts) => self.tuple(parts.iter(), Self::value),
            Value::Function(closure) => self.closure(closure),
            Value::Delay(suspension) if self.spend() => {
                Term::Delay(Box::new(self.apart(|this| match &*suspension.borrow() {
                    Suspension::Waiting(body, scope) => this.body(body, scope),
                    Suspension::Known(value) => this.value(value),
                })))
            }
            Value::Cell(cell) => {
                if let Value::Number(content) = &*cell.content.borrow() {
                    self.cells.insert(cell.number, abbreviated(content));
                }
                self.label(format!("ℓ{}", cell.number), Type::Cell)
            }
            Value::Delay(_) | Value::Input(_) | Value::Unknown => self.ellipsis(),
        }
    }

    fn tuple<T>(
        &mut self,
        parts: impl Iterator<Item = T>,
        write: impl Fn(&mut Self, T) -> Term,
    ) -> Term {
        let mut written = Vec::new();
        for part in parts {
            if !self.spend() {
                written.push(self.ellipsis());
                break;
            }
            written.push(write(self, part));
        }
        Term::tuple(written)
    }

    /// Writes out a closed term, which may hold other copies of the binders now in scope.
    fn apart(&mut self, write: impl FnOnce(&mut Self) -> Term) -> Term {
        let outer = std::mem::take(&mut self.renamed);
        let term = write(self);
        self.renamed = outer;
        term
    }

    fn closure(&mut self, closure: &Closure<'p>) -> Term {
        let Reduction { program, definitions, .. } = self.reduction;
        if self.purpose != Purpose::Comparison
            && let Some(&name) = definitions.get(&std::ptr::from_ref(closure.term))
        {
            return self.label(program.names.spelling(name).into(), Type::Int);
        }
        self.apart(|this| this.term(closure.term, &closure.scope))
    }

    fn body(&mut self, term: &Term, scope: &Scope<'p>) -> Term {
        if self.purpose == Purpose::Outline { self.ellipsis() } else { self.term(term, scope) }
    }

    fn term(&mut self, term: &Term, scope: &Scope<'p>) -> Term {
        if !self.spend() {
            return self.ellipsis();
        }
        match term {
            Term::Variable(name) => match self.renamed.get(name) {
                Some(copy) => Term::Variable(*copy),
                None => {
                    let value = self.reduction.levels.find(scope, name.index());
                    self.value(value.expect("the term is closed"))
                }
            },
            Term::Number(number) => self.number(number),
            Term::Halt(..) => term.clone(),
            Term::Tuple(parts) => self.tuple(parts.iter(), |this, part| this.term(part, scope)),
            Term::Lambda(parameters, body) => {
                Term::lambda(self.pattern(parameters), self.body(body, scope))
            }
            Term::Fix { name, parameters, body } => {
                let (name, parameters) = (self.pattern(&[*name])[0], self.pattern(parameters));
                Term::Fix { name, parameters, body: Box::new(self.body(body, scope)) }
            }
            Term::Delay(body) => Term::Delay(Box::new(self.body(body, scope))),
            Term::Let(bindings, body) => self.chain(None, bindings, body, scope),
            Term::While { initial, .. } => {
                let initial = self.term(initial, scope);
                self.while_loop(term, initial, scope)
            }
            _ => self.operation(term, Vec::new(), scope),
        }
    }

    /// A term whose first operands have been written out already.
    fn operation(&mut self, term: &Term, mut parts: Vec<Term>, scope: &Scope<'p>) -> Term {
        while let Some(next) = operand(term, parts.len()) {
            parts.push(self.term(next, scope));
        }
        let mut parts = parts.into_iter();
        let mut next = || parts.next().expect("every operand has been written");
        match term {
            Term::Unary(operator, _) => Term::unary(*operator, next()),
            Term::Binary(operator, ..) => Term::binary(*operator, next(), next()),
            Term::Apply(..) => Term::apply(next(), next()),
            Term::Rec { .. } => Term::rec(next(), next(), next()),
            Term::If { then, otherwise, .. } => {
                Term::if_else(next(), self.body(then, scope), self.body(otherwise, scope))
            }
            Term::New(_) => Term::New(next().into()),
            Term::Get(_) => Term::Get(next().into()),
            Term::Set(..) => Term::Set(next().into(), next().into()),
            Term::Print(numbers) => Term::Print(parts.take(numbers.len()).collect()),
            _ => Term::tuple(parts),
        }
    }

    fn chain(
        &mut self,
        mut first: Option<Term>,
        bindings: &[Binding],
        body: &Term,
        scope: &Scope<'p>,
    ) -> Term {
        let mut written = Vec::new();
        for Binding { pattern, value, is_substitution, .. } in bindings {
            let value = first.take().unwrap_or_else(|| self.term(value, scope));
            let pattern = self.pattern(pattern);
            written.push(Binding {
                is_substitution: *is_substitution,
                ..Binding::new(pattern, value)
            });
            if self.is_cut() || self.purpose == Purpose::Outline {
                break;
            }
        }
        Term::let_in(written, self.body(body, scope))
    }

    fn while_loop(&mut self, term: &Term, initial: Term, scope: &Scope<'p>) -> Term {
        let Term::While { state, condition, body, .. } = term else { unreachable!("it is a loop") };
        let state = self.pattern(state);
        Term::while_loop(state, initial, self.body(condition, scope), self.body(body, scope))
    }

    /// `let x = next in while x = x; c do b`
    fn repetition(&mut self, term: &Term, state: &[Name], next: Term, scope: &Scope<'p>) -> Term {
        let state = self.pattern(state);
        let again = self.while_loop(term, Term::variables(&state), scope);
        Term::let_in(vec![Binding::new(state, next)], again)
    }

    fn plug(&mut self, frame: &Frame<'p>, operands: &mut &[Value<'p>], hole: Term) -> Term {
        self.renamed.clear();
        let mut take = |count: usize| {
            operands.split_off(operands.len() - count..).expect("the operands are on the stack")
        };
        match frame {
            Frame::Operand { term, scope, done } => {
                let earlier = take(*done).iter().map(|value| self.value(value));
                let parts = earlier.chain([hole]).collect();
                self.operation(term, parts, scope)
            }
            Frame::Let { bindings, body, scope } => self.chain(Some(hole), bindings, body, scope),
            Frame::Call => Term::apply(self.value(&take(1)[0]), hole),
            Frame::Unfolding(recursion) => {
                let inner = self.recursor(recursion, hole);
                self.rounds(recursion, inner)
            }
            Frame::Rounds(recursion) => self.rounds(recursion, hole),
            Frame::Round(recursion) => {
                let base = self.value(&take(1)[0]);
                Term::apply(hole, self.recursor(recursion, base))
            }
            Frame::While { term: term @ Term::While { state, body, .. }, scope, phase, .. } => {
                match phase {
                    Phase::Start => self.while_loop(term, hole, scope),
                    Phase::Body => self.repetition(term, state, hole, scope),
                    Phase::Test => {
                        let value = &take(1)[0];
                        let next = self.substituted(state, value, body, scope);
                        let again = self.repetition(term, state, next, scope);
                        Term::if_else(hole, again, self.value(value))
                    }
                }
            }
            Frame::While { .. } | Frame::Remember(_) => hole,
        }
    }

    /// `body[value/pattern]`, as substitution bindings.
    fn substituted(
        &mut self,
        pattern: &[Name],
        value: &Value<'p>,
        body: &Term,
        scope: &Scope<'p>,
    ) -> Term {
        let parts = match value {
            Value::Tuple(parts) if pattern.len() != 1 => parts,
            only => std::slice::from_ref(only),
        };
        let pairs = self.pattern(pattern).into_iter().zip(parts);
        let bindings = pairs.map(|(name, part)| Binding::substitution(name, self.value(part)));
        Term::let_in(bindings.collect(), self.body(body, scope))
    }

    fn recursor(&mut self, recursion: &Recursion<'p>, base: Term) -> Term {
        Term::rec(self.number(&recursion.reached), base, self.closure(&recursion.step))
    }

    fn rounds(&mut self, recursion: &Recursion<'p>, mut term: Term) -> Term {
        let (mut index, mut written) = (&recursion.reached + IBig::ONE, 0);
        let last_ones = &recursion.last + IBig::ONE - PENDING_ROUNDS_AT_EACH_END;
        while index <= recursion.last {
            if written == PENDING_ROUNDS_AT_EACH_END && index < last_ones {
                index = last_ones.clone();
                if self.purpose != Purpose::Comparison {
                    term = Term::apply(self.ellipsis(), term);
                }
            }
            term = self.round(recursion, index.clone(), term);
            (index, written) = (index + IBig::ONE, written + 1);
        }
        term
    }

    /// `(λz.t[index/i]) state`, written as the `let` that abbreviates it.
    fn round(&mut self, recursion: &Recursion<'p>, index: IBig, state: Term) -> Term {
        let Closure { term: Term::Lambda(counter, round), scope, .. } = &recursion.step else {
            unreachable!("only a λ has pending rounds")
        };
        let Term::Lambda(pattern, body) = &**round else { unreachable!("and its body is one") };
        let binding = Binding::new(self.pattern(pattern), state);
        Term::let_in(vec![binding], self.substituted(counter, &Value::Number(index), body, scope))
    }
}
