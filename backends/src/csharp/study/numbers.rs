//! Arithmetic and conditions.

use dashu_int::IBig;
use loopc_systemt::{Binary, Domain, Term};

use super::printer::{Printer, arguments};
use super::terms::{Typing, acts};
use crate::csharp::operators::{Level, Printed, comparison, is_safe_divisor};
use crate::printing::layout::{Doc, text};

impl Printer<'_> {
    /// A numeral or an operator.
    pub fn number(&mut self, term: &Term, typing: Typing, before: &mut Vec<Doc>) -> Printed {
        let (mut printed, may_wrap) = self.arithmetic(term, before);
        if may_wrap && self.is_word {
            printed = Printed(Level::Primary, text("checked").append(arguments([printed.1])));
        }
        if typing == Typing::Own && is_narrow(term) { self.widened(printed) } else { printed }
    }

    /// The `bool` that tells whether the number is true.
    pub fn condition(&mut self, number: &Term, before: &mut Vec<Doc>) -> Doc {
        self.test(number, before).1
    }

    /// Also tells whether it needs `checked` around it, on machine words.
    fn arithmetic(&mut self, term: &Term, before: &mut Vec<Doc>) -> (Printed, bool) {
        if let Term::Number(number) = term {
            return (Printed(Level::Primary, self.numeral(number)), false);
        }
        let mut constant = None;
        let Some((operator, left, right)) = operation(term, &mut constant) else {
            return (self.term(term, Typing::Expected, before), false);
        };
        if operator.is_test() {
            let number = self.condition(term, before).append(" ? 1 : 0");
            return (Printed(Level::Conditional, number), false);
        }
        let divides = matches!(right, Term::Number(divisor) if is_safe_divisor(divisor));
        let (level, tighter, symbol) = match operator {
            Binary::Add => (Level::Sum, Level::Product, "+"),
            Binary::Subtract if self.domain == Domain::Signed => (Level::Sum, Level::Product, "-"),
            Binary::Multiply => (Level::Product, Level::Primary, "*"),
            Binary::Divide if divides => (Level::Product, Level::Primary, "/"),
            Binary::Remainder if divides => (Level::Product, Level::Primary, "%"),
            _ => {
                let operands = self.operands(vec![left, right], Typing::Expected, before);
                let operands = arguments(operands.into_iter().map(|operand| operand.1));
                return (
                    Printed(Level::Primary, self.helper(helper(operator)).append(operands)),
                    false,
                );
            }
        };
        let (left, left_may_wrap) = if is_narrow(left) || !self.is_plain(right) {
            (self.left_operand(left, right, before), false)
        } else {
            self.arithmetic(left, before)
        };
        let right = self.arithmetic(right, before).0.at(tighter);
        let may_wrap = left_may_wrap || !matches!(symbol, "/" | "%");
        (Printed::infix(level, left.at(level), symbol, right), may_wrap)
    }

    fn test(&mut self, number: &Term, before: &mut Vec<Doc>) -> Printed {
        let (mut constant, zero) = (None, Term::number(0));
        let test = operation(number, &mut constant).filter(|(operator, ..)| operator.is_test());
        let (operator, left, right) = test.unwrap_or((Binary::NotEqual, number, &zero));
        if matches!(operator, Binary::And | Binary::Or) {
            return self.connective(operator == Binary::And, left, right, before);
        }
        self.has_self_comparison |=
            matches!(left, Term::Variable(_) | Term::Get(_)) && left == right;
        let left = self.left_operand(left, right, before).at(Level::Sum);
        let right = self.term(right, Typing::Expected, before).at(Level::Sum);
        Printed::infix(Level::Comparison, left, comparison(operator)[0], right)
    }

    fn connective(
        &mut self,
        is_and: bool,
        left: &Term,
        right: &Term,
        before: &mut Vec<Doc>,
    ) -> Printed {
        let mut first = self.test(left, before);
        if acts(left) && !self.is_plain(right) {
            first = Printed(Level::Primary, text(self.temporary("holds", first.1, before)));
        }
        let second = self.test(right, before);
        let (level, [lazy, strict]) =
            if is_and { (Level::And, ["&&", "&"]) } else { (Level::Or, ["||", "|"]) };
        if acts(right) {
            return Printed::infix(
                level,
                first.at(Level::Primary),
                strict,
                second.at(Level::Primary),
            );
        }
        Printed::infix(level, first.at(level), lazy, second.at(level))
    }

    /// Of two literals, one is widened. C# would otherwise compute in 32 bits, refuse a constant
    /// that overflows, or warn of a test that it can decide.
    fn left_operand(&mut self, left: &Term, right: &Term, before: &mut Vec<Doc>) -> Printed {
        let typing = if is_narrow(right) { Typing::Own } else { Typing::Expected };
        self.operand(left, !self.is_plain(right), typing, before)
    }

    fn widened(&mut self, number: Printed) -> Printed {
        let widen = if self.is_word { self.helper("asWord") } else { text("new Int") };
        Printed(Level::Primary, widen.append(arguments([number.1])))
    }

    fn numeral(&mut self, number: &IBig) -> Doc {
        match i64::try_from(number) {
            Ok(small) if i32::try_from(small).is_ok() => text(small.to_string()),
            Ok(small) => text(format!("{small}L")),
            Err(_) => self.helper("numeral").append(format!("(\"{number}\")")),
        }
    }
}

/// `succ x` is `x + 1`, and `constant` then holds the 1.
fn operation<'t>(
    term: &'t Term,
    constant: &'t mut Option<Term>,
) -> Option<(Binary, &'t Term, &'t Term)> {
    match term {
        Term::Binary(operator, left, right) => Some((*operator, left, right)),
        Term::Unary(operator, operand) => {
            let (operator, number) = operator.as_binary();
            Some((operator, operand, constant.insert(Term::Number(number))))
        }
        _ => None,
    }
}

fn helper(operator: Binary) -> &'static str {
    match operator {
        Binary::Subtract => "monus",
        Binary::Divide => "divide",
        Binary::Remainder => "modulo",
        Binary::Power => "pow",
        Binary::Minimum => "lesser",
        _ => "greater",
    }
}

/// Whether C# may give it the type of a literal.
fn is_narrow(term: &Term) -> bool {
    match term {
        Term::Number(number) => i64::try_from(number).is_ok(),
        Term::Let(_, body) => is_narrow(body),
        Term::If { then, otherwise, .. } => is_narrow(then) && is_narrow(otherwise),
        _ => operation(term, &mut None).is_some_and(|(operator, ..)| operator.is_test()),
    }
}
