//! Sees a value as a linear function of one unknown.

use super::atoms::{Algebra, Atom};
use super::build::Branches;
use super::polynomial::{AtomId, Polynomial};

/// `slope · unknown + offset`, where neither part depends on the unknown.
pub struct Line {
    pub slope: Polynomial,
    pub offset: Polynomial,
}

impl Algebra {
    /// Goes through choices whose conditions do not depend on the unknown. If the value is natural
    /// for every natural unknown, then so are both parts.
    pub fn line(&mut self, value: &Polynomial, unknown: AtomId) -> Option<Line> {
        let mut line = Line { slope: Polynomial::zero(), offset: Polynomial::zero() };
        self.spend(value.weight()).then_some(())?;
        for (atoms, coefficient) in value.grouped(&|id| self.atom_mentions(id, &[unknown])) {
            let part = match atoms[..] {
                [] => Line { slope: Polynomial::zero(), offset: Polynomial::one() },
                [id] if id == unknown => {
                    Line { slope: Polynomial::one(), offset: Polynomial::zero() }
                }
                [id] => self.chosen_line(id, unknown)?,
                _ => return None,
            };
            line.slope = self.advance(&line.slope, &coefficient, &part.slope);
            line.offset = self.advance(&line.offset, &coefficient, &part.offset);
        }
        Some(line)
    }

    fn chosen_line(&mut self, id: AtomId, unknown: AtomId) -> Option<Line> {
        let Atom::Select(condition, then, otherwise) = &*self.get(id) else { return None };
        if self.mentions(condition.value(), &[unknown]) {
            return None;
        }
        let (then, otherwise) = (self.line(then, unknown)?, self.line(otherwise, unknown)?);
        let mut choose = |first: &Polynomial, second: &Polynomial| {
            self.choose(condition.clone(), first, second, Branches::AsGiven)
        };
        Some(Line {
            slope: choose(&then.slope, &otherwise.slope),
            offset: choose(&then.offset, &otherwise.offset),
        })
    }
}
