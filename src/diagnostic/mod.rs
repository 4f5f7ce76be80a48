//! Located errors and warnings.

mod message;
mod render;
mod wording;

pub use message::Diagnostic;
pub(crate) use render::render;
pub(crate) use wording::{closest, counted, listed, shortened};
