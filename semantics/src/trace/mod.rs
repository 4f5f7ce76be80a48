//! Traces as text and as a page.

#[cfg(feature = "page")]
mod page;
mod recorder;
mod text;

#[cfg(feature = "page")]
pub use page::Page;
pub use recorder::{Entry, Recorder};
pub use text::Text;
