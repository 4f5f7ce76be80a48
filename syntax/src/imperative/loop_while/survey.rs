//! What the grammar must know of a whole file before it starts.

use loopc_memory::FxHashSet;

use super::definitions::{FUNCTION_CLOSERS, starts_definition};
use super::spellings::{CLOSERS, is_one_of};
use crate::kind::Kind;
use crate::lexer::Token;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// Whether every `end` is needed by a `begin` or a `RUN`, so that none is a closer.
    pub is_end_a_bracket: bool,
    /// Whether some body ends with a closer. If none does, layout says where bodies end.
    pub has_closers: bool,
    pub has_function_closers: bool,
    pub defined: FxHashSet<&'a str>,
    /// The last place where one of them is named with a bracket after it.
    pub last_call: Option<Span>,
}

impl<'a> Survey<'a> {
    pub fn of(tokens: &[Token<'a>]) -> Self {
        let mut survey = Survey::default();
        let (mut begins, mut ends, mut closers) = (0, 0, 0);
        for (position, [token, next]) in tokens.array_windows().enumerate() {
            let before = tokens[position.saturating_sub(1)].text;
            if token.kind != Kind::Name {
                continue;
            }
            if next.text == "(" && survey.defined.contains(token.text) {
                survey.last_call = Some(token.span);
            }
            // A label may be spelt like a keyword.
            let is_label = matches!(next.text, ":" | "]") || is_one_of(before, &["goto"]);
            let is = |words| !is_label && is_one_of(token.text, words);
            let is_run =
                is(&["with"]) && is_one_of(tokens[position.saturating_sub(2)].text, &["run"]);
            begins += usize::from(is(&["begin"]) || is_run);
            ends += usize::from(is(&["end"]));
            closers += usize::from(is(CLOSERS));
            survey.has_function_closers |= is(FUNCTION_CLOSERS);
            if starts_definition(&tokens[position..]) {
                survey.defined.insert(next.text);
            }
        }
        Survey { is_end_a_bracket: begins == ends, has_closers: closers > begins, ..survey }
    }
}
