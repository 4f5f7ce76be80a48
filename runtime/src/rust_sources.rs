//! The text of the Rust runtime, from which a generated file takes what it needs.
//!
//! The files are joined into one module, so their names must be distinct, and they must be valid
//! in edition 2021. Imports from `super` and `crate` are dropped, and the word `Number` becomes
//! `Natural` or `Integer`. An item under the comment `// Part: name` is kept only if the program
//! asks for that part.

pub const NATURAL: &str = include_str!("numbers/natural.rs");
pub const SIGNED: &str = include_str!("numbers/signed.rs");
pub const CHECKED: &str = include_str!("numbers/checked.rs");
pub const WORD: &str = include_str!("numbers/word.rs");
pub const OVERFLOW: &str = include_str!("numbers/overflow.rs");
pub const RESTART: &str = include_str!("numbers/restart.rs");
pub const EXACT: &str = include_str!("numbers/exact.rs");
pub const ARITHMETIC: &str = include_str!("numbers/arithmetic.rs");
pub const CONVERSIONS: &str = include_str!("numbers/conversions.rs");
pub const PRIMITIVES: &str = include_str!("numbers/primitives.rs");
pub const NATURAL_PRIMITIVES: &str = include_str!("numbers/natural_primitives.rs");
pub const SIGNED_PRIMITIVES: &str = include_str!("numbers/signed_primitives.rs");
pub const CONVERSION_ERROR: &str = include_str!("conversion_error.rs");
pub const PROCEDURE: &str = include_str!("procedure.rs");
pub const CELL: &str = include_str!("cell.rs");
pub const LIMITS: &str = include_str!("limits.rs");
pub const STACK: &str = include_str!("stack.rs");
pub const LIBRARY: &str = include_str!("library.rs");
pub const EXECUTABLE: &str = include_str!("executable.rs");
