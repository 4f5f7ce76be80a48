//! The user's text, made safe as a string or as the name of a module.

use crate::prepare::{Case, file_stem};
use crate::printing::layout::on_one_line;

/// A file of one of these names would hide a module that the program or its host needs.
const TAKEN_MODULES: [&str; 6] = ["big_int_z", "q", "std_exit", "stdlib", "z", "zarith_version"];

pub fn string_literal(text: &str) -> String {
    format!("\"{}\"", on_one_line(text).replace('\\', "\\\\").replace('"', "\\\""))
}

/// The stem of a file that OCaml accepts as a module, as close as can be to this file's.
pub fn module_stem(file_name: &str) -> String {
    let stem = Case::Snake.spell(file_stem(file_name));
    if TAKEN_MODULES.contains(&stem.as_str()) { format!("{stem}_program") } else { stem }
}
