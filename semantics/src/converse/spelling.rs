//! Chooses names that LOOP^ω can read, and that hide no other name in scope.

use loopc_syntax::imperative::KEYWORDS;
use loopc_systemt::Spellings;
use unicode_ident::{is_xid_continue, is_xid_start};

/// Takes the wanted name, or one like it.
pub(super) fn declare(spellings: &mut Spellings, wanted: &str) -> String {
    let stem = identifier(wanted);
    spellings.fresh(&stem, |number| format!("{stem}_{number}"))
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
