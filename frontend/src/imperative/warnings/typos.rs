//! Names that nothing gives a value, and that look like a slip for something else.

use loopc_memory::FxHashSet;
use loopc_syntax::Diagnostic;
use loopc_systemt::Signature;

use super::MOST_WARNINGS;
use super::usage::{Usage, Use};
use crate::inputs::Given;

/// Each takes a pass over all names.
const MOST_SUSPECTS: usize = 200;

/// Words that other languages give a value, and that value.
const KNOWN_WORDS: &[(&str, &str)] =
    &[("tt", "1"), ("ff", "0"), ("true", "1"), ("false", "0"), ("one", "1"), ("two", "2")];

/// `is_certain` says that no more inputs will come.
pub(super) fn warnings(
    usage: &Usage,
    signature: &Signature,
    given: &[Given],
    is_certain: bool,
) -> Vec<Diagnostic> {
    let placed = signature.inputs.iter().filter(|input| input.position.is_some());
    let inputs: FxHashSet<&str> = (placed.map(|input| input.name.as_str()))
        .chain(given.iter().filter_map(|input| input.name.as_deref()))
        .collect();
    let (suspects, others): (Vec<&Use>, Vec<&Use>) = (usage.variables.iter())
        .partition(|variable| variable.is_never_set() && !inputs.contains(&*variable.name));
    let warning = |suspect: &Use| {
        let name = &suspect.name;
        let span = suspect.initial_read.or(suspect.may_be_passed_on.then_some(suspect.mention))?;
        let is_known = |word: &str| {
            name.eq_ignore_ascii_case(word)
                || word.len() > 3 && is_one_typo(&name.to_lowercase(), word)
        };
        // Short names are all close to each other, so one of them may well be an input to come.
        let (length, is_certain) = (name.chars().count(), is_certain || usage.has_listed_inputs);
        let (may_be_disguised, may_be_mistyped) =
            (length > 1 || is_certain, length > 2 || length == 2 && is_certain);
        let hint = match KNOWN_WORDS.iter().find(|(word, _)| is_known(word)) {
            Some(("true" | "false" | "tt" | "ff", _)) => {
                "for a truth value, write `true` or `false` in a condition, and 1 or 0 as a number"
                    .into()
            }
            Some((_, value)) => format!("write `{value}`"),
            None => {
                let names = || others.iter().map(|other| other.name.as_str());
                let is_mistyped = |other: &&str| {
                    may_be_mistyped && is_one_typo(name, other) && !differ_in_number(name, other)
                };
                let other = (names().find(|other| may_be_disguised && looks_alike(name, other)))
                    .or_else(|| names().find(is_mistyped))?;
                format!(
                    "did you mean `{other}`? If it is an input, give it as `{name}=N`, or list it with --in"
                )
            }
        };
        let title = format!("`{name}` is read, but nothing gives it a value");
        Some(Diagnostic::warning(title, span, "this is always 0").with_hint(hint))
    };
    suspects.into_iter().take(MOST_SUSPECTS).filter_map(warning).take(MOST_WARNINGS).collect()
}

/// One character added, dropped or changed, or two neighbours swapped.
fn is_one_typo(first: &str, second: &str) -> bool {
    let (mut first, mut second) = (first.chars(), second.chars());
    while first.clone().next().is_some_and(|next| second.clone().next() == Some(next)) {
        (_, _) = (first.next(), second.next());
    }
    while first.clone().next_back().is_some_and(|last| second.clone().next_back() == Some(last)) {
        (_, _) = (first.next_back(), second.next_back());
    }
    match (first.clone().take(3).count(), second.clone().take(3).count()) {
        (0, 1) | (1, 0 | 1) => true,
        (2, 2) => first.eq(second.rev()),
        _ => false,
    }
}

/// As `x1` and `x2` do, or `sum` and `sum2`, which are meant to be different.
fn differ_in_number(first: &str, second: &str) -> bool {
    let stem =
        |name| str::trim_end_matches(name, |last: char| last.is_ascii_digit() || last == '\'');
    stem(first) == stem(second)
}

/// The same but for letter case, or for letters that pass for digits.
fn looks_alike(first: &str, second: &str) -> bool {
    let shape = |character: char| match character {
        'l' | 'I' => '1',
        'o' | 'O' => '0',
        _ => character.to_ascii_lowercase(),
    };
    first.eq_ignore_ascii_case(second) || first.chars().map(shape).eq(second.chars().map(shape))
}
