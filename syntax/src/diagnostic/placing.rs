//! From the text that the grammar saw to the files as they are written.

use super::message::Diagnostic;
use crate::source::shortened;
use crate::source::{Insertion, Source, Span};

/// Of nested uses, so many are shown from the inside, and then the outermost.
const MOST_INNER_USES: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct OtherFile {
    pub source: Source,
    /// Where its text starts among the spans of the program.
    pub start: usize,
}

impl PartialEq for OtherFile {
    fn eq(&self, other: &Self) -> bool {
        (self.start, self.source.name()) == (other.start, other.source.name())
    }
}

impl Eq for OtherFile {}

#[doc(hidden)]
impl Diagnostic {
    /// With every label where its text is written, and more for the uses of macros that brought
    /// that text. Doing it again changes nothing.
    pub fn placed(mut self, source: &Source) -> Diagnostic {
        let (seen, mut uses) = (Vec::from_iter(self.spans()), Vec::new());
        for (position, &span) in seen.iter().enumerate() {
            let Some((origins, inside)) = source.origins(span) else { continue };
            let (written, insertion) = origins.trace(inside);
            self.labels[position].0 = written;
            let around: Vec<Insertion> = origins.around(insertion).collect();
            let is_copy = position > 0 && span != seen[0] && written == self.labels[0].0;
            if is_copy && let Some(name) = around.first().and_then(|inner| inner.name) {
                self.hint = Some(format!(
                    "each use of `{}` repeats its text, and renames nothing; make `{}` a parameter, \
                     and give each use a name of its own",
                    shortened(source.slice(name), 40),
                    shortened(source.slice(written), 40),
                ));
            }
            uses.push((around, position == 0));
        }
        for (around, is_fault) in uses {
            self = self.with_uses(around, is_fault, source);
        }
        let place = source.place(self.labels[0].0);
        self.labels[0].0 = Span::new(place.range.clone()).moved(place.start);
        let other = place.other_file().cloned();
        self.file = other.map(|source| Box::new(OtherFile { source, start: place.start }));
        self
    }

    /// Labels the insertions that brought a label's text, which come from the inside out.
    pub(crate) fn with_uses(
        mut self,
        mut around: Vec<Insertion>,
        is_fault: bool,
        source: &Source,
    ) -> Diagnostic {
        if around.len() > MOST_INNER_USES {
            around.drain(MOST_INNER_USES..around.len() - 1);
        }
        for Insertion { replaced, name, .. } in around {
            let label = match name {
                // A use needs no label if its argument has one.
                _ if self.spans().any(|span| replaced.contains(span)) => continue,
                Some(name) => format!("in this use of `{}`", shortened(source.slice(name), 40)),
                None if is_fault => "the argument goes here".to_owned(),
                None => continue,
            };
            self.labels.push((replaced, label));
        }
        self
    }

    /// Places each, and puts them in the order of the files.
    pub fn place_all(diagnostics: &mut Vec<Diagnostic>, source: &Source) {
        *diagnostics = diagnostics.drain(..).map(|diagnostic| diagnostic.placed(source)).collect();
        Diagnostic::sort(diagnostics);
        diagnostics.dedup();
    }
}
