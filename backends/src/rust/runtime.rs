//! The runtime of one file, as a module of the pieces that the file uses.

use loopc_runtime::rust::{EXACT, SOURCES};

use super::layout;
use super::setting::{Numbers, Setting};
use crate::prepare::{Function, Node};
use crate::printing::pieces::Wanted;

const NEVER: &str = "#[inline(never)]";

pub fn module(setting: &Setting<'_>, mut wanted: Wanted) -> String {
    let selected = wanted.select(SOURCES);
    let paths = wanted.names().filter(|name| name.contains("::"));
    let mut items: Vec<String> = vec![paths.map(|path| format!("use {path};\n")).collect()];
    let is_large = setting.program.functions.iter().any(is_too_large_for_inlining);
    for (source, mut text) in SOURCES.iter().zip(selected) {
        if is_large && EXACT.contains(source) {
            text = text.replace("#[inline]", NEVER).replace("#[inline(always)]", NEVER);
        }
        items.push(text.replace("Number", setting.number_type(Numbers::Exact)));
    }
    items.retain(|item| !item.is_empty());
    layout::module("runtime", &items)
}

/// With exact arithmetic inlined, a function of 5,000 statements takes rustc minutes and gigabytes.
fn is_too_large_for_inlining(function: &Function) -> bool {
    let mut nodes = 0;
    Node::Routine(&function.routine).walk(&mut |_| nodes += 1);
    nodes > 2_000
}
