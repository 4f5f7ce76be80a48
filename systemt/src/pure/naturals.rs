//! Arithmetic and `if`, defined in Gödel's T. The definitions are plain loops, which the
//! optimiser can turn back into operators.

use super::build::{Library, call, default_value, numbers, repeat, unless_zero, variable};
use crate::{Binary, Binding, Name, Names, Term, Type, Unary};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Definition {
    Operator(Binary),
    IsZero,
    /// 0 for 0, and else 1.
    Sign,
    /// `if`, for branches of this type. There is no polymorphism.
    Choose(Type),
}

pub struct Naturals<'a> {
    pub names: &'a mut Names,
    pub library: Library<Definition>,
}

impl Naturals<'_> {
    pub fn operator(&mut self, operator: Binary, left: Term, right: Term) -> Term {
        let is = |constant: u8| right == Term::number(constant);
        match operator {
            Binary::Add if is(1) => Term::unary(Unary::Successor, left),
            Binary::Subtract if is(1) => Term::unary(Unary::Predecessor, left),
            Binary::Equal if is(0) => self.is_zero(left),
            Binary::NotEqual | Binary::Greater if is(0) => self.sign(left),
            _ => call(self.name_of(Definition::Operator(operator)), [left, right]),
        }
    }

    pub fn is_zero(&mut self, number: Term) -> Term {
        call(self.name_of(Definition::IsZero), [number])
    }

    fn sign(&mut self, number: Term) -> Term {
        call(self.name_of(Definition::Sign), [number])
    }

    /// The branches are passed as functions, so that only one of them is computed.
    pub fn choose(&mut self, result: Type, [condition, then, otherwise]: [Term; 3]) -> Term {
        let [then, otherwise] = [then, otherwise].map(|branch| Term::lambda(Vec::new(), branch));
        call(self.name_of(Definition::Choose(result)), [condition, then, otherwise])
    }

    fn name_of(&mut self, definition: Definition) -> Name {
        if let Some(name) = self.library.find(&definition) {
            return name;
        }
        let (spelling, function) = match &definition {
            Definition::Operator(operator) => {
                let [x, y] = numbers(self.names, ["x", "y"]);
                (spelling(*operator), Term::lambda(vec![x, y], self.body(*operator, x, y)))
            }
            Definition::IsZero => ("is_zero", self.zero_test(1, 0)),
            Definition::Sign => ("sign", self.zero_test(0, 1)),
            Definition::Choose(result) => ("choose", self.choice(result)),
        };
        self.library.define(self.names, definition, spelling, function)
    }

    fn zero_test(&mut self, if_zero: u8, otherwise: u8) -> Term {
        let [x] = numbers(self.names, ["x"]);
        let [if_zero, otherwise] = [if_zero, otherwise].map(Term::number);
        Term::lambda(vec![x], unless_zero(self.names, variable(x), if_zero, otherwise))
    }

    /// Two loops, of which one has one round and the other has none.
    fn choice(&mut self, result: &Type) -> Term {
        let [condition] = numbers(self.names, ["condition"]);
        let branch = Type::function(Type::unit(), result.clone());
        let [yes, no] = ["yes", "no"].map(|spelling| self.names.fresh(spelling, branch.clone()));
        let (fails, holds) = (self.is_zero(variable(condition)), self.sign(variable(condition)));
        let default = default_value(self.names, result);
        let otherwise = unless_zero(self.names, fails, default, call(no, []));
        let body = unless_zero(self.names, holds, otherwise, call(yes, []));
        Term::lambda(vec![condition, yes, no], body)
    }

    fn body(&mut self, operator: Binary, x: Name, y: Name) -> Term {
        use Binary::*;
        let (x, y) = (|| variable(x), || variable(y));
        match operator {
            Add => self.fold(y(), x(), "sum", |_, sum| Term::unary(Unary::Successor, sum)),
            Subtract => {
                self.fold(y(), x(), "rest", |_, rest| Term::unary(Unary::Predecessor, rest))
            }
            Multiply => self.fold(y(), Term::number(0), "product", |this, product| {
                this.operator(Add, product, x())
            }),
            Power => self.fold(y(), Term::number(1), "product", |this, product| {
                this.operator(Multiply, product, x())
            }),
            Divide => self.quotient(x(), y),
            Remainder => {
                let quotient = self.operator(Divide, x(), y());
                let multiple = self.operator(Multiply, y(), quotient);
                self.operator(Subtract, x(), multiple)
            }
            Minimum | Greater | LessOrEqual => {
                let excess = self.operator(Subtract, x(), y());
                match operator {
                    Minimum => self.operator(Subtract, x(), excess),
                    Greater => self.sign(excess),
                    _ => self.is_zero(excess),
                }
            }
            Maximum | Less | GreaterOrEqual => {
                let lack = self.operator(Subtract, y(), x());
                match operator {
                    Maximum => self.operator(Add, x(), lack),
                    Less => self.sign(lack),
                    _ => self.is_zero(lack),
                }
            }
            Equal | NotEqual => {
                let excess = self.operator(Subtract, x(), y());
                let lack = self.operator(Subtract, y(), x());
                let distance = self.operator(Add, excess, lack);
                if operator == Equal { self.is_zero(distance) } else { self.sign(distance) }
            }
            And => {
                let (first, second) = (self.sign(x()), self.sign(y()));
                unless_zero(self.names, first, Term::number(0), second)
            }
            Or => {
                let second = self.sign(y());
                unless_zero(self.names, x(), second, Term::number(1))
            }
        }
    }

    fn fold(
        &mut self,
        count: Term,
        base: Term,
        spelling: &str,
        next: impl FnOnce(&mut Self, Term) -> Term,
    ) -> Term {
        let [state] = numbers(self.names, [spelling]);
        let body = next(self, variable(state));
        repeat(self.names, count, base, vec![state], body)
    }

    /// Counts down from the divisor again and again, once for each unit of the dividend.
    fn quotient(&mut self, dividend: Term, divisor: impl Fn() -> Term) -> Term {
        let [quotient, left, now_left, last_quotient, last_left] =
            numbers(self.names, ["quotient", "left", "left", "quotient", "left"]);
        let pair = |first, second| Term::Tuple(vec![first, second]);
        let restarted = pair(Term::unary(Unary::Successor, variable(quotient)), divisor());
        let going_on = pair(variable(quotient), variable(now_left));
        let round = Term::let_in(
            vec![Binding::new(vec![now_left], Term::unary(Unary::Predecessor, variable(left)))],
            unless_zero(self.names, variable(now_left), restarted, going_on),
        );
        let start = pair(Term::number(0), divisor());
        let counted = repeat(self.names, dividend, start, vec![quotient, left], round);
        Term::let_in(
            vec![Binding::new(vec![last_quotient, last_left], counted)],
            unless_zero(self.names, divisor(), Term::number(0), variable(last_quotient)),
        )
    }
}

pub fn spelling(operator: Binary) -> &'static str {
    match operator {
        Binary::Add => "add",
        Binary::Subtract => "subtract",
        Binary::Multiply => "multiply",
        Binary::Divide => "divide",
        Binary::Remainder => "remainder",
        Binary::Power => "power",
        Binary::Minimum => "minimum",
        Binary::Maximum => "maximum",
        Binary::Equal => "equal",
        Binary::NotEqual => "differ",
        Binary::Less => "less",
        Binary::LessOrEqual => "at_most",
        Binary::Greater => "greater",
        Binary::GreaterOrEqual => "at_least",
        Binary::And => "both",
        Binary::Or => "either",
    }
}
