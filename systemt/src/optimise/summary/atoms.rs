//! Symbolic values: polynomials over atoms, and what is known about each atom.
//!
//! A polynomial means its value over the integers. Among naturals, the operands of an atom are
//! natural whenever the atom is evaluated, and so is the chosen branch of a `Select`.

use std::rc::Rc;

use dashu_int::IBig;
use loopc_memory::FxHashMap;

use super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::{Binary, Domain};
use crate::names::Name;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A variable from outside the loop.
    Variable(Name),
    /// A part of a loop's state, the number of its rounds so far, or a result that was not read.
    Unknown(usize),
    /// The larger of this and 0, which is how cut-off subtraction is kept apart from the rest.
    Positive(Polynomial),
    /// A quotient, a remainder or a power.
    Operator(Binary, Polynomial, Polynomial),
    Select(Condition, Polynomial, Polynomial),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// The value is above 0.
    Above(Polynomial),
    Zero(Polynomial),
}

/// The atoms of one attempt at a summary. Equal atoms have one id.
///
/// Once the allowance is spent, operations end early and give nonsense. Whoever wants a result
/// asks [`Algebra::is_exhausted`] first.
pub struct Algebra {
    pub domain: Domain,
    /// Whether what is written will stop at an overflow.
    pub is_for_words: bool,
    entries: Vec<Entry>,
    ids: FxHashMap<Rc<Atom>, AtomId>,
    allowance: usize,
}

struct Entry {
    atom: Rc<Atom>,
    /// The variables and unknowns inside, sorted.
    symbols: Vec<AtomId>,
    is_natural: bool,
    has_power: bool,
}

impl Condition {
    pub fn value(&self) -> &Polynomial {
        let (Condition::Above(value) | Condition::Zero(value)) = self;
        value
    }

    /// The same test of another value.
    pub fn of(&self, value: Polynomial) -> Condition {
        match self {
            Condition::Above(_) => Condition::Above(value),
            Condition::Zero(_) => Condition::Zero(value),
        }
    }
}

impl Atom {
    pub fn parts(&self) -> Vec<&Polynomial> {
        match self {
            Atom::Variable(_) | Atom::Unknown(_) => Vec::new(),
            Atom::Positive(value) => vec![value],
            Atom::Operator(_, left, right) => vec![left, right],
            Atom::Select(condition, then, otherwise) => vec![condition.value(), then, otherwise],
        }
    }
}

impl Algebra {
    pub fn new(domain: Domain, allowance: usize) -> Algebra {
        let (entries, ids) = Default::default();
        Algebra { domain, is_for_words: false, entries, ids, allowance }
    }

    pub fn allowance(&self) -> usize {
        self.allowance
    }

    pub fn is_exhausted(&self) -> bool {
        self.allowance == 0
    }

    /// Returns whether anything is left.
    pub fn spend(&mut self, amount: usize) -> bool {
        self.allowance = self.allowance.saturating_sub(amount);
        !self.is_exhausted()
    }

    /// Does some work on a part of the allowance, so that other work can follow if it runs out.
    pub fn within<T>(&mut self, part: usize, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let held_back = self.allowance.saturating_sub(part);
        self.allowance -= held_back;
        let result = Some(work(self)).filter(|_| !self.is_exhausted());
        self.allowance += held_back;
        result
    }

    pub fn get(&self, id: AtomId) -> Rc<Atom> {
        self.entry(id).atom.clone()
    }

    pub fn as_atom(&self, value: &Polynomial) -> Option<Rc<Atom>> {
        value.as_atom().map(|id| self.get(id))
    }

    fn entry(&self, id: AtomId) -> &Entry {
        &self.entries[id.0 as usize]
    }

