//! Values up to multiples of a modulus.

use super::atoms::{Algebra, Atom};
use super::build::Branches;
use super::polynomial::{AtomId, Polynomial};
use crate::arithmetic::Binary;

impl Algebra {
    /// Every atom that depends on the symbols, at any depth, once.
    pub fn atoms_within(&mut self, values: &[Polynomial], symbols: &[AtomId]) -> Vec<AtomId> {
        let (mut found, mut pending) =
            (Vec::new(), Vec::from_iter(values.iter().flat_map(Polynomial::atoms)));
        while let Some(id) = pending.pop() {
            if self.atom_mentions(id, symbols) && self.spend(1) && !found.contains(&id) {
                found.push(id);
                pending.extend(self.get(id).parts().into_iter().flat_map(Polynomial::atoms));
            }
        }
        found
    }

    /// The dividend and the divisor of each remainder that depends on the symbols.
    pub fn remainders_within(
        &mut self,
        values: &[Polynomial],
        symbols: &[AtomId],
    ) -> Vec<[Polynomial; 2]> {
        let atoms = self.atoms_within(values, symbols).into_iter();
        atoms.filter_map(|id| self.as_remainder(&Polynomial::atom(id))).collect()
    }

    /// The dividend and the divisor.
    pub fn as_remainder(&self, value: &Polynomial) -> Option<[Polynomial; 2]> {
        match &*self.as_atom(value)? {
            Atom::Operator(Binary::Remainder, left, right) => Some([left.clone(), right.clone()]),
            _ => None,
        }
    }

    /// The same value with `d − d % m` for `m · (d / m)`, where that is shorter.
    pub fn with_remainders(&mut self, value: &Polynomial) -> Polynomial {
        let mut best = value.clone();
        for id in value.atoms() {
            let Atom::Operator(Binary::Divide, dividend, divisor) = &*self.get(id) else {
                continue;
            };
            let Some(coefficient) = best.grouped(&|it| it == id).remove(&[id][..]) else {
                continue;
            };
            let (multiple, rest) = coefficient.divided(divisor);
            if self.spend(best.weight()) && rest.is_zero() {
                let remainder = self.binary(Binary::Remainder, dividend, divisor);
                let nothing = &(dividend - &remainder) - &divisor.times(&Polynomial::atom(id));
                let other = self.advance(&best, &multiple, &nothing);
                if other.weight() < best.weight() {
                    best = other;
                }
            }
        }
        best
    }

    /// A congruent value, in which the remainders that depend on the symbols give way to their
    /// dividends.
    pub fn unreduced(
        &mut self,
        value: &Polynomial,
        modulus: &Polynomial,
        symbols: &[AtomId],
    ) -> Polynomial {
        let groups = value.grouped(&|id| self.atom_mentions(id, symbols));
        if !self.spend(value.weight()) || !groups.values().all(Polynomial::is_whole) {
            return value.clone();
        }
        let mut total = Polynomial::zero();
        for (atoms, mut term) in groups {
            for id in atoms {
                let factor = match &*self.get(id) {
                    Atom::Operator(Binary::Remainder, dividend, divisor)
                        if divisor.divided(modulus).1.is_zero() =>
                    {
                        self.unreduced(dividend, modulus, symbols)
                    }
                    Atom::Select(condition, then, otherwise)
                        if !self.mentions(condition.value(), symbols) =>
                    {
                        let [then, otherwise] =
                            [then, otherwise].map(|it| self.unreduced(it, modulus, symbols));
                        self.choose(condition.clone(), &then, &otherwise, Branches::AsGiven)
                    }
                    _ => Polynomial::atom(id),
                };
                term = self.multiply(&term, &factor);
            }
            total = &total + &term;
        }
        total
    }

    /// Whether the value modulo the modulus depends on the symbols only modulo it.
    pub fn keeps_congruence(
        &mut self,
        value: &Polynomial,
        modulus: &Polynomial,
        symbols: &[AtomId],
    ) -> bool {
        let value = self.unreduced(value, modulus, symbols);
        let groups = value.grouped(&|id| self.atom_mentions(id, symbols));
        !self.is_exhausted()
            && groups.values().all(Polynomial::is_whole)
            && groups.keys().flatten().all(|&id| match &*self.get(id) {
                Atom::Select(condition, then, otherwise) => {
                    !self.mentions(condition.value(), symbols)
                        && [then, otherwise]
                            .iter()
                            .all(|it| self.keeps_congruence(it, modulus, symbols))
                }
                _ => symbols.contains(&id),
            })
    }

    /// Whether the value depends on the symbols only within remainders that pass the test, which
    /// is given the dividend and the divisor.
    pub fn reads_through_remainders(
        &mut self,
        value: &Polynomial,
        symbols: &[AtomId],
        test: &mut dyn FnMut(&mut Algebra, &Polynomial, &Polynomial) -> bool,
    ) -> bool {
        self.spend(value.weight())
            && value.atoms().all(|id| match &*self.get(id) {
                _ if !self.atom_mentions(id, symbols) => true,
                Atom::Variable(_) | Atom::Unknown(_) => false,
                Atom::Operator(Binary::Remainder, dividend, divisor)
                    if !self.mentions(divisor, symbols) && test(self, dividend, divisor) =>
                {
                    true
                }
                other => {
                    other.parts().iter().all(|it| self.reads_through_remainders(it, symbols, test))
                }
            })
    }
}
