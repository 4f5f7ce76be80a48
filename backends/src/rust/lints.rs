//! The lints that generated code allows, because what they point at is the user's own program.
//!
//! A lint that the printer itself provokes does not belong here: mend the printer.

/// For the types of a function.
pub const SIGNATURE: &[&str] = &[
    "clippy::too_many_arguments", // A procedure has more than seven inputs.
    "clippy::type_complexity",    // It has many results, or procedures among them.
];

/// For what a function does.
pub const BODY: &[&str] = &[
    "unconditional_recursion",           // A function always calls itself.
    "clippy::only_used_in_recursion",    // It only passes a parameter on to itself.
    "clippy::while_immutable_condition", // A `while` changes nothing that it tests.
    "clippy::explicit_counter_loop",     // A loop counts its rounds in a variable.
    "clippy::almost_swapped",            // `a := b; b := a`
    "clippy::eq_op",                     // `x - x`
    "clippy::erasing_op",                // `x * 0`
    "clippy::modulo_one",                // `x % 1`
    "clippy::int_plus_one",              // `x >= y + 1`
    "clippy::needless_ifs",              // Neither branch does anything.
    "clippy::if_same_then_else",         // Both do the same.
    "clippy::ifs_same_cond",             // An `else if` repeats a test.
    "clippy::double_comparisons",        // `x < y or x == y`
    "clippy::impossible_comparisons",    // `x < 3 and x > 5`
    "clippy::redundant_comparisons",     // `x < 3 and x < 5`
    "clippy::manual_range_contains",     // `x >= 3 and x < 5`
    "clippy::nonminimal_bool",           // `p and q or p and r`
    "clippy::overly_complex_bool_expr",  // `p and (p or q)`
];

/// For a `///` comment of the source, which Clippy reads as Markdown about Rust.
pub const COMMENT: &[&str] = &[
    "clippy::doc_lazy_continuation", // A line after a list item is not indented.
    "clippy::doc_overindented_list_items", // It is indented too far.
    "clippy::doc_nested_refdefs",    // `- [x]: y`
    "clippy::doc_suspicious_footnotes", // `[^1]` with no such footnote.
    "clippy::needless_doctest_main", // An example holds `fn main`.
    "clippy::test_attr_in_doctest",  // An example holds `#[test]`.
];

const WIDTH: usize = 100;

/// The attribute, with its lines filled.
pub fn allow(groups: &[&[&str]]) -> String {
    let mut lines = vec![String::from("   ")];
    for lint in groups.concat() {
        match lines.last_mut() {
            Some(line) if line.len() + lint.len() + 2 <= WIDTH => line.extend([" ", lint, ","]),
            _ => lines.push(format!("    {lint},")),
        }
    }
    match &lines[..] {
        [only] => format!("#[allow({})]\n", only.trim_matches([' ', ','])),
        _ => format!("#[allow(\n{}\n)]\n", lines.join("\n")),
    }
}
