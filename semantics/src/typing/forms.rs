//! The names of the rules for PCF and for System T.

use std::fmt::{self, Formatter};

use loopc_frontend::lambda::Term;
use loopc_frontend::pcf::tree::Form as Pcf;
use loopc_frontend::t_text::tree::{Form as SystemT, loop_parts};
use loopc_systemt::Unary;
use loopc_systemt::vocabulary::{PRIMITIVES, Primitive};

use super::lambda_text::Text;

pub(super) trait Rules: Copy {
    const VARIABLE: &str;
    const ZERO: &str;
    const ABSTRACTION: &str;
    const APPLICATION: &str;

    /// The form's rule, and the word before its operands.
    fn names(self) -> (&'static str, &'static str);

    /// Whether it is not written as a call, and so reaches as far to the right as it can.
    fn is_open(self) -> bool {
        false
    }

    fn write(
        self,
        text: Text<'_, Self>,
        operands: &[Term<Self>],
        to: &mut Formatter,
    ) -> fmt::Result {
        write!(to, "{}", text.call(self.names().1, operands))
    }
}

/// Figure 2 of Intrigila, Manzonetto and Münnich.
impl Rules for Pcf {
    const VARIABLE: &str = "ax";
    const ZERO: &str = "0";
    const ABSTRACTION: &str = "→_I";
    const APPLICATION: &str = "→_E";

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Pcf::Succ => ("+", "succ"),
            Pcf::Pred => ("-", "pred"),
            Pcf::IfZero => ("ifz", "ifz"),
            Pcf::Fix => ("Y", "fix"),
        }
    }
}

/// Figure 2.2 of Crolard, Polonowski and Valarcher.
impl Rules for SystemT {
    const VARIABLE: &str = "IDENT";
    const ZERO: &str = "ZERO";
    const ABSTRACTION: &str = "ABS";
    const APPLICATION: &str = "APP";

    fn names(self) -> (&'static str, &'static str) {
        let word = match self {
            SystemT::Tuple => return ("TUPLE", ""),
            SystemT::Rec(_) => return ("REC", "rec"),
            SystemT::Primitive(Primitive::Unary(Unary::NextNumeral)) => return ("SUCC", "S"),
            SystemT::Primitive(Primitive::Unary(Unary::Successor)) => return ("SUCC", "succ"),
            SystemT::Primitive(Primitive::Unary(Unary::Predecessor)) => return ("PRED", "pred"),
            SystemT::Projection(_) => "projection",
            SystemT::If => "if",
            SystemT::While => "while",
            SystemT::Fix => "fix",
            SystemT::Primitive(primitive) => {
                PRIMITIVES.iter().find(|entry| entry.1 == primitive).map_or("", |entry| entry.0)
            }
        };
        (word, word)
    }

    fn is_open(self) -> bool {
        matches!(self, SystemT::If | SystemT::While)
    }

    fn write(
        self,
        text: Text<'_, Self>,
        operands: &[Term<Self>],
        to: &mut Formatter,
    ) -> fmt::Result {
        let operand = |position: usize| text.term(&operands[position]);
        match self {
            SystemT::If => write!(to, "if {} then {} else {}", operand(0), operand(1), operand(2)),
            SystemT::While => {
                let (state, condition, next) = loop_parts(&operands[1]);
                let (state, [condition, next]) =
                    (text.pattern(state), [condition, next].map(|part| text.term(part)));
                write!(to, "while {state} = {}; {condition} do {next}", operand(0))
            }
            SystemT::Projection(position) => write!(to, "π{}", position + 1),
            SystemT::Primitive(Primitive::Halt(_)) => to.write_str(self.names().1),
            _ => write!(to, "{}", text.call(self.names().1, operands)),
        }
    }
}
