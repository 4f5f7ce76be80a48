//! Arithmetic on the unknown inputs of a symbolic run (Appendix A of the LOOP^ω paper).

use dashu_int::IBig;

/// `(input ∸ minus) + plus`, which the paper writes `S^plus(⊥^minus)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shifted {
    pub input: usize,
    pub minus: IBig,
    pub plus: IBig,
}

impl Shifted {
    pub(super) fn new(input: usize) -> Shifted {
        Shifted { input, minus: IBig::ZERO, plus: IBig::ZERO }
    }

    /// After adding a number, or subtracting one with the result stopping at 0.
    pub(super) fn moved(&self, distance: &IBig) -> Shifted {
        let plus = &self.plus + distance;
        if plus < IBig::ZERO {
            Shifted { input: self.input, minus: &self.minus - plus, plus: IBig::ZERO }
        } else {
            Shifted { plus, ..self.clone() }
        }
    }
}
