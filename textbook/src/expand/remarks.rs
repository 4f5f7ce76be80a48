//! Comments that say, in the source's names, what a construction stands for.

use loopc_syntax::shortened;
use loopc_systemt::flat::Expression;
use loopc_systemt::{Binary, Name};

use super::{Expander, Value};
use crate::Dialect;
use crate::code::Command;

const LONGEST_REMARK: usize = 72;

impl Expander<'_> {
    /// The value, under a comment if it takes more than one strict assignment.
    pub(super) fn remarked(&mut self, heir: Option<Name>, expression: &Expression) -> Value {
        let is_strict = match expression {
            Expression::Variable(_) | Expression::Number(_) => return self.value(expression),
            Expression::Binary(Binary::Add | Binary::Subtract, left, right) => {
                left.depth() == 0 && matches!(**right, Expression::Number(_))
            }
            _ => false,
        };
        if !is_strict {
            self.remark(self.assignment(heir.as_slice()) + &self.shown(expression, 0));
        }
        Value::Number(self.atom_for(heir.map(|heir| self.spelling(heir)), expression))
    }

    pub(super) fn remark_on_call(
        &mut self,
        targets: &[Name],
        callee: Name,
        arguments: &[Expression],
    ) {
        if self.is_invented(callee) && !self.calls.contains_key(&callee) {
            return;
        }
        let arguments: Vec<String> = arguments.iter().map(|it| self.shown(it, 0)).collect();
        let call = format!("{}({})", self.name(callee), arguments.join(", "));
        if let [target] = targets
            && self.is_invented(*target)
        {
            self.calls.insert(*target, shortened(&call, LONGEST_REMARK).to_string());
        }
        if targets.iter().all(|&target| self.is_number(target)) {
            self.remark(self.assignment(targets) + &call);
        }
    }

    /// `x != 0` explains itself in a `WHILE`, and GOTO has its `IF`.
    pub(super) fn remark_on_condition(&mut self, words: &str, condition: &Expression) {
        let is_plain = match condition {
            Expression::Binary(operator @ (Binary::NotEqual | Binary::Equal), left, right) => {
                let is_against_zero =
                    *operator == Binary::NotEqual && **right == Expression::number(0);
                let is_jump = self.request.dialect == Dialect::Goto;
                left.depth() == 0
                    && matches!(**right, Expression::Number(_))
                    && (is_against_zero || is_jump)
            }
            other => other.depth() == 0,
        };
        let has_it = match self.request.dialect {
            Dialect::Loop => false,
            Dialect::While => words != "if",
            Dialect::Goto => true,
        };
        if !(is_plain && has_it) {
            let suffix = if is_test(condition) { "" } else { " != 0" };
            self.remark(format!("{words} {}{suffix}", self.shown(condition, 0)));
        }
    }

    fn remark(&mut self, mut text: String) {
        if let Some((function, _)) = &self.frame.owner
            && !super::looks_invented(function)
            && *function != self.program.entry().signature.name
        {
            text = format!("in {function}: {text}");
        }
        self.commands.push(Command::Comment(shortened(&text, LONGEST_REMARK).to_string()));
    }

    fn assignment(&self, targets: &[Name]) -> String {
        if targets.iter().all(|&target| self.is_invented(target)) {
            return String::new();
        }
        let names: Vec<&str> = targets.iter().map(|&target| self.spelling(target)).collect();
        names.join(", ") + " := "
    }

    /// A nameless result is known by its call.
    fn name(&self, name: Name) -> &str {
        self.calls.get(&name).map_or(self.spelling(name), String::as_str)
    }

    /// In brackets, if it binds less tightly than `least`.
    fn shown(&self, expression: &Expression, least: u8) -> String {
        let (text, tightness) = match expression {
            Expression::Variable(name) => return self.name(*name).to_owned(),
            Expression::Number(number) => return number.to_string(),
            Expression::Select(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.shown(part, 1));
                (format!("if {condition} then {then} else {otherwise}"), 0)
            }
            Expression::Binary(Binary::Equal, left, right)
                if is_test(left) && **right == Expression::number(0) =>
            {
                (format!("not {}", self.shown(left, 4)), 3)
            }
            Expression::Binary(operator, left, right) => match notation(*operator) {
                (name, None) => {
                    return format!("{name}({}, {})", self.shown(left, 0), self.shown(right, 0));
                }
                (sign, Some(tightness)) => {
                    let is_chained = matches!(tightness, 1 | 2 | 4 | 5);
                    let left = self.shown(left, tightness + u8::from(!is_chained));
                    (format!("{left} {sign} {}", self.shown(right, tightness + 1)), tightness)
                }
            },
        };
        if tightness < least { format!("({text})") } else { text }
    }
}

fn is_test(expression: &Expression) -> bool {
    matches!(expression, Expression::Binary(operator, ..) if operator.is_test())
}

/// How an operator is written, and how tightly it binds if it stands between its operands.
fn notation(operator: Binary) -> (&'static str, Option<u8>) {
    match operator {
        Binary::Or => ("or", Some(1)),
        Binary::And => ("and", Some(2)),
        Binary::Equal => ("=", Some(3)),
        Binary::NotEqual => ("!=", Some(3)),
        Binary::Less => ("<", Some(3)),
        Binary::LessOrEqual => ("<=", Some(3)),
        Binary::Greater => (">", Some(3)),
        Binary::GreaterOrEqual => (">=", Some(3)),
        Binary::Add => ("+", Some(4)),
        Binary::Subtract => ("-", Some(4)),
        Binary::Multiply => ("*", Some(5)),
        Binary::Divide => ("/", Some(5)),
        Binary::Remainder => ("%", Some(5)),
        Binary::Power => ("^", Some(6)),
        Binary::Minimum => ("min", None),
        Binary::Maximum => ("max", None),
    }
}
