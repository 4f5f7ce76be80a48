//! A trace as lines of text, written as the run goes.

use std::borrow::Cow;
use std::fmt::Write;

use loopc_syntax::shortened;

use super::recorder::Entry;

const RULE_WIDTH: usize = 9;
const FOCUS_WIDTH: usize = 26;
const STORE_WIDTH: usize = 10;
/// One longer entry does not push the rest of the trace aside.
const WIDEST_COLUMN: usize = 60;
/// A deeper node of a derivation shows its depth as a number.
const DEEPEST_INDENT: usize = 24;
const LONGEST_PART_OF_TERM: usize = 160;
const LONGEST_BESIDE: usize = 72;

pub struct Text {
    is_colored: bool,
    /// The columns only ever widen, since what is written cannot be laid out again.
    widths: [usize; 3],
}

impl Text {
    pub fn new(is_colored: bool) -> Self {
        Text { is_colored, widths: [RULE_WIDTH, FOCUS_WIDTH, STORE_WIDTH] }
    }

    /// `plain` is the pair of marks to use without colour.
    fn marked(&self, text: &str, plain: [&str; 2]) -> String {
        let [before, after] = if self.is_colored { ["\x1b[1;33m", "\x1b[0m"] } else { plain };
        if text.is_empty() { String::new() } else { format!("{before}{text}{after}") }
    }

    fn padding(&mut self, column: usize, length: usize) -> String {
        if length <= WIDEST_COLUMN {
            self.widths[column] = self.widths[column].max(length);
        }
        " ".repeat(self.widths[column].saturating_sub(length) + 2)
    }

    /// The store, and its width on the screen.
    fn store(&self, entry: &Entry) -> (String, usize) {
        let (mut parts, mut width) = (Vec::new(), 0);
        for ((name, value), &is_changed) in entry.step.store.iter().zip(&entry.is_changed) {
            let part = format!("{} = {}", printable(name), printable(value));
            width += part.chars().count() + usize::from(is_changed && !self.is_colored) + 2;
            parts.push(if is_changed { self.marked(&part, ["", "*"]) } else { part });
        }
        (parts.join(", "), width.saturating_sub(2))
    }

    /// The translation's column. It moves by more than it must, so that it moves seldom.
    fn beside(&mut self, store_width: usize, text: &str) -> String {
        if store_width >= self.widths[2] {
            self.widths[2] = (store_width + 4).min(WIDEST_COLUMN);
        }
        let gap = self.widths[2].saturating_sub(store_width).max(1);
        format!("{:gap$}│ {}", "", shortened(text, LONGEST_BESIDE))
    }

    fn term(&self, entry: &Entry, term: &str) -> String {
        let [before, change, after] =
            [&term[..entry.change.start], &term[entry.change.clone()], &term[entry.change.end..]]
                .map(|part| printable(&shortened(part, LONGEST_PART_OF_TERM)).into_owned());
        format!("{before}{}{after}", self.marked(&change, ["«", "»"]))
    }

    /// Whole lines, for the entry that follows the last one.
    pub fn lines(&mut self, entry: &Entry) -> String {
        let step = &entry.step;
        let mut line =
            format!("{:>5}  {}", entry.number, "  ".repeat(step.depth.min(DEEPEST_INDENT)));
        if step.depth > DEEPEST_INDENT {
            let _ = write!(line, "[{}] ", step.depth);
        }
        for (column, text) in [&step.rule, &step.focus].into_iter().enumerate() {
            line += &printable(text);
            line += &self.padding(column, text.chars().count());
        }
        let (store, width) = self.store(entry);
        line += &store;
        match (&entry.reduction, &step.term) {
            (Some((rule, redex)), _) => line += &self.beside(width, &format!("{rule:<5}  {redex}")),
            (None, Some(term)) if entry.number == 0 && step.store.is_empty() => {
                line = format!("{:>5}  {}", 0, self.term(entry, term));
            }
            (None, Some(term)) if entry.number == 0 => line += &self.beside(width, term),
            (None, Some(term)) => {
                line = format!("{}\n{:>6} {}", line.trim_end(), "→", self.term(entry, term))
            }
            (None, None) => {}
        }
        format!("{}\n", line.trim_end())
    }
}

/// Source text must not reach a terminal as commands.
fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}
