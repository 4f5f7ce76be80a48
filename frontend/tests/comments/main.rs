//! Comments and quoted statements in the core. In an outline, `#` marks a heading's comments.

mod corpus;
mod outline;
mod places;
