//! How a reason names a loop or an operator.

use loopc_syntax::{Source, Span, shortened};
use loopc_systemt::print::vocabulary::infix;
use loopc_systemt::{Binary, Halt, Names, Term};

const LONGEST_QUOTE: usize = 40;

pub(super) struct Places<'a> {
    source: &'a Source,
    names: &'a Names,
    loops: &'a [&'a Term],
    spans: &'a [Span],
}

impl<'a> Places<'a> {
    /// `spans` has one for each loop, or is empty for a language that has no loop commands.
    pub fn new(
        source: &'a Source,
        names: &'a Names,
        loops: &'a [&'a Term],
        spans: &'a [Span],
    ) -> Self {
        debug_assert!(spans.is_empty() || spans.len() == loops.len());
        Places { source, names, loops, spans }
    }

    pub fn line(&self, span: Span) -> usize {
        self.source.line_of(span)
    }

    pub fn of(&self, term: &Term) -> String {
        let mut located = self.loops.iter().zip(self.spans);
        if let Some((_, &span)) = located.find(|(each, _)| std::ptr::eq(**each, term)) {
            let head =
                self.source.slice(span).split(|next: char| next == '{' || next.is_control()).next();
            let head = head.unwrap_or_default();
            let body = head.to_ascii_lowercase().find(" do ").map_or(head.len(), |at| at + 3);
            let head = shortened(head[..body].trim_end(), LONGEST_QUOTE);
            return format!("`{head}` (line {})", self.line(span));
        }
        match term {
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
                format!("the expansion of `{operation}`")
            }
            Term::Halt(Halt::Omega, _) => "`Ω`".into(),
            _ => "`out_of_fuel`".into(),
        }
    }

    fn atom(&self, term: &Term) -> String {
        match term {
            Term::Variable(name) => shortened(self.names.spelling(*name), LONGEST_QUOTE).into(),
            Term::Number(number) => crate::reduction::abbreviated(number),
            _ => "…".into(),
        }
    }
}
