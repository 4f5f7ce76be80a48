//! Traces as text and as a page.

mod page;
mod recorder;
mod text;

pub(crate) use page::Page;
pub(crate) use recorder::Recorder;
pub(crate) use text::Text;
