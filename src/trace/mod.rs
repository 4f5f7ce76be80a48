//! Traces as text and as a page.
