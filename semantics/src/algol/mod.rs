//! The engines of Idealized Algol, after Weeks and Felleisen, "On the Orthogonality of Assignments
//! and Procedures in Algol". The figures and definitions that comments name are that paper's.

mod cek;
mod copy_rule;
mod layout;
mod natural;
mod phrase;
mod procedure_free;
mod steps;
mod store;

pub use cek::run as cek;
pub use natural::run as natural;
pub use procedure_free::text as procedure_free_text;
pub use steps::run as steps;