    /// The atom as it stands, without simplifying it.
    pub fn intern(&mut self, atom: Atom) -> Polynomial {
        let is_natural = self.domain == Domain::Natural
            || match &atom {
                Atom::Variable(_) | Atom::Unknown(_) => false,
                Atom::Positive(_) => true,
                Atom::Operator(Binary::Divide, first, second) | Atom::Select(_, first, second) => {
                    self.is_natural(first) && self.is_natural(second)
                }
                Atom::Operator(_, left, _) => self.is_natural(left),
            };
        Polynomial::atom(self.insert(atom, is_natural))
    }

    pub fn unknown(&mut self, is_natural: bool) -> AtomId {
        self.insert(Atom::Unknown(self.entries.len()), is_natural)
    }

    fn insert(&mut self, atom: Atom, is_natural: bool) -> AtomId {
        let parts = atom.parts();
        self.spend(parts.iter().map(|part| part.weight()).sum());
        if let Some(&id) = self.ids.get(&atom) {
            return id;
        }
        let id = AtomId(self.entries.len() as u32);
        let symbols = if parts.is_empty() { vec![id] } else { self.symbols(&parts) };
        let has_power = matches!(atom, Atom::Operator(Binary::Power, ..))
            || parts.iter().any(|part| self.has_power(part));
        self.spend(symbols.len());
        let atom = Rc::new(atom);
        self.ids.insert(atom.clone(), id);
        self.entries.push(Entry { atom, symbols, is_natural, has_power });
        id
    }

    /// The variables and unknowns that the values depend on, sorted.
    pub fn symbols(&self, values: &[&Polynomial]) -> Vec<AtomId> {
        let atoms = values.iter().flat_map(|value| value.atoms());
        let mut symbols: Vec<_> = atoms.flat_map(|id| &self.entry(id).symbols).copied().collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }

    pub fn atom_mentions(&self, id: AtomId, symbols: &[AtomId]) -> bool {
        symbols.iter().any(|symbol| self.entry(id).symbols.binary_search(symbol).is_ok())
    }

    pub fn mentions(&self, value: &Polynomial, symbols: &[AtomId]) -> bool {
        value.atoms().any(|id| self.atom_mentions(id, symbols))
    }

    /// A power can pass the size limit, so it must not be computed on the off chance.
    pub fn atom_has_power(&self, id: AtomId) -> bool {
        self.entry(id).has_power
    }

    pub fn has_power(&self, value: &Polynomial) -> bool {
        value.atoms().any(|id| self.atom_has_power(id))
    }

    /// Whether the value is evidently never negative.
    pub fn is_natural(&self, value: &Polynomial) -> bool {
        let is_positive = |value: &Polynomial| value.terms().all(|(_, by)| *by > IBig::ZERO);
        let has_square = || value.terms().any(|(atoms, _)| !atoms.is_sorted_by(|a, b| a < b));
        value.atoms().all(|id| self.entry(id).is_natural)
            && (is_positive(value)
                || has_square() && value.in_binomials().is_some_and(|it| is_positive(&it)))
    }

    /// A condition that passes the test, from an atom that depends on the symbol. Branches are not
    /// searched, since what stands in one may have no meaning outside it.
    pub fn find_condition(
        &mut self,
        value: &Polynomial,
        symbol: AtomId,
        test: &impl Fn(&Algebra, &Condition) -> bool,
    ) -> Option<Condition> {
        if !self.spend(value.weight()) {
            return None;
        }
        value.atoms().find_map(|id| {
            let condition = match &*self.get(id) {
                _ if !self.atom_mentions(id, &[symbol]) => return None,
                Atom::Variable(_) | Atom::Unknown(_) => return None,
                Atom::Operator(_, left, right) => {
                    let mut operands = [left, right].into_iter();
                    return operands.find_map(|part| self.find_condition(part, symbol, test));
                }
                Atom::Positive(inner) => Condition::Above(inner.primitive()),
                Atom::Select(condition, ..) => condition.clone(),
            };
            match test(self, &condition) {
                true => Some(condition),
                false => self.find_condition(condition.value(), symbol, test),
            }
        })
    }
}
