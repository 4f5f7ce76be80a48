//! Polynomials with rational coefficients, in a normal form.

use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd};

/// Stands for a variable, or for any part of a value that is not a sum or a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AtomId(pub u32);

/// Sorted, with an atom repeated as often as its exponent says.
pub type Monomial = Vec<AtomId>;

/// The sum of the terms over the denominator, in lowest terms. No coefficient is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial {
    terms: BTreeMap<Monomial, IBig>,
    denominator: IBig,
}

const MAX_BINOMIAL_TERMS: usize = 256;
const MAX_BINOMIAL_DEGREE: usize = 16;

impl Polynomial {
    /// The denominator must be positive.
    pub fn new(parts: impl IntoIterator<Item = (Monomial, IBig)>, denominator: IBig) -> Self {
        let mut parts = parts.into_iter();
        Polynomial::sum_of(&mut || parts.next(), denominator)
    }

    /// Not generic, or it would be compiled again for each caller of `new`.
    fn sum_of(next: &mut dyn FnMut() -> Option<(Monomial, IBig)>, denominator: IBig) -> Self {
        let mut terms = BTreeMap::<Monomial, IBig>::new();
        while let Some((monomial, coefficient)) = next() {
            *terms.entry(monomial).or_default() += coefficient;
        }
        terms.retain(|_, coefficient| !coefficient.is_zero());
        if denominator.is_one() {
            return Polynomial { terms, denominator };
        }
        let common = terms.values().fold(denominator.clone(), |all, one| all.gcd(one).into());
        terms.values_mut().for_each(|coefficient| *coefficient /= &common);
        Polynomial { terms, denominator: denominator / common }
    }

    pub fn constant(value: impl Into<IBig>) -> Self {
        Polynomial::new([(Vec::new(), value.into())], IBig::ONE)
    }

    pub fn zero() -> Self {
        Polynomial::constant(0)
    }

    pub fn one() -> Self {
        Polynomial::constant(1)
    }

    pub fn atom(atom: AtomId) -> Self {
        Polynomial::new([(vec![atom], IBig::ONE)], IBig::ONE)
    }

