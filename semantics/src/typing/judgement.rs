//! One node of a derivation as a line of text. Each of its parts is cut short, at a cost that does
//! not depend on how much is left out.

use std::fmt::{self, Display, Write};

use loopc_frontend::Error;
use loopc_syntax::Span;

use crate::execution::{Step, Tracer};

const LONGEST_TERM: usize = 60;
const LONGEST_TYPE: usize = 200;
const LONGEST_ASSUMPTION: usize = 60;
/// Of one context.
pub(super) const MOST_ASSUMPTIONS: usize = 4;

/// The rules for a top-level definition and for a use of one, which no paper needs.
pub(super) const DEFINITION: &str = "definition";
pub(super) const DEFINED: &str = "defined";

pub(super) type Derived = Result<(), Error>;

pub(super) struct Judge<'t> {
    tracer: &'t mut dyn Tracer,
    /// Of the next node.
    pub depth: usize,
    pub span: Option<Span>,
}

impl<'t> Judge<'t> {
    pub fn new(tracer: &'t mut dyn Tracer) -> Self {
        Judge { tracer, depth: 0, span: None }
    }

    /// Reports `context ⊢ term : type`. The nodes after it are its premises, until `depth` is set.
    pub fn conclude(
        &mut self,
        rule: &str,
        context: impl Display,
        term: impl Display,
        its_type: impl Display,
    ) -> Derived {
        let (term, its_type) = (brief(term, LONGEST_TERM), brief(its_type, LONGEST_TYPE));
        self.report(rule, format!("{context} ⊢ {term} : {its_type}"))
    }

    /// The same, for a judgement of another shape.
    pub fn report(&mut self, rule: &str, judgement: String) -> Derived {
        let (rule, focus) = (rule.to_owned(), judgement.trim_start().to_owned());
        self.depth += 1;
        let (depth, span) = (self.depth - 1, self.span);
        self.tracer.record(Step { rule, depth, span, focus, ..Step::default() })
    }
}

/// Names with their types, innermost last. It displays as the innermost few that are not hidden.
#[derive(Default)]
pub(super) struct Context(pub Vec<(String, String)>);

impl Context {
    pub fn assume(&mut self, name: &str, its_type: impl Display) {
        self.0.push((brief(name, LONGEST_ASSUMPTION), brief(its_type, LONGEST_ASSUMPTION)));
    }
}

impl Display for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (outer, inner) = self.0.split_at(self.0.len().saturating_sub(MOST_ASSUMPTIONS));
        let is_hidden = |at: usize| inner[at + 1..].iter().any(|later| later.0 == inner[at].0);
        let shown = (0..inner.len()).filter(|&at| !is_hidden(at));
        let shown = shown.map(|at| format!("{}: {}", inner[at].0, inner[at].1));
        separated(outer.first().map(|_| "…".into()).into_iter().chain(shown), ", ").fmt(formatter)
    }
}

/// The items one after another. Only those that get written are made.
pub(super) fn separated(
    items: impl IntoIterator<Item = impl Display> + Clone,
    separator: &str,
) -> impl Display {
    fmt::from_fn(move |formatter| {
        items.clone().into_iter().enumerate().try_for_each(|(position, item)| {
            write!(formatter, "{}{item}", if position == 0 { "" } else { separator })
        })
    })
}

/// The start of a text. Writing it stops at the limit.
pub(super) fn brief(text: impl Display, limit: usize) -> String {
    struct Bounded(String, usize);
    impl Write for Bounded {
        fn write_str(&mut self, more: &str) -> fmt::Result {
            more.chars().try_for_each(|character| {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.write_char(character)
            })
        }
    }
    let mut bounded = Bounded(String::new(), limit);
    if write!(bounded, "{text}").is_err() { bounded.0 + "…" } else { bounded.0 }
}
