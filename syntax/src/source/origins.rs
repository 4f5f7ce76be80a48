//! Where each byte of an expansion was written.
//!
//! Insertions nest: a file holds uses, a macro's body holds uses and arguments, and so does an
//! argument. A span is written in the innermost one that holds all of it.

use std::ops::Range;

use super::Span;

#[derive(Debug)]
pub(crate) struct Origins {
    /// In order, and never empty. Each goes on to the next.
    pub stretches: Vec<Stretch>,
    /// The first stands for the file itself.
    pub insertions: Vec<Insertion>,
}

/// Text that was copied in one piece.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub offset: usize,
    pub written: Span,
    pub insertion: usize,
}

/// A macro's body in place of a use, or an argument in place of a parameter.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Insertion {
    pub replaced: Span,
    /// The macro's name in the use. An argument has none.
    pub name: Option<Span>,
    pub parent: usize,
    pub depth: usize,
}

impl Origins {
    /// Where a range of the expansion is written, and the insertion that brought it.
    pub fn trace(&self, range: Range<usize>) -> (Span, usize) {
        if range.is_empty() {
            // It is the end of a token, more often than the start of one.
            let (byte, insertion) = self.byte(range.start.saturating_sub(1));
            return (if range.start == 0 { byte.before() } else { byte.after() }, insertion);
        }
        let (mut first, mut last) = (self.byte(range.start), self.byte(range.end - 1));
        while first.1 != last.1 {
            let is_first = self.insertions[first.1].depth >= self.insertions[last.1].depth;
            let deeper = if is_first { &mut first } else { &mut last };
            *deeper = (self.insertions[deeper.1].replaced, self.insertions[deeper.1].parent);
        }
        (first.0.to(last.0), first.1)
    }

    /// This insertion and those around it, from the inside out.
    pub fn around(&self, insertion: usize) -> impl Iterator<Item = Insertion> {
        let outer = |inner: &Insertion| Some(self.insertions[inner.parent]);
        std::iter::successors(Some(self.insertions[insertion]), outer).take_while(|it| it.depth > 0)
    }

    /// What expansion has added, such as a margin, is written at the end of the stretch before it.
    fn byte(&self, offset: usize) -> (Span, usize) {
        let count = self.stretches.partition_point(|stretch| stretch.offset <= offset);
        let Stretch { offset: start, written, insertion } = self.stretches[count - 1];
        let byte = written.range().start + offset - start;
        let is_copied = byte < written.range().end;
        (if is_copied { Span::new(byte..byte + 1) } else { written.after() }, insertion)
    }
}
