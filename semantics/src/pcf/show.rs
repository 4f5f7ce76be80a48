//! Terms in a trace: the start of their text, on one line.

use dashu_int::IBig;
use loopc_syntax::shortened;
use loopc_systemt::vocabulary::{Precedence, infix};

use super::term::{Closed, Head, Term};
use crate::derivation::numeral_text;

/// Shows about `most_parts` nodes of the term, and `…` for the rest.
pub(super) fn show(program: &Closed, term: &Term, most_parts: usize) -> String {
    Writer { program, parts_left: most_parts }.term(term, Place::Free)
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    Operand(Precedence),
    /// Before an argument.
    Callee,
    Argument,
}

struct Writer<'a> {
    program: &'a Closed,
    parts_left: usize,
}

impl Writer<'_> {
    fn term(&mut self, term: &Term, place: Place) -> String {
        if self.parts_left == 0 {
            return "…".into();
        }
        self.parts_left -= 1;
        let name = |name: &str| shortened(name, 40).into_owned();
        let mut part = |index: usize, place| self.term(&term.parts[index], place);
        let prefixed = Place::Operand(Precedence::Call);
        let (text, tightest) = match &term.head {
            Head::Variable(_, spelling) => return name(spelling),
            Head::Defined(position) => return name(&self.program.definitions[*position].0),
            Head::Number(number) if *number < IBig::ZERO => {
                (numeral_text(number), Place::Operand(Precedence::Sum))
            }
            Head::Number(number) => return numeral_text(number),
            Head::IfZero => {
                let [test, zero, other] = [0, 1, 2].map(|index| part(index, Place::Free));
                return format!("ifz({test}, {zero}, {other})");
            }
            Head::Lambda(parameter) => {
                (format!("λ{}. {}", name(parameter), part(0, Place::Free)), Place::Free)
            }
            Head::Apply => {
                (format!("{} {}", part(0, Place::Callee), part(1, Place::Argument)), Place::Callee)
            }
            Head::Succ => (format!("succ {}", part(0, Place::Argument)), prefixed),
            Head::Pred => (format!("pred {}", part(0, Place::Argument)), prefixed),
            Head::Fix(_) => (format!("fix {}", part(0, Place::Argument)), Place::Callee),
            Head::Operator(operator) => {
                let (symbol, level) = infix(*operator).expect("PCF's operators are infix");
                let left = part(0, Place::Operand(level));
                let right = part(1, Place::Operand(level.tighter()));
                (format!("{left} {symbol} {right}"), Place::Operand(level))
            }
            Head::Substituted(names) => {
                const MOST_ENTRIES: usize = 4;
                let body = part(names.len(), Place::Operand(Precedence::Or));
                let mut entries: Vec<String> = (names.iter().take(MOST_ENTRIES).enumerate())
                    .map(|(index, each)| format!("{} <- {}", name(each), part(index, Place::Free)))
                    .collect();
                entries.extend((names.len() > MOST_ENTRIES).then(|| "…".into()));
                (format!("{body} <{}>", entries.join(", ")), Place::Free)
            }
        };
        if place > tightest { format!("({text})") } else { text }
    }
}
