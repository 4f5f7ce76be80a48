//! The support code of generated C#.
//!
//! A line `//: a b needs c d` starts a piece that comes along only when `a` and `b` are both
//! wanted, and that makes `c` and `d` wanted. A name that starts with `System` is a namespace.

/// What starts the line above a piece.
pub const MARKER: &str = "//:";

/// Arithmetic on `long` that throws at an overflow.
pub const WORD: &str = include_str!("../csharp/word.cs");

/// Arithmetic on `BigInteger`.
pub const BIG: &str = include_str!("../csharp/big.cs");

/// Products of very long numbers.
pub const TRANSFORM: &str = include_str!("../csharp/transform.cs");

/// Cells, shared arguments, fuel and the depth limit.
pub const CONTROL: &str = include_str!("../csharp/control.cs");

/// What a program prints with.
pub const OUTPUT: &str = include_str!("../csharp/output.cs");

/// An executable's inputs, results and exit codes: members of the class `Program`.
pub const COMMAND: &str = include_str!("../csharp/command.cs");

/// What [`COMMAND`] uses, besides `System` and its numbers.
pub const COMMAND_NAMESPACES: &[&str] = &["System.Globalization", "System.IO", "System.Linq"];

/// The constants of System T, for `--study`. They are members of the program's class, and their
/// names are in lower case, as in the papers, so that no procedure has one of them.
pub const STUDY: &str = include_str!("../csharp/study.cs");

/// The class of cells, for `--study`.
pub const STUDY_CELL: &str = include_str!("../csharp/study_cell.cs");