    /// The terms of the numerator, the constant first.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, &IBig)> {
        self.terms.iter()
    }

    pub fn denominator(&self) -> &IBig {
        &self.denominator
    }

    /// With repetitions.
    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.terms.keys().flatten().copied()
    }

    /// Roughly the words that it takes.
    pub fn weight(&self) -> usize {
        let of_term =
            |(monomial, factor): (&Monomial, &IBig)| monomial.len() + factor.bit_len() / 64;
        1 + self.terms.len() + self.terms().map(of_term).sum::<usize>()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<IBig> {
        (self.atoms().next().is_none() && self.denominator.is_one())
            .then(|| self.terms.values().next().cloned().unwrap_or_default())
    }

    pub fn is(&self, value: i8) -> bool {
        self.as_constant() == Some(value.into())
    }

    pub fn has_positive_term(&self) -> bool {
        self.terms.values().any(|coefficient| *coefficient > IBig::ZERO)
    }

    /// Whether it evidently takes whole values only.
    pub fn is_whole(&self) -> bool {
        self.denominator.is_one() || self.in_binomials().is_some_and(|it| it.denominator.is_one())
    }

    pub fn as_atom(&self) -> Option<AtomId> {
        let (atoms, coefficient) = self.terms.first_key_value()?;
        let is_alone = self.terms.len() == 1 && atoms.len() == 1;
        (is_alone && coefficient.is_one() && self.denominator.is_one()).then(|| atoms[0])
    }

    /// The terms that pass the test, and the others.
    pub fn partition(&self, test: impl Fn(&Monomial, &IBig) -> bool) -> (Self, Self) {
        let terms = self.terms.clone().into_iter();
        let (passing, others): (Vec<_>, Vec<_>) = terms.partition(|(atoms, by)| test(atoms, by));
        let over = |terms| Polynomial::new(terms, self.denominator.clone());
        (over(passing), over(others))
    }

    /// Sees it as a polynomial in the chosen atoms, and gives each monomial its coefficient.
    pub fn grouped(&self, is_chosen: &dyn Fn(AtomId) -> bool) -> BTreeMap<Monomial, Polynomial> {
        let mut groups = BTreeMap::<Monomial, Vec<_>>::new();
        for (monomial, coefficient) in self.terms() {
            let (chosen, others) = monomial.iter().partition(|&&atom| is_chosen(atom));
            groups.entry(chosen).or_default().push((others, coefficient.clone()));
        }
        let mut coefficients = BTreeMap::new();
        for (monomial, terms) in groups {
            coefficients.insert(monomial, Polynomial::new(terms, self.denominator.clone()));
        }
        coefficients
    }

    /// The divisor must be positive.
    pub fn scaled(&self, factor: &IBig, divisor: &IBig) -> Self {
        let terms = self.terms().map(|(monomial, by)| (monomial.clone(), by * factor));
        Polynomial::new(terms, &self.denominator * divisor)
    }

    /// The positive multiple with the smallest whole coefficients, which has the same sign.
    pub fn primitive(&self) -> Self {
        let common = self.terms.values().fold(IBig::ZERO, |all, one| all.gcd(one).into());
        let is_primitive = common.is_zero() || common.is_one() && self.denominator.is_one();
        if is_primitive { self.clone() } else { self.scaled(&self.denominator, &common) }
    }

    pub fn times(&self, other: &Self) -> Self {
        let terms = self.terms().flat_map(|(left, first)| {
            other.terms().map(move |(right, second)| {
                let mut monomial = [&left[..], right].concat();
                monomial.sort_unstable();
                (monomial, first * second)
            })
        });
        Polynomial::new(terms, &self.denominator * &other.denominator)
    }

    /// With a value in place of an atom, though not inside other atoms.
    pub fn with(&self, atom: AtomId, value: &Self) -> Self {
        let groups = self.grouped(&|id| id == atom).into_iter();
        let terms = groups.map(|(atoms, by)| atoms.iter().fold(by, |all, _| all.times(value)));
        terms.fold(Polynomial::zero(), |total, term| &total + &term)
    }

    /// A whole quotient and what is left, after one step of long division.
    pub fn divided(&self, divisor: &Self) -> (Self, Self) {
        let leading = divisor.terms().max_by_key(|(atoms, _)| atoms.len());
        let terms = self.terms().filter_map(|(atoms, by)| {
            let (pivot, weight) = leading?;
            let quotient = by * &divisor.denominator / (weight * &self.denominator);
            Some((without(atoms, pivot)?, quotient))
        });
        let quotient = Polynomial::new(terms, IBig::ONE);
        let rest = self - &quotient.times(divisor);
        (quotient, rest)
    }

    /// The same coefficients over products of binomial coefficients in place of powers, unless
    /// they are many. A polynomial takes whole values exactly if these are whole, and if they are
    /// positive it is not negative at natural numbers.
    pub fn in_binomials(&self) -> Option<Self> {
        let mut all = Vec::new();
        for (monomial, coefficient) in self.terms() {
            let mut terms = vec![(Monomial::new(), coefficient.clone())];
            for run in monomial.chunk_by(|first, second| first == second) {
                if run.len() > MAX_BINOMIAL_DEGREE || terms.len() > MAX_BINOMIAL_TERMS {
                    return None;
                }
                let weights = power_in_binomials(run.len());
                let expand = |(start, factor): &(Monomial, IBig)| -> Vec<_> {
                    let term = |k| ([start, &run[..k]].concat(), factor * &weights[k]);
                    (1..=run.len()).map(term).collect()
                };
                terms = terms.iter().flat_map(expand).collect();
            }
            all.extend(terms);
            if all.len() > MAX_BINOMIAL_TERMS {
                return None;
            }
        }
        Some(Polynomial::new(all, self.denominator.clone()))
    }
}

/// The quotient of two monomials, if there is one.
pub fn without(monomial: &Monomial, factors: &Monomial) -> Option<Monomial> {
    let mut rest = monomial.clone();
    for factor in factors {
        rest.remove(rest.binary_search(factor).ok()?);
    }
    Some(rest)
}

/// The weights `w` with `x^exponent = Σ w[k] · C(x, k)`. They count surjections.
pub fn power_in_binomials(exponent: usize) -> Vec<IBig> {
    let mut weights = vec![IBig::ZERO; exponent + 1];
    weights[0] = IBig::ONE;
    for _ in 0..exponent {
        for k in (1..=exponent).rev() {
            weights[k] = (&weights[k] + &weights[k - 1]) * k;
        }
        weights[0] = IBig::ZERO;
    }
    weights
}

impl Add<&Polynomial> for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        if self.denominator.is_one() && other.denominator.is_one() {
            let mut sum = self.clone();
            for (monomial, coefficient) in other.terms() {
                *sum.terms.entry(monomial.clone()).or_default() += coefficient;
            }
            sum.terms.retain(|_, coefficient| !coefficient.is_zero());
            return sum;
        }
        let terms = [(self, other), (other, self)].into_iter().flat_map(|(own, opposite)| {
            own.terms().map(|(monomial, factor)| (monomial.clone(), factor * &opposite.denominator))
        });
        Polynomial::new(terms, &self.denominator * &other.denominator)
    }
}

impl Add<i8> for &Polynomial {
    type Output = Polynomial;

    fn add(self, amount: i8) -> Polynomial {
        self + &Polynomial::constant(amount)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        let mut negated = self.clone();
        negated.terms.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
        negated
    }
}

impl Sub<&Polynomial> for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Sub<i8> for &Polynomial {
    type Output = Polynomial;

    fn sub(self, amount: i8) -> Polynomial {
        self + -amount
    }
}
