//! A macro is only text, so a use may not mean what it looks like. These say where.

use loopc_memory::FxHashSet;

use super::lexemes::{Lexeme, is_one_of};
use super::output::Output;
use crate::diagnostic::Diagnostic;
use crate::imperative::loop_while::NEGATIONS;
use crate::kind::Kind;
use crate::operators::{Level, Operator};
use crate::source::Span;
use crate::tree::Tree;

const MOST_OF_A_KIND: usize = 20;

#[derive(Default)]
pub(super) struct Doubts {
    groupings: Vec<Diagnostic>,
    /// In order, each way to cut the start off an insertion: what is left, and where it all starts.
    rests: Vec<(Span, usize)>,
}

impl Doubts {
    /// The expansion will stand at the offset `start` of the program.
    pub fn of(output: &Output, start: usize) -> Doubts {
        let (mut doubts, mut seen) = (Doubts::default(), FxHashSet::default());
        let token = |position: usize| output.tokens[position].moved(start);
        for (extent, insertion) in output.extents.iter().zip(&output.origins.insertions) {
            if seen.len() < MOST_OF_A_KIND
                && let Some([inner, outer]) = regrouping(output, extent.start, extent.end)
                && seen.insert(inner)
            {
                let what = if insertion.name.is_some() { "macro's text" } else { "argument" };
                let title = format!("this {what} is not one operand where it is put");
                let hint = match insertion.name {
                    Some(_) => "a macro is only text: put its whole text in brackets",
                    None => "a macro is only text: put the parameter in brackets, as in `2 * (a)`",
                };
                let whole = token(extent.start).to(token(extent.end - 1));
                let warning = Diagnostic::warning(title, whole, "")
                    .with_label(token(outer), "this takes only a part of it");
                doubts.groupings.push(warning.with_hint(hint));
            }
        }
        // Inner insertions come later, and the outer ones step over them.
        let mut ends = vec![0; output.tokens.len()];
        for extent in output.extents.iter().rev().filter(|extent| extent.len() > 1) {
            let mut position = ends[extent.start].max(extent.start + 1);
            while position < extent.end {
                if text(output, position) != ";" {
                    let rest = token(position).to(token(extent.end - 1));
                    doubts.rests.push((rest, token(extent.start).range().start));
                }
                position = ends[position].max(position + 1);
            }
            ends[extent.start] = extent.end;
        }
        doubts.rests.sort_unstable();
        doubts
    }

    pub fn warnings(&self, tree: &Tree) -> Vec<Diagnostic> {
        if self.rests.is_empty() {
            return self.groupings.clone();
        }
        let constructs = tree.root().descendants().map(|(_, node)| node);
        let cut = constructs.filter_map(|node| {
            let is_construct =
                matches!(node.kind(), Kind::If | Kind::While | Kind::Loop | Kind::For);
            let end = is_construct.then(|| node.span().after())?;
            let passed = self.rests.partition_point(|(rest, _)| *rest < end);
            let &(rest, start) = self.rests.get(passed)?;
            (node.span().range().start < start && start < end.range().start).then(|| {
                let title = "only the start of this macro's text is in the body";
                Diagnostic::warning(title, rest, "this runs afterwards")
                    .with_label(node.head(), "the body of this has no brackets or closer")
                    .with_hint("a macro is only text: put the use in brackets, `{ … }`")
            })
        });
        self.groupings.iter().cloned().chain(cut.take(MOST_OF_A_KIND)).collect()
    }
}

fn text(output: &Output, position: usize) -> &str {
    output.tokens.get(position).map_or("", |token| &output.text[token.range()])
}

/// The positions of an operator among these tokens, and of a neighbour that takes its operand.
fn regrouping(output: &Output, start: usize, end: usize) -> Option<[usize; 2]> {
    let operator = |position: usize| Operator::of(text(output, position));
    let previous = start.checked_sub(1);
    let (before, after) = (previous.and_then(operator), operator(end));
    let is_negated = previous.is_some_and(|it| is_one_of(text(output, it), NEGATIONS));
    if end < start + 3 || before.is_none() && after.is_none() && !is_negated {
        return None;
    }
    let mut brackets = 0;
    (start..end).find_map(|position| {
        brackets +=
            i32::from(text(output, position) == "(") - i32::from(text(output, position) == ")");
        let inner = operator(position).filter(|_| brackets == 0 && position > start)?;
        let is_sign = operator(position - 1).is_some();
        let (level, is_power) = (inner.level(), inner == Operator::Power);
        // `=` also assigns, and comparisons do not chain.
        let does_not_matter = |outer: Operator| {
            level == Level::Comparison
                || is_power
                || inner == outer
                    && matches!(
                        inner,
                        Operator::Add | Operator::Multiply | Operator::And | Operator::Or
                    )
        };
        let from_left = before
            .is_some_and(|it| it.level() > level || it.level() == level && !does_not_matter(it));
        if is_sign {
            None
        } else if from_left || is_negated && level < Level::Not {
            Some([position, start - 1])
        } else {
            after.filter(|it| it.level() > level).map(|_| [position, end])
        }
    })
}

/// The directives of C that choose among texts are comments here, so both texts would count.
pub(super) fn conditionals(lexemes: &[Lexeme<'_>]) -> Option<Diagnostic> {
    let directive = |position: usize| {
        let is_comment = lexemes[position].kind == Kind::LineComment;
        let starts_line = position == 0 || lexemes[position - 1].breaks_line();
        let rest =
            lexemes[position].text.strip_prefix('#').filter(|_| is_comment && starts_line)?;
        let (word, rest) = rest.split_once([' ', '\t']).unwrap_or((rest, ""));
        Some((position, word, rest.split_whitespace().next()))
    };
    let mut directives = (0..lexemes.len()).filter_map(directive);
    let has_end = directives.clone().any(|(_, word, _)| word == "endif");
    let (position, word, _) = directives.find(|&(position, word, name)| match word {
        "ifndef" => {
            // A guard against a second include has nothing to do.
            let next = lexemes[position..].iter().filter(|it| !it.kind.is_trivia());
            !next.map(|it| it.text).take(3).eq(["#", "define", name.unwrap_or_default()])
        }
        "if" | "elif" | "else" => has_end,
        word => matches!(word, "ifdef" | "undef"),
    })?;
    let place = Span::new(0..1 + word.len()).moved(lexemes[position].span.range().start);
    let title = format!("`#{word}` is not part of this language");
    Some(Diagnostic::error(title, place, "not supported").with_hint(
        "a macro has one definition, which always counts; choose with `IF`, or put a space after `#` for a comment",
    ))
}
