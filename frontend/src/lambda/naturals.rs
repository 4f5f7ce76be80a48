//! What shows that a file over the naturals was written for the integers.

use dashu_int::IBig;
use loopc_memory::FxHashMap;
use loopc_syntax::{Diagnostic, Span};
use loopc_systemt::Binary;

use super::MOST_WARNINGS;
use super::file::File;
use super::tree::{Binding, Kind, Term, Variable};

impl<F> File<F> {
    /// The values of the definitions, and the entry.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term<F>> {
        self.definitions.iter().map(|each| &each.value).chain([&self.entry])
    }

    /// Refuses a negative numeral, and warns where the integers would plainly give something
    /// else. `cure` says how to get those.
    pub(crate) fn over_naturals(&self, cure: &str) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (constants, warnings) = Default::default();
        let mut survey = Survey { cure, constants, warnings };
        survey.block(&self.definitions, &self.entry)?;
        Ok(survey.warnings)
    }
}

struct Survey<'a> {
    cure: &'a str,
    constants: FxHashMap<Variable, u64>,
    warnings: Vec<Diagnostic>,
}

/// The value of a term that is only numerals, names for them, `+`, `-` and `*`.
type Constant = Result<Option<u64>, Diagnostic>;

impl Survey<'_> {
    fn block<F>(&mut self, bindings: &[Binding<F>], body: &Term<F>) -> Constant {
        for Binding { pattern, value } in bindings {
            let constant = self.term(value)?;
            self.constants.extend(pattern.as_variable().zip(constant));
        }
        self.term(body)
    }

    fn term<F>(&mut self, term: &Term<F>) -> Constant {
        match &term.kind {
            Kind::Number(number) if *number < IBig::ZERO => {
                let label = "the numbers here are naturals";
                Err(Diagnostic::error("a negative numeral", term.span, label).with_hint(self.cure))
            }
            Kind::Number(number) => Ok(number.try_into().ok()),
            Kind::Variable(variable) => Ok(self.constants.get(variable).copied()),
            Kind::Let(bindings, body) | Kind::Substituted(bindings, body) => {
                self.block(bindings, body)
            }
            Kind::Chain(first, rest) => {
                let mut left = self.term(first)?;
                for (operator, operand) in rest {
                    let (right, span) = (self.term(operand)?, first.span.to(operand.span));
                    self.test(*operator, [first, operand], span);
                    left = left.zip(right).and_then(|pair| self.compute(*operator, pair, span));
                }
                Ok(left)
            }
            _ => term
                .children()
                .into_iter()
                .try_fold(None, |_, child| self.term(child).and(Ok(None))),
        }
    }

    fn compute(&mut self, operator: Binary, (left, right): (u64, u64), span: Span) -> Option<u64> {
        if operator == Binary::Subtract && left < right {
            let label = format!("this is 0, and not -{}", right - left);
            self.warn("this subtraction is cut off at 0", span, &label);
        }
        match operator {
            Binary::Add => left.checked_add(right),
            Binary::Subtract => Some(left.saturating_sub(right)),
            Binary::Multiply => left.checked_mul(right),
            _ => None,
        }
    }

    fn test<F>(&mut self, operator: Binary, operands: [&Term<F>; 2], span: Span) {
        let is_zero = |term: &Term<F>| matches!(&term.kind, Kind::Number(it) if it.is_zero());
        let title = match (operator, operands.map(is_zero)) {
            (Binary::Less, [_, true]) | (Binary::Greater, [true, _]) => "this test never holds",
            (Binary::GreaterOrEqual, [_, true]) | (Binary::LessOrEqual, [true, _]) => {
                "this test always holds"
            }
            _ => return,
        };
        self.warn(title, span, "no natural is below 0");
    }

    fn warn(&mut self, title: &str, span: Span, label: &str) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(Diagnostic::warning(title, span, label).with_hint(self.cure));
        }
    }
}
