//! Chooses names that LOOP^ω can read, and that hide no other name in scope.

use loopc_frontend::imperative::KEYWORDS;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Default)]
pub(super) struct Spellings {
    in_scope: FxHashSet<String>,
    /// For each stem, a suffix below which all are taken.
    next_suffixes: FxHashMap<String, usize>,
    /// What was declared, oldest first, with its stem and that stem's suffix before.
    declared: Vec<(String, String, usize)>,
}

impl Spellings {
    pub fn is_taken(&self, wanted: &str) -> bool {
        self.in_scope.contains(wanted)
    }

    /// The wanted name, or one like it.
    pub fn declare(&mut self, wanted: &str) -> String {
        let stem = identifier(wanted);
        let next_suffix = self.next_suffixes.entry(stem.clone()).or_default();
        let before = *next_suffix;
        let spelling = loop {
            let candidate =
                if *next_suffix == 0 { stem.clone() } else { format!("{stem}_{next_suffix}") };
            *next_suffix += 1;
            if self.in_scope.insert(candidate.clone()) {
                break candidate;
            }
        };
        self.declared.push((spelling.clone(), stem, before));
        spelling
    }

    /// Opens a scope, for [`Spellings::leave`].
    pub fn enter(&self) -> usize {
        self.declared.len()
    }

    pub fn leave(&mut self, scope: usize) {
        for (spelling, stem, suffix) in self.declared.drain(scope..).rev() {
            self.in_scope.remove(&spelling);
            self.next_suffixes.insert(stem, suffix);
        }
    }
}

fn identifier(wanted: &str) -> String {
    let is_allowed =
        |character| is_xid_continue(character) && character != '·' || character == '\'';
    let mut name: String = wanted
        .chars()
        .map(|character| if is_allowed(character) { character } else { '_' })
        .collect();
    if !name.starts_with(|first| first == '_' || is_xid_start(first)) {
        name.insert(0, '_');
    }
    if KEYWORDS.contains(&name.as_str()) {
        name.push('_');
    }
    name
}
