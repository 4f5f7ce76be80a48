//! Puts together the runtime of one file, from the parts that the file uses.

use std::collections::BTreeSet;

use loopc_runtime::rust_sources as sources;
use loopc_systemt::Domain;

use super::layout;
use super::setting::{Host, Numbers, Setting};
use crate::prepare::{Function, Node};

/// The runtime has a constructor `new` for procedures of up to this many parameters.
pub const ARITIES: [&str; 9] = [
    "arity 0", "arity 1", "arity 2", "arity 3", "arity 4", "arity 5", "arity 6", "arity 7",
    "arity 8",
];

const OPERATORS: [&str; 5] = ["add", "subtract", "multiply", "divide", "remainder"];

const NEVER: &str = "#[inline(never)]";

/// The names after `// Part:` in the runtime's sources, and those of its optional files.
#[derive(Default)]
pub struct Parts(BTreeSet<&'static str>);

impl Parts {
    pub fn add(&mut self, part: &'static str) {
        self.0.insert(part);
    }

    pub fn has(&self, part: &str) -> bool {
        self.0.contains(part)
    }

    pub fn has_arithmetic(&self) -> bool {
        self.has_any(&OPERATORS) || self.has("power")
    }

    fn has_any(&self, parts: &[&str]) -> bool {
        parts.iter().any(|part| self.has(part))
    }

    /// `mod runtime { … }`
    pub fn into_module(mut self, setting: &Setting<'_>, copies: &[Numbers]) -> String {
        self.add_dependencies(setting.host, copies);
        let (mut imports, mut items) = (BTreeSet::new(), Vec::new());
        let is_large = setting.program.functions.iter().any(is_too_large_for_inlining);
        for source in self.sources(setting, copies) {
            let is_inlined = !is_large || ![sources::EXACT, sources::ARITHMETIC].contains(&source);
            let mut source = source.replace("Number", setting.number_type(Numbers::Exact));
            if !is_inlined {
                source = source.replace("#[inline]", NEVER).replace("#[inline(always)]", NEVER);
            }
            let kept = self.select(&source, &mut imports);
            items.extend((!kept.is_empty()).then_some(kept));
        }
        if !imports.is_empty() {
            items.insert(0, imports.into_iter().collect());
        }
        layout::module("runtime", &items)
    }

    fn add_dependencies(&mut self, host: Host, copies: &[Numbers]) {
        let is_exact = copies.contains(&Numbers::Exact);
        if host == Host::Library {
            // The host program may use what the library does not.
            self.0.extend(OPERATORS.into_iter().chain(["power", "compare"]));
        }
        if is_exact && self.has("loop") {
            self.add("add");
        }
        if !is_exact {
            self.0.extend(["words only", "word literal", "word display"]);
        }
        let rules = [
            (self.has_any(&OPERATORS), &["operator"][..]),
            (is_exact && self.has_arithmetic(), &["calculation", "operand", "stop"]),
            (self.has_any(&["fuel", "words only", "check stack", "guard stack"]), &["stop"]),
            (self.has_any(&ARITIES), &["constructor"]),
        ];
        for (_, needed) in rules.into_iter().filter(|rule| rule.0) {
            self.0.extend(needed);
        }
    }

    fn sources(&self, setting: &Setting<'_>, copies: &[Numbers]) -> Vec<&'static str> {
        let (domain, primitives) = match setting.program.domain {
            Domain::Natural => (sources::NATURAL, sources::NATURAL_PRIMITIVES),
            Domain::Signed => (sources::SIGNED, sources::SIGNED_PRIMITIVES),
        };
        let [has_words, is_exact] = [Numbers::Word, Numbers::Exact].map(|of| copies.contains(&of));
        let is_library = setting.host == Host::Library;
        let conversions =
            [sources::CONVERSION_ERROR, sources::CONVERSIONS, sources::PRIMITIVES, primitives];
        let choices: [(bool, &[&str]); 11] = [
            (true, &[domain, sources::CHECKED]),
            (has_words, &[sources::WORD]),
            (has_words && is_exact, &[sources::OVERFLOW, sources::RESTART]),
            (is_exact, &[sources::EXACT]),
            (self.has("calculation"), &[sources::ARITHMETIC]),
            (is_exact && is_library, &conversions),
            (self.has("procedure"), &[sources::PROCEDURE]),
            (self.has("cell"), &[sources::CELL]),
            (self.has_any(&["check stack", "guard stack"]), &[sources::STACK]),
            (true, &[sources::LIMITS]),
            (true, &[if is_library { sources::LIBRARY } else { sources::EXECUTABLE }]),
        ];
        choices.into_iter().filter(|choice| choice.0).flat_map(|choice| choice.1).copied().collect()
    }

    /// The wanted items of a file. As rustfmt lays them out, each ends at the left margin.
    fn select(&self, source: &str, imports: &mut BTreeSet<String>) -> String {
        let mut text = String::new();
        let mut is_wanted = true;
        for line in source.lines().filter(|line| !line.starts_with("//!")) {
            if let Some(part) = line.strip_prefix("// Part: ") {
                is_wanted = self.has(part);
                continue;
            }
            if let Some(path) = line.strip_prefix("use ") {
                let is_internal = path.starts_with("super::") || path.starts_with("crate::");
                imports.extend((is_wanted && !is_internal).then(|| format!("{line}\n")));
            } else if is_wanted && !(line.is_empty() && text.ends_with("\n\n")) {
                text.extend([line, "\n"]);
            }
            is_wanted |= !line.starts_with([' ', '/']) && line.ends_with(['}', ';']);
        }
        text.trim_matches('\n').to_owned()
    }
}

/// With exact arithmetic inlined, a function of 5,000 statements takes rustc minutes and gigabytes.
fn is_too_large_for_inlining(function: &Function) -> bool {
    let mut nodes = 0;
    Node::Routine(&function.routine).walk(&mut |_| nodes += 1);
    nodes > 2_000
}
