//! Located errors and warnings.

#[cfg(feature = "drawing")]
mod drawing;
mod message;
mod placing;
mod plain;
mod wording;

pub use crate::source::shortened;
#[cfg(feature = "drawing")]
pub use drawing::render;
pub use message::Diagnostic;
pub use plain::render_plain;
pub use wording::{closest, counted, listed};

#[cfg(not(feature = "drawing"))]
pub fn render(source: &crate::Source, diagnostics: &[Diagnostic], _is_colored: bool) -> String {
    render_plain(source, diagnostics)
}
