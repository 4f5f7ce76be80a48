//! Procedures that are sure to terminate, checked at compile time and called like Rust functions.
//!
//! ```
//! loopw::loopw! {
//!     proc add(in a: int, b: int; out r: int) { r := a; for i := 1 to b { inc(r); } }
//! }
//! assert_eq!(add(2, 3), 5);
//! ```
//!
//! The language is LOOP^ω: assignments, bounded loops and procedures as values. Its `int` is
//! [`Natural`], which is exact at any size. A number past 2^30 bits is a panic.
#![warn(missing_docs)]

mod stack;

pub use loopc_runtime::conversion_error::ConversionError;
pub use loopc_runtime::numbers::natural::{IntoNatural, Natural};
pub use loopc_runtime::numbers::signed::{Integer, IntoInteger};
pub use loopc_runtime::procedure::Procedure;

/// Compiles a LOOP^ω program.
///
/// Each top-level procedure becomes a public function of the same name, with its `///` comments.
/// Several results make a tuple, and procedures go in and come out as closures.
///
/// ```
/// loopw::loopw! {
///     /// The procedure that applies `f` twice.
///     proc twice(in f: proc (in int; out int); out g: proc (in int; out int)) {
///         g := proc (in x: int; out y: int) { f(x; y); f(y; y); };
///     }
/// }
/// let times_nine = twice(|x| x * 3);
/// assert_eq!(times_nine(loopw::Natural::new(2)), 18);
/// ```
///
/// A program that ends in an anonymous procedure is an expression, and that procedure its value.
///
/// ```
/// let divide = loopw::loopw! {
///     proc (in a: int, b: int; out quotient: int, rest: int) { quotient := a / b; rest := a % b; }
/// };
/// let (quotient, rest) = divide(17, 5);
/// assert!(quotient == 3 && rest == 2);
/// ```
#[macro_export]
macro_rules! loopw {
    ($($program:tt)*) => { $crate::__private::inline! { $crate $($program)* } };
}

/// Compiles a file in any language that loopc compiles to Rust, to public functions.
///
/// A program that has no name, or is called `main`, takes the name of its file.
///
/// The path is relative to the current file, and a change to the file, or to one that it includes
/// or calls, rebuilds the crate. Options follow the path and mean what they do on loopc's command
/// line: `in(a, b)`, `out(a, b)`, `set(a = 1)`, `fuel(100)`, `lang(imp)`, `for(exclusive)`,
/// `signed` and `strict`.
///
/// ```text
/// loopw::include_loopw!("multiply.loop", in(x1, x2), out(x0));
/// assert_eq!(multiply(6, 7), 42);
/// ```
#[macro_export]
macro_rules! include_loopw {
    ($($arguments:tt)*) => { $crate::__private::include! { $crate $($arguments)* } };
}

/// What expansions use.
#[doc(hidden)]
pub mod __private {
    pub use loopw_macros::{include, inline};

    mod common {
        pub use loopc_runtime::cell::Cell;
        pub use loopc_runtime::library::print_line;
        pub use loopc_runtime::limits::{out_of_fuel, reach_omega};

        pub use crate::stack::grow_stack;
        pub use crate::{ConversionError, Procedure};
    }

    pub mod natural {
        pub use loopc_runtime::numbers::natural::*;

        pub use super::common::*;
    }

    pub mod signed {
        pub use loopc_runtime::numbers::signed::*;

        pub use super::common::*;
    }
}
