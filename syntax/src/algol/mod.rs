//! Idealized Algol, as S-expressions or with the paper's dotted binders.

mod grammar;
mod view;

pub use grammar::KEYWORDS;
pub(crate) use grammar::{DIALECT, file};
pub use view::{Definition, Term};
