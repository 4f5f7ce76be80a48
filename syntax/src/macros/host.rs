//! What the files of one program share as they are expanded.

use super::definition::Scope;
use crate::source::{MAX_SOURCE_BYTES, Source, Span};

/// What expansion needs of the one who keeps a program's files.
pub trait Host {
    fn source(&mut self) -> &mut Source;

    fn scope(&mut self) -> &mut Scope;

    /// Puts the macros of a file in the scope, if it can. The grammar's reader says why not.
    fn include(&mut self, name: &str, place: Span);

    /// How many bytes the macros of the program have put in so far.
    fn spent(&mut self) -> &mut usize;
}

/// How many bytes the macros of a program may put in, those that are replaced again included.
pub(super) fn allowance(source: &Source) -> usize {
    let written: usize = source.files().map(|(_, file)| file.text().len()).sum();
    ((1 << 20) + 16 * written).min(MAX_SOURCE_BYTES)
}
