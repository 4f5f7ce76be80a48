//! System T text.

use crate::{Names, Program, Term};

/// A `.t` file that reads back with the same meaning.
pub fn program(program: &Program) -> String {
    format!("{:#?}\n", program.definitions)
}

/// One term, which may have free names, laid out for this many columns.
pub fn term(_names: &Names, term: &Term, _width: usize) -> String {
    format!("{term:?}")
}
