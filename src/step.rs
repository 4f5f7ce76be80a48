//! One step of a trace, as the library shows it.

use std::fmt;
use std::ops::Range;

use loopc_semantics::trace::Entry;
use loopc_syntax::Source;

/// One rule applied. It displays as its lines of `loopc trace`, with a final line break.
///
/// Its texts are for people: long numbers, terms and stores are cut short.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    pub(crate) entry: &'a Entry,
    pub(crate) text: &'a str,
    pub(crate) source: &'a Source,
    pub(crate) printed: &'a [String],
}

/// A variable, register or cell after a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable<'a> {
    /// What the program or the engine calls it.
    pub name: &'a str,
    /// What it holds.
    pub value: &'a str,
    /// Whether the step made it or gave it this value.
    pub is_changed: bool,
}

/// The step that the System T translation makes in lock-step with a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduction<'a> {
    /// The name of the rule.
    pub rule: &'a str,
    /// The part of the term that the rule rewrote.
    pub redex: &'a str,
}

impl<'a> Step<'a> {
    /// Counting from 1. Some engines first give the starting state, as number 0 with no rule.
    pub fn number(&self) -> u64 {
        self.entry.number
    }

    /// The paper's name for the rule.
    pub fn rule(&self) -> &'a str {
        &self.entry.step.rule
    }

    /// How far below the root this node of a big-step derivation is. The root comes first.
    pub fn depth(&self) -> usize {
        self.entry.step.depth
    }

    /// The file that the work is in, if it is not the one that was checked but one that it names.
    pub fn file(&self) -> Option<&'a Source> {
        self.source.place(self.entry.step.span?).other_file()
    }

    /// Where the work is, as byte offsets into the [`Source::text`] of its [`file`](Self::file).
    /// What comes from a macro is in its definition.
    pub fn range(&self) -> Option<Range<usize>> {
        self.entry.step.span.map(|span| self.source.place(span).range)
    }

    /// The command, redex, instruction or judgement at work, on one line.
    pub fn focus(&self) -> &'a str {
        &self.entry.step.focus
    }

    /// The store after the step. A node of a derivation that does not touch it may show none.
    pub fn store(&self) -> impl Iterator<Item = Variable<'a>> + use<'a> {
        let variables = self.entry.step.store.iter().zip(&self.entry.is_changed);
        variables.map(|((name, value), &is_changed)| Variable { name, value, is_changed })
    }

    /// The whole term after the step, on an engine that rewrites one.
    pub fn term(&self) -> Option<&'a str> {
        self.entry.step.term.as_deref()
    }

    /// The lines that the program printed in this step. In a big-step derivation, where a node waits
    /// for its value, a line may come with an earlier node.
    pub fn printed(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.printed.iter().map(String::as_str)
    }

    /// In lock-step, what the translation did. [`term`](Self::term) is then the translation's.
    pub fn reduction(&self) -> Option<Reduction<'a>> {
        self.entry.reduction.as_ref().map(|(rule, redex)| Reduction { rule, redex })
    }
}

impl fmt::Display for Step<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text)?;
        self.printed().try_for_each(|line| {
            writeln!(formatter, "{}", format!("       prints {line}").trim_end())
        })
    }
}
