//! A step of the machine in words, for a trace.

use loopc_frontend::imperative::tree::{Action, Command, Variable};
use loopc_syntax::{Source, Span};

use super::code::{Instruction, Operation};
use crate::execution::Step;
use crate::imperative::store::Store;
use crate::reduction::abbreviated;

const MOST_VARIABLES: usize = 32;

pub(super) struct Describer<'a> {
    source: &'a Source,
    last_written: Option<Variable>,
}

impl<'a> Describer<'a> {
    pub fn new(source: &'a Source) -> Self {
        Describer { source, last_written: None }
    }

    pub fn state(&self, store: &Store<'_>) -> Step {
        let shown = store.shown(MOST_VARIABLES, self.last_written);
        let store = shown.map(|(name, value)| (name, abbreviated(value))).collect();
        Step { store, ..Step::default() }
    }

    pub fn step(&mut self, rule: &str, instruction: &Instruction<'_>, store: &Store<'_>) -> Step {
        let Instruction { command, label, operation, .. } = instruction;
        match &command.action {
            Action::Assign(variable, _) => self.last_written = Some(*variable),
            Action::Call { results, .. } => self.last_written = results.first().copied(),
            _ => {}
        }
        let label = label.map(|label| self.label(label)).unwrap_or_default();
        let span =
            if let Operation::Jump { .. } = operation { command.span } else { head(command) };
        let focus = label + &self.source.summary(span);
        Step { rule: rule.into(), span: Some(span), focus, ..self.state(store) }
    }

    /// In its own dialect: `M1: ` or `[A] `.
    fn label(&self, span: Span) -> String {
        let written = self.source.summary(span);
        let name = written.trim_matches(['[', ']', ':', ' ']);
        let before = self.source.slice(Span::new(0..span.range().start)).trim_end_matches(' ');
        match written.starts_with('[') || before.ends_with('[') {
            true => format!("[{name}] "),
            false => format!("{name}: "),
        }
    }
}

/// A loop or a conditional up to its first body. Any other command is whole.
fn head(Command { action, span }: &Command) -> Span {
    let whole = span.range();
    match action.parts().1.first().map(|body| body.span.range().start) {
        Some(end) if whole.start < end && end < whole.end => Span::new(whole.start..end),
        _ => *span,
    }
}
