//! The crate `loopc`, as a caller meets it.

mod analysis;
mod comments;
mod limits;
mod loops;
mod misreadings;
mod stack;
mod syllabus;
mod traces;
mod traits;
mod untyped;

use loopc::{Options, Program, Source};

const NO_INPUTS: &[&str] = &[];

#[track_caller]
fn checked(extension: &str, text: &str) -> Program {
    loopc::check(&Source::new(&format!("p.{extension}"), text), &Options::new()).unwrap()
}
mod files;
mod spellings;
