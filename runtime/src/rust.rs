//! The support code of generated Rust: this crate's own files, as text.
//!
//! A line `//: a b needs c d` starts a piece that comes along only when `a` and `b` are both
//! wanted, and that makes `c` and `d` wanted. A name with `::` in it is a path to import. What
//! stands before a file's first piece is for this crate alone.
//!
//! The pieces are joined into one module, so their items' names must be distinct, and they must be
//! valid in edition 2021. The word `Exact` becomes `Natural` or `Integer`, and the bound
//! `Operators` becomes the traits that the program uses.

/// What starts the line above a piece.
pub const MARKER: &str = "//:";

/// Exact numbers and their operators, which are slow to compile where they are inlined.
pub const EXACT: [&str; 2] =
    [include_str!("numbers/exact.rs"), include_str!("numbers/arithmetic.rs")];

/// The command line, which needs nothing of the others but `exit`.
pub const COMMAND: &str = include_str!("command.rs");

/// The other files, in reading order.
pub const SOURCES: [&str; 22] = [
    include_str!("numbers/natural.rs"),
    include_str!("numbers/signed.rs"),
    include_str!("numbers/generic.rs"),
    include_str!("numbers/checked.rs"),
    include_str!("numbers/word.rs"),
    include_str!("numbers/overflow.rs"),
    include_str!("numbers/restart.rs"),
    EXACT[0],
    EXACT[1],
    include_str!("conversion_error.rs"),
    include_str!("numbers/conversions.rs"),
    include_str!("numbers/primitives.rs"),
    include_str!("numbers/natural_primitives.rs"),
    include_str!("numbers/signed_primitives.rs"),
    include_str!("procedure.rs"),
    include_str!("cell.rs"),
    include_str!("stack.rs"),
    include_str!("limits.rs"),
    include_str!("library.rs"),
    include_str!("output.rs"),
    include_str!("stop.rs"),
    include_str!("exit.rs"),
];
