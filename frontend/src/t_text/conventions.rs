//! The `#` lines that hold for a whole file: its numbers and its recursor.

use loopc_syntax::{Diagnostic, Kind, Span, Tree, closest};
use loopc_systemt::Domain;

use super::directives::{Directive, WORDS};
use crate::lambda::MOST_WARNINGS;
use crate::reading::Reading;
use crate::recursor::Recursor;

/// What the file and the options say. They must not contradict each other.
pub(super) struct Conventions {
    pub domain: Option<Domain>,
    pub recursor: Option<Recursor>,
    pub warnings: Vec<Diagnostic>,
}

impl Conventions {
    pub fn read(tree: &Tree, reading: &Reading) -> Result<Conventions, Diagnostic> {
        let domain = reading.is_signed.then_some(Domain::Signed);
        let mut conventions =
            Conventions { domain, recursor: reading.recursor, warnings: Vec::new() };
        let end = tree.root().parts().next_back().map_or(0, |last| last.span().range().start);
        for (depth, node) in tree.root().descendants() {
            if node.kind() != Kind::LineComment {
                continue;
            }
            let span = node.span();
            let Some(directive) = Directive::of(node.text(), span) else { continue };
            if depth == 1 && span.range().start < end {
                conventions.obey(&directive)?;
            } else if (WORDS.contains(&directive.word) || directive.word == "recursor")
                && conventions.warnings.len() < MOST_WARNINGS
            {
                conventions.warnings.push(misplaced(directive.word, span));
            }
        }
        Ok(conventions)
    }

    fn obey(&mut self, directive: &Directive<'_>) -> Result<(), Diagnostic> {
        let (word, rest) = (directive.word, directive.arguments.join(" "));
        let (agrees, option) = match (word, rest.parse::<Recursor>()) {
            ("signed", _) => (agree(&mut self.domain, Domain::Signed), "--signed"),
            ("natural", _) if rest.is_empty() => {
                (agree(&mut self.domain, Domain::Natural), "--signed")
            }
            ("recursor", Ok(recursor)) => (agree(&mut self.recursor, recursor), "--recursor"),
            ("recursor", Err(hint)) => return Err(directive.fault("names no convention", &hint)),
            (_, Ok(_)) if closest(word, ["recursor"]).is_some() => {
                return Err(directive.misspelling_of("recursor"));
            }
            _ => return Ok(()),
        };
        let problem = format!("disagrees with {option}, or with a line above");
        let hint = "it holds for the whole file; say it once, or the same in both places";
        if agrees { Ok(()) } else { Err(directive.fault(&problem, hint)) }
    }
}

fn agree<T: Copy + PartialEq>(known: &mut Option<T>, said: T) -> bool {
    *known.get_or_insert(said) == said
}

fn misplaced(word: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(format!("`#{word}` has no effect here"), span, "this is only a comment")
        .with_hint("put it before a definition or the final term; a comment has a space after `#`")
}
