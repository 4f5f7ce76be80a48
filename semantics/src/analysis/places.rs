//! How a reason names a loop, a conditional or an operator.

use loopc_frontend::imperative::tree::{Action, Block, Expression};
use loopc_frontend::{Checked, Program};
use loopc_syntax::{Language, Span, shortened};
use loopc_systemt::vocabulary::infix;
use loopc_systemt::{Binary, Halt, Names, Term};

const LONGEST_QUOTE: usize = 40;

pub(super) struct Places<'a> {
    program: &'a Program,
    names: &'a Names,
    commands: &'a [&'a Term],
    spans: &'a [Span],
}

impl<'a> Places<'a> {
    /// `spans` has one for each command, or is empty for a language that has no commands.
    pub fn new(
        program: &'a Program,
        names: &'a Names,
        commands: &'a [&'a Term],
        spans: &'a [Span],
    ) -> Self {
        debug_assert!(spans.is_empty() || spans.len() == commands.len());
        Places { program, names, commands, spans }
    }

    pub fn line(&self, span: Span) -> String {
        self.program.source.line_name(span)
    }

    pub fn of(&self, term: &Term) -> String {
        let mut located = self.commands.iter().zip(self.spans);
        if let Some((_, &span)) = located.find(|(each, _)| std::ptr::eq(**each, term)) {
            if matches!(term, Term::While { .. }) && self.is_recovered(span) {
                return format!("the cycle of jumps at {}", self.line(span));
            }
            let head = self.program.source.heading(span);
            return format!("`{head}` ({})", self.line(span));
        }
        let language = self.program.language;
        match term {
            // The translation of call by name turns some recursions into loops.
            Term::While { .. } if language == Language::Pcf => "a recursion".into(),
            Term::While { .. } if language == Language::Algol => "a `while` or a recursion".into(),
            Term::Halt(..) if language != Language::SystemT => "a phrase that never ends".into(),
            Term::If { .. } => "a conditional".into(),
            Term::Unary(_, operand) => format!("`not({})`", self.atom(operand)),
            Term::Rec { count, .. } => format!("`rec({}, …)`", self.atom(count)),
            Term::While { .. } => "a `while` loop".into(),
            Term::Fix { name, .. } => {
                format!("the recursion `{}`", self.atom(&Term::Variable(*name)))
            }
            Term::Binary(operator, left, right) => {
                let [left, right] = [left, right].map(|operand| self.atom(operand));
                let operation = match infix(*operator) {
                    Some((symbol, _)) => format!("{left} {symbol} {right}"),
                    None if *operator == Binary::Minimum => format!("min({left}, {right})"),
                    None => format!("max({left}, {right})"),
                };
                format!("`{operation}`")
            }
            Term::Halt(Halt::Omega, _) => "`Ω`".into(),
            _ => "`out_of_fuel`".into(),
        }
    }

    /// Whether the program has jumps, and no written `while` at this place.
    fn is_recovered(&self, span: Span) -> bool {
        fn has_while(block: &Block, span: Span) -> bool {
            block.commands.iter().any(|command| {
                matches!(command.action, Action::While { .. }) && command.span == span
                    || command.action.parts().1.into_iter().any(|inner| has_while(inner, span))
            })
        }
        let Checked::Imperative(program) = &self.program.checked else { return false };
        program.with_jumps.as_ref().is_some_and(|written| {
            !written.declarations.iter().any(|declaration| {
                matches!(&declaration.value, Expression::Procedure(it) if has_while(&it.body, span))
            })
        })
    }

    fn atom(&self, term: &Term) -> String {
        match term {
            Term::Variable(name) => shortened(self.names.spelling(*name), LONGEST_QUOTE).into(),
            Term::Number(number) => crate::reduction::abbreviated(number),
            _ => "…".into(),
        }
    }
}
