//! Bounds on a small number, by which a check for overflow is left out or made simpler.

use crate::slot::Slot;
use loopc_systemt::{Binary, Domain};

/// Of numbers, not of their words. Both ends belong to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    pub const SMALL: Interval = Interval { low: -(1 << 62), high: (1 << 62) - 1 };
    pub const TRUTH: Interval = Interval { low: 0, high: 1 };

    /// All the small numbers that a program can have.
    pub fn any(domain: Domain) -> Interval {
        match domain {
            Domain::Natural => Interval { low: 0, ..Interval::SMALL },
            Domain::Signed => Interval::SMALL,
        }
    }

    pub fn of(slot: Slot) -> Option<Interval> {
        let number = i128::from(slot.0 >> 1);
        slot.is_small().then_some(Interval { low: number, high: number })
    }

    pub fn around_zero(magnitude: i128) -> Interval {
        Interval { low: -magnitude, high: magnitude }
    }

    pub fn constant(self) -> Option<i64> {
        self.low.try_into().ok().filter(|_| self.low == self.high)
    }

    pub fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    pub fn holds(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn hull(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// What is left of it within `other`. If nothing is, the nearest end of `other`.
    pub fn within(self, other: Interval) -> Interval {
        let [low, high] = [self.low, self.high].map(|end| end.clamp(other.low, other.high));
        Interval { low, high }
    }

    /// Holds each result of the operator on small operands, which may not be small itself.
    /// A divisor is taken not to be 0, and a power has no bounds.
    pub fn apply(self, operator: Binary, right: Interval, domain: Domain) -> Option<Interval> {
        let Interval { low, high } = self;
        let between = |low, high| Interval { low, high };
        Some(match operator {
            Binary::Add => between(low + right.low, high + right.high),
            Binary::Subtract if domain == Domain::Natural => {
                between((low - right.high).max(0), (high - right.low).max(0))
            }
            Binary::Subtract => between(low - right.high, high - right.low),
            Binary::Multiply => {
                let corners =
                    [low * right.low, low * right.high, high * right.low, high * right.high];
                corners.map(|corner| between(corner, corner)).into_iter().reduce(Interval::hull)?
            }
            Binary::Divide if right.low >= 0 => {
                let least = right.low.max(1);
                between(low.min(0) / least, high.max(0) / least)
            }
            Binary::Divide => Interval::around_zero(self.magnitude()),
            Binary::Remainder => {
                let most = Interval::around_zero((right.magnitude() - 1).max(0));
                between(low.min(0), high.max(0)).within(most)
            }
            Binary::Power => return None,
            Binary::Minimum => between(low.min(right.low), high.min(right.high)),
            Binary::Maximum => between(low.max(right.low), high.max(right.high)),
            _ => Interval::TRUTH,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_result_lies_in_its_interval() {
        use Binary::*;
        for (domain, least) in [(Domain::Natural, 0), (Domain::Signed, -4)] {
            let from = |low| (low..5).map(move |high| Interval { low, high });
            let intervals = Vec::from_iter((least..5).flat_map(from));
            let members = |&it: &Interval| (it.low..=it.high).map(move |number| (it, number));
            let members = Vec::from_iter(intervals.iter().flat_map(members));
            for operator in [Add, Subtract, Multiply, Divide, Remainder, Minimum, Maximum, Less, Or]
            {
                let divides = matches!(operator, Divide | Remainder);
                for &(lefts, left) in &members {
                    for &(rights, right) in members.iter().filter(|it| it.1 != 0 || !divides) {
                        let result = operator.apply(domain, &left.into(), &right.into()).unwrap();
                        let Interval { low, high } = lefts.apply(operator, rights, domain).unwrap();
                        let is_inside = (low..=high).contains(&result.try_into().unwrap());
                        assert!(is_inside, "{lefts:?} {operator:?} {rights:?}: {left}, {right}");
                    }
                }
            }
        }
    }
}
