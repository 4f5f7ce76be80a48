//! Arithmetic and conditions. Exact numbers use Rust's operators where those mean the same, and
//! words always use helpers, which never wrap.

use dashu_int::IBig;
use loopc_systemt::{Binary, Term, Unary};

use super::helpers::Helper;
use super::layout::{INDENT, stacked};
use super::terms::{Place, Printer};
use crate::printing::layout::{Doc, joined, text};

/// A long numeral goes on over lines of so many digits.
const DIGITS_ON_A_LINE: usize = 50;

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Block,
    Sum,
    Product,
    Atom,
}

impl Printer<'_> {
    pub fn number(&mut self, term: &Term) -> Doc {
        match term {
            Term::Number(number) => self.numeral(number),
            Term::Unary(Unary::Not, _) => self.truth_value(term),
            Term::Binary(operator, ..) if operator.is_test() => self.truth_value(term),
            Term::Unary(operator, operand) => {
                let (operator, one) = operator.as_binary();
                self.arithmetic(operator, operand, &Term::Number(one))
            }
            Term::Binary(operator, left, right) => self.arithmetic(*operator, left, right),
            _ => unreachable!("it is arithmetic"),
        }
    }

    /// The term as a `bool`. Both sides of `and` and `or` are computed, as with `&` and `|`.
    pub fn condition(&mut self, term: &Term) -> Doc {
        self.test(term, true)
    }

    fn test(&mut self, term: &Term, wanted: bool) -> Doc {
        match term {
            Term::Number(number) => text((number.is_zero() != wanted).to_string()),
            Term::Unary(Unary::Not, operand) => self.test(operand, !wanted),
            Term::Binary(operator @ (Binary::And | Binary::Or), left, right) => {
                let right = bracketed(self.test(right, true));
                let is_chain = matches!(**left, Term::Binary(inner, ..) if inner == *operator);
                let left = self.test(left, true);
                let left = if is_chain { left } else { bracketed(left) };
                let both = infix(left, if *operator == Binary::And { "&" } else { "|" }, right);
                if wanted { both } else { text("!").append(bracketed(both)) }
            }
            Term::Binary(operator, left, right) if let Some(signs) = comparison(*operator) => {
                self.compare(left, signs[usize::from(wanted)], right)
            }
            _ => self.compare(term, if wanted { "!=" } else { "==" }, &Term::number(0)),
        }
    }

    fn compare(&mut self, left: &Term, sign: &'static str, right: &Term) -> Doc {
        self.hold(left);
        let [right, left] = [right, left].map(|side| match side {
            Term::Variable(name) => {
                self.hold(side);
                let sign = if self.ownership.references.contains(name) { "*" } else { "" };
                text(sign).append(self.identifier(*name))
            }
            _ => self.at_least(Level::Sum, side),
        });
        infix(left, sign, right)
    }

    fn truth_value(&mut self, test: &Term) -> Doc {
        text(format!("{}::from", self.types.number())).append(stacked(vec![self.condition(test)]))
    }

    fn arithmetic(&mut self, operator: Binary, left: &Term, right: &Term) -> Doc {
        if let Some((sign, level)) = self.infix_operator(operator) {
            let is_simple = |term: &Term| matches!(term, Term::Variable(_) | Term::Number(_));
            if !is_simple(right) || left == right {
                self.hold(left);
            }
            let right = match right {
                Term::Number(number) if u32::try_from(number).is_ok() => {
                    text(format!("{number}u32"))
                }
                _ => self
                    .operand(if level == Level::Sum { Level::Product } else { Level::Atom }, right),
            };
            return infix(self.operand(level, left), sign, right);
        }
        let helper = match operator {
            Binary::Add => Helper::Plus,
            Binary::Subtract => Helper::Minus,
            Binary::Multiply => Helper::Times,
            Binary::Divide => Helper::Quotient,
            Binary::Remainder => Helper::Remainder,
            Binary::Power => Helper::Power,
            _ => {
                let [right, left] = [right, left].map(|side| self.owned(side, Place::Typed));
                let method = if operator == Binary::Minimum { "min" } else { "max" };
                return text(format!("{}::{method}", self.types.number()))
                    .append(stacked(vec![left, right]));
            }
        };
        self.hold(left);
        let [right, left] = [right, left].map(|side| self.argument(side));
        self.helper(helper, vec![left, right])
    }

    fn infix_operator(&self, operator: Binary) -> Option<(&'static str, Level)> {
        match operator {
            _ if self.types.is_word => None,
            Binary::Add => Some(("+", Level::Sum)),
            Binary::Subtract if self.types.is_signed => Some(("-", Level::Sum)),
            Binary::Multiply => Some(("*", Level::Product)),
            _ => None,
        }
    }

    /// An operator takes a number or a reference, so it needs no clone.
    fn operand(&mut self, level: Level, term: &Term) -> Doc {
        match term {
            Term::Variable(name) if self.ownership.take(*name) => self.identifier(*name),
            Term::Variable(_) => self.borrowed(term),
            _ => self.at_least(level, term),
        }
    }

    /// A number for a helper, which takes a word as it is and borrows any other.
    pub fn argument(&mut self, term: &Term) -> Doc {
        if self.types.is_word { self.owned(term, Place::Typed) } else { self.borrowed(term) }
    }

    pub fn borrowed(&mut self, term: &Term) -> Doc {
        let Term::Variable(name) = term else {
            return text("&").append(self.at_least(Level::Atom, term));
        };
        self.hold(term);
        text(if self.ownership.references.contains(name) { "" } else { "&" })
            .append(self.identifier(*name))
    }

    fn at_least(&mut self, level: Level, term: &Term) -> Doc {
        let infix = match term {
            Term::Let(..) | Term::If { .. } => Some(("", Level::Block)),
            Term::Unary(operator, _) => self.infix_operator(operator.as_binary().0),
            Term::Binary(operator, ..) => self.infix_operator(*operator),
            _ => None,
        };
        let printed = self.owned(term, Place::Typed);
        if infix.is_some_and(|(_, own)| own < level) { bracketed(printed) } else { printed }
    }

    fn numeral(&mut self, number: &IBig) -> Doc {
        let is_word = self.types.is_word;
        let suffix = match number {
            _ if i32::try_from(number).is_ok() && (is_word || self.types.is_signed) => "",
            _ if u32::try_from(number).is_ok() && !is_word => "u32",
            _ if u64::try_from(number).is_ok() && !self.types.is_signed => "u64",
            _ if i64::try_from(number).is_ok() => "i64",
            _ => {
                let digits: Vec<char> = number.to_string().chars().collect();
                let rows = digits.chunks(DIGITS_ON_A_LINE).map(|row| text(String::from_iter(row)));
                let digits = joined(rows, &text("\\").append(Doc::hardline()));
                return self.helper(Helper::Numeral, vec![text("\"").append(digits).append("\"")]);
            }
        };
        text(match number {
            _ if is_word => format!("{number}{suffix}"),
            _ if number.is_zero() => format!("{}::ZERO", self.types.number()),
            _ if number.is_one() => format!("{}::ONE", self.types.number()),
            _ => format!("{}::from({number}{suffix})", self.types.number()),
        })
    }
}

/// The sign for its opposite, and its own.
fn comparison(operator: Binary) -> Option<[&'static str; 2]> {
    Some(match operator {
        Binary::Equal => ["!=", "=="],
        Binary::NotEqual => ["==", "!="],
        Binary::Less => [">=", "<"],
        Binary::LessOrEqual => [">", "<="],
        Binary::Greater => ["<=", ">"],
        Binary::GreaterOrEqual => ["<", ">="],
        _ => return None,
    })
}

fn infix(left: Doc, sign: &'static str, right: Doc) -> Doc {
    left.append(Doc::line().append(sign).append(" ").append(right).nest(INDENT).group())
}

fn bracketed(inside: Doc) -> Doc {
    text("(").append(inside).append(")")
}
