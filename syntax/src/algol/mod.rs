//! Idealized Algol, as S-expressions or with the paper's dotted binders.

mod grammar;
mod habits;
mod view;

pub use grammar::KEYWORDS;
pub(crate) use grammar::{DIALECT, file};
pub use habits::{CALL_HINT, INFIX_HINT};
pub use view::{Definition, Term};
