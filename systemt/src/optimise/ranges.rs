//! Intervals that numbers are known to lie in.

use dashu_int::IBig;

use crate::arithmetic::{Binary, Domain};
use crate::flat::Expression;
use crate::names::Name;

/// The range of each name, wherever it is in scope.
pub struct Ranges {
    pub domain: Domain,
    known: Vec<Range>,
}

/// Both ends are included. An end at [`UNBOUNDED`], or its negative, is no bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

const UNBOUNDED: i64 = 1 << 61;

impl Ranges {
    pub fn new(domain: Domain) -> Ranges {
        Ranges { domain, known: Vec::new() }
    }

    pub fn record(&mut self, name: Name, range: Range) {
        if self.known.len() <= name.index() {
            self.known.resize(name.index() + 1, Range::ANY.within(self.domain));
        }
        self.known[name.index()] = range;
    }

    pub fn of_name(&self, name: Name) -> Range {
        self.known.get(name.index()).copied().unwrap_or(Range::ANY.within(self.domain))
    }

    pub fn of(&self, expression: &Expression) -> Range {
        match expression {
            Expression::Variable(name) => self.of_name(*name),
            Expression::Number(number) => Range::of_number(number),
            Expression::Binary(operator, ..) if operator.is_test() => Range::BIT,
            Expression::Binary(operator, left, right) => {
                self.of(left).apply(*operator, self.of(right)).within(self.domain)
            }
            Expression::Select(parts) => self.of(&parts[1]).hull(self.of(&parts[2])),
        }
    }

    /// The range of the index of a loop with this count.
    pub fn of_index(&self, count: &Expression) -> Range {
        Range { low: 1, high: self.of(count).high.max(1) }
    }
}

impl Range {
    pub const ANY: Range = Range { low: -UNBOUNDED, high: UNBOUNDED };
    pub const BIT: Range = Range { low: 0, high: 1 };

    fn new(low: i128, high: i128) -> Range {
        let limit = i128::from(UNBOUNDED);
        Range {
            low: low.clamp(-limit, limit - 1) as i64,
            high: high.clamp(1 - limit, limit) as i64,
        }
    }

    pub fn of_number(number: &IBig) -> Range {
        let far = if *number < IBig::ZERO { i128::MIN } else { i128::MAX };
        let value = i128::try_from(number).unwrap_or(far);
        Range::new(value, value)
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn is_bit(self) -> bool {
        self.low >= 0 && self.high <= 1
    }

    /// Cuts off what the domain lacks.
    pub fn within(self, domain: Domain) -> Range {
        match domain {
            Domain::Natural => Range { low: self.low.max(0), high: self.high.max(0) },
            Domain::Signed => self,
        }
    }

    pub fn hull(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn negated(self) -> Range {
        Range { low: -self.high, high: -self.low }
    }

    /// The range of the operator's result over the integers.
    pub fn apply(self, operator: Binary, other: Range) -> Range {
        let is_natural = self.low >= 0 && other.low >= 0;
        match operator {
            Binary::Add => {
                let sum = |left: i64, right: i64, unbounded: i64| {
                    let is_unbounded = left == unbounded || right == unbounded;
                    i128::from(if is_unbounded { unbounded } else { left + right })
                };
                Range::new(
                    sum(self.low, other.low, -UNBOUNDED),
                    sum(self.high, other.high, UNBOUNDED),
                )
            }
            Binary::Subtract => self.apply(Binary::Add, other.negated()),
            Binary::Multiply => {
                let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
                let [p, q, r, s] = [a * c, a * d, b * c, b * d];
                Range::new(p.min(q).min(r).min(s), p.max(q).max(r).max(s))
            }
            Binary::Remainder if is_natural && other.low > 0 && other.high < UNBOUNDED => {
                Range { low: 0, high: self.high.min(other.high - 1) }
            }
            Binary::Divide if is_natural => Range { low: 0, high: self.high },
            Binary::Remainder if self.low >= 0 => Range { low: 0, high: self.high },
            Binary::Power if self.low >= 0 => Range { low: self.low.min(1), high: UNBOUNDED },
            Binary::Divide | Binary::Remainder | Binary::Power => Range::ANY,
            Binary::Minimum => {
                Range { low: self.low.min(other.low), high: self.high.min(other.high) }
            }
            Binary::Maximum => {
                Range { low: self.low.max(other.low), high: self.high.max(other.high) }
            }
            _ => Range::BIT,
        }
    }

    /// Whether every number of this range is at most every number of the other.
    pub fn is_at_most(self, other: Range) -> bool {
        self.high <= other.low
    }

    pub fn is_below(self, other: Range) -> bool {
        self.high < other.low
    }
}
