//! Signs and words of other languages, and why these two lack them.

use super::Lambda;
use crate::diagnostic::Diagnostic;

/// Spellings, what the language lacks, and what to write.
pub(super) type Lack = (&'static [&'static str], &'static str, &'static str);

const TEST: &str = "its only test is `ifz L then M else N`; `a - b` is 0 when `a` is at most `b`";
pub(super) const NO_TUPLES: &str =
    "write `f x y` for `f(x, y)`, and one function for each result; System T (`.t`) has tuples";

pub(super) const PCF: &[Lack] = &[
    (&["%", "mod", "rem"], "PCF has no remainder operator", "write `x - x / y * y`"),
    (&["div"], "PCF has no `div`", "divide with `/`"),
    (&["^", "**"], "PCF has no power operator", "define it by recursion, with `let rec`"),
    (&["==", "!=", "≠", "=", "<", ">", "<=", ">=", "≤", "≥"], "PCF has no comparisons", TEST),
    (
        &["&", "&&", "∧", "and", "|", "||", "∨", "or", "!", "not"],
        "PCF has no logical operators",
        "its only test is `ifz L then M else N`; nest one in another",
    ),
    (
        &["iszero", "true", "false", "tt", "ff"],
        "PCF has no truth values",
        "use numbers, and test them with `ifz L then M else N` or `if iszero L then M else N`",
    ),
    (
        &["print"],
        "PCF has no `print`",
        "it belongs to a dialect that calls by value; by name, an argument may be evaluated many \
         times or never. Remove it: the program's value is printed, and `loopc trace` shows the rest",
    ),
    (&["fst", "snd", "π1", "π2"], "PCF has no tuples", NO_TUPLES),
    (
        &["#"],
        "PCF has no directives, and no \"not equal\"",
        "after a term, a comment starts with `//`; test with `ifz`; for integers, give `--signed`",
    ),
];

pub(super) const SYSTEM_T: &[Lack] = &[
    (&["&", "∧", "and"], "System T spells \"and\" differently", "write `&&`"),
    (&["|", "∨", "or"], "System T spells \"or\" differently", "write `||`"),
    (&["!", "¬"], "System T spells \"not\" differently", "write `not(t)`"),
    (&["≠", "<>", "≤", "≥"], "System T spells comparisons differently", "write `!=`, `<=` or `>=`"),
    (&["mod", "rem"], "System T spells the remainder differently", "write `%`"),
    (&["div"], "System T spells the quotient differently", "write `/`"),
    (&["**"], "System T spells the power differently", "write `^`"),
    (&["true", "false", "tt", "ff"], "System T has no truth values", "write 1 and 0"),
    (&["iszero", "ifz"], "System T has no test for zero of its own", "write `if t == 0 then`"),
];

impl Lambda<'_, '_> {
    /// What to say if the next token is one of them.
    pub fn foreign(&self) -> Option<Diagnostic> {
        let next = self.parser.peek();
        let (_, title, hint) = self.forms.lacks.iter().find(|lack| lack.0.contains(&next.text))?;
        let is_own = self.scope.has(next.text)
            || next.text == self.closer
            || matches!(next.text, "=" | "<" | ">") && self.term_end != self.parser.mark();
        (!is_own).then(|| Diagnostic::error(*title, next.span, "").with_hint(*hint))
    }
}
