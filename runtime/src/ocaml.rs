//! The support code of generated OCaml.
//!
//! A line `(*: a b needs c d *)` starts a piece that comes along only when `a` and `b` are both
//! wanted, and that makes `c` and `d` wanted. An operator hides the standard one from the pieces
//! after it, so their order matters.

/// What starts the line above a piece.
pub const MARKER: &str = "(*:";

/// Arithmetic on Zarith's numbers.
pub const EXACT: &str = include_str!("../ocaml/exact.ml");

/// Arithmetic on `int` that stops at an overflow.
pub const WORD: &str = include_str!("../ocaml/word.ml");

/// The arithmetic of `--study`, in both kinds of number: typed, and with no tricks for speed.
pub const STUDY: &str = include_str!("../ocaml/study.ml");

/// Fuel, `while`, shared arguments, the depth limit and printing.
pub const CONTROL: &str = include_str!("../ocaml/control.ml");

/// An executable's inputs, results and exit codes. It follows the definitions of `compute`,
/// `signature` and `inputs`, and of `positions` if the inputs are `numbered`.
pub const COMMAND: &str = include_str!("../ocaml/command.ml");
