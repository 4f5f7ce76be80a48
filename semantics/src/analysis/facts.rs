//! What an analysis finds.

use loopc_syntax::choice;

/// What the theorems say about a program. These are the facts of `loopc analyze`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// The type of the entry.
    pub program_type: String,
    /// The highest level of a type that a loop or an `if` carries. It is not
    /// [known](Fact::is_known) if there is a `while`, a recursion or a cell.
    pub rank: Fact<usize>,
    /// How deeply loops nest, counted through calls. It is not [known](Fact::is_known) if there is a
    /// recursion.
    pub loop_depth: Fact<usize>,
    /// Whether the program does without tuples. It is not [known](Fact::is_known) for Algol, PCF
    /// and a program with jumps.
    pub is_singular: Fact<bool>,
    /// Whether a theorem promises that every run ends. Without one, they still may.
    pub is_total: Fact<bool>,
    /// The smallest class that the program's function is known to be in.
    pub class: Fact<Class>,
    /// What a run on unknown inputs comes to.
    pub obstinacy: Fact<Obstinacy>,
    /// The input that bounds an obstinate program's running time from below.
    pub obstinate_input: Option<String>,
}

/// One finding of an [`Analysis`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact<T> {
    /// What was found.
    pub value: T,
    /// Whether a definition or a theorem applies. If not, `loopc analyze` says `unknown`, and
    /// [`value`](Fact::value) claims nothing.
    pub is_known: bool,
    /// Why, for people. Its wording may change.
    pub reason: String,
}

pub(super) fn fact<T>(value: T, reason: impl Into<String>) -> Fact<T> {
    Fact { value, is_known: true, reason: reason.into() }
}

pub(super) fn unknown<T>(value: T, reason: impl Into<String>) -> Fact<T> {
    Fact { is_known: false, ..fact(value, reason) }
}

choice! {
    /// A class of functions of numbers. Each holds those before it, up to `Partial`.
    Class {
        /// Computable in time bounded by a fixed tower of exponentials.
        Elementary = "elementary",
        /// Definable with loops that carry only numbers.
        PrimitiveRecursive = "primitive recursive",
        /// Definable in System T, and so provably total in Peano arithmetic.
        ProvablyTotal = "provably total",
        /// Computable, but perhaps not on every input.
        Partial = "partial",
        /// The program takes a procedure, so it is in none of these.
        Unknown = "unknown",
    }
}

choice! {
    /// The cases of Appendix A of the LOOP^ω paper.
    Obstinacy {
        /// Every run gives the same results in the same number of steps.
        Constant = "constant",
        /// The same, but a result is an input, shifted by constants.
        Trivial = "trivial",
        /// Every run loops over one and the same input.
        Obstinate = "obstinate",
        /// The appendix does not cover the program.
        Unknown = "unknown",
    }
}
