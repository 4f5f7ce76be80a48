//! Located errors and warnings.

mod message;
mod render;
mod wording;

pub use message::Diagnostic;
pub use render::render;
pub use wording::{closest, counted, listed, shortened};
