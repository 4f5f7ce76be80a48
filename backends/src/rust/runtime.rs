//! The pieces of the runtime that one program uses.

use std::collections::BTreeMap;

use loopc_runtime::rust::{COMMAND, EXACT, SOURCES};

use super::printer::Printer;
use super::setting::{Host, Numbers};
use super::syntax::import;
use crate::printing::layout::{Doc, joined, paragraphs, render, text};

/// A library's numbers are also its host's, so they have all of these.
#[rustfmt::skip]
const EVERY_OPERATOR: [&str; 12] = [
    "add", "subtract", "multiply", "divide", "remainder", "power", "compare", "assign",
    "primitive", "reference", "left_primitive", "left_reference",
];

/// The items of the runtime, and those of the command line.
pub fn items(printer: Printer<'_>) -> [String; 2] {
    let Printer { setting, mut wanted, bounds, .. } = printer;
    if setting.host == Host::Library {
        EVERY_OPERATOR.into_iter().for_each(|piece| wanted.insert(piece));
    }
    if setting.numbers == Numbers::Exact || setting.host == Host::Library {
        wanted.insert("concrete");
    }
    let mut bounds: Vec<String> = ["Clone".into()].into_iter().chain(bounds).collect();
    bounds.extend(wanted.contains("Procedure").then(|| "'static".into()));
    let bounds = joined(bounds.into_iter().map(text), &Doc::softline().append("+ ")).nest(4);
    let head = render(&text("trait Number: ").append(bounds), 10);

    let [command] = wanted.select([COMMAND]);
    let selected = wanted.select(SOURCES);
    let mut imports = BTreeMap::<&str, Vec<&str>>::new();
    for (parent, item) in wanted.names().filter_map(|path| path.rsplit_once("::")) {
        imports.entry(parent).or_default().push(item);
    }
    let imports: Vec<String> = imports.into_iter().map(|it| import(it.0, it.1)).collect();
    // Inlined, exact arithmetic would take most of a long program's time in rustc.
    let is_long = setting.program.functions.iter().any(|function| function.is_part);
    let items = SOURCES.iter().zip(selected).map(|(source, mut text)| {
        if is_long && EXACT.contains(source) {
            text = text.replace("(always)]", "]").replace("#[inline]", "#[inline(never)]");
        }
        // Only a library's numbers have so many conversions that a literal's type would be unclear.
        if setting.host == Host::Executable {
            text = text.replace("IntoExact", "Into<Exact>").replace("into_number", "into");
        }
        let text = text.replace("trait Number: Operators", &head).replace("{\n}", "{}");
        text.replace("Exact", setting.outer_number())
    });
    [paragraphs([imports.join("\n")].into_iter().chain(items)), command]
}
