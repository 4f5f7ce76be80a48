//! Inputs that the program never reads.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, Span, listed, shortened};

use super::usage::{Usage, Use};
use crate::inputs::Given;

/// One warning for all of them, since one mistake about the positions tends to lose several.
pub(super) fn warnings(usage: &Usage, given: &[Given]) -> Vec<Diagnostic> {
    if given.is_empty() {
        return Vec::new();
    }
    let by_name: FxHashMap<&str, &Use> =
        usage.variables.iter().map(|variable| (variable.name.as_str(), variable)).collect();
    let target = |input: &Given| input.name.as_deref().map(|name| by_name[name]);
    let names: FxHashSet<&str> = given.iter().filter_map(|input| input.name.as_deref()).collect();
    let starved = usage.variables.iter().find(|variable| {
        variable.initial_read.is_some()
            && variable.is_never_set()
            && !names.contains(&*variable.name)
    });
    // A result that is never read takes an input only by mistake, if another variable goes short.
    let is_lost = |input: &&Given| {
        target(input).is_none_or(|variable| {
            let is_misplaced = starved.is_some() && input.position.is_some();
            variable.initial_read.is_none() && (!variable.may_be_passed_on || is_misplaced)
        })
    };
    let lost: Vec<&Given> = given.iter().filter(is_lost).collect();
    let advice = || {
        let meant = guess(usage, given)?;
        Some(format!(
            "inputs by position go to `x1`, `x2`, …; to give them by name, write `{meant}`"
        ))
    };
    let Some(&first) = lost.first() else {
        let zeroth = starved.filter(|variable| matches!(&*variable.name, "x0" | "x_0"));
        let warning = zeroth.zip(advice()).map(|(variable, advice)| {
            let title = format!("no input goes to `{}`, and nothing assigns it", variable.name);
            Diagnostic::warning(title, variable.mention, "this is 0").with_hint(advice)
        });
        return warning.into_iter().collect();
    };

    let written = lost.iter().map(|input| format!("`{}`", shortened(&input.written, 40)));
    let noun = if lost.len() == 1 { "input" } else { "inputs" };
    let title = format!("the program never reads the {noun} {}", listed(written, "and"));
    let (span, label) = match (target(first), starved) {
        (Some(Use { name, first_assignment: Some(span), .. }), _) => {
            (*span, format!("`{name}` takes it, and is assigned here before anything reads it"))
        }
        (_, Some(variable)) => (variable.mention, "this gets no input, and is 0".to_owned()),
        (Some(variable), None) => (variable.mention, format!("nothing reads `{}`", variable.name)),
        (None, None) => {
            let register = first.position.unwrap_or_default() + 1;
            let read = usage.variables.iter().filter_map(|variable| variable.initial_read).min();
            (read.unwrap_or(Span::default()), format!("the program has no register {register}"))
        }
    };
    let hint = advice().filter(|_| first.position.is_some()).unwrap_or_else(|| {
        "leave the input out, or take away the assignment that replaces it".to_owned()
    });
    vec![Diagnostic::warning(title, span, label).with_hint(hint)]
}

/// The first input that the text declares, and that the run is not given.
pub(super) fn missing(usage: &Usage, given: &[Given]) -> Option<Diagnostic> {
    let names: FxHashSet<&str> = given.iter().filter_map(|input| input.name.as_deref()).collect();
    let input = usage.declared.iter().find(|input| !names.contains(&*input.text))?;
    let title = format!("no input is given for `{}`", input.text);
    let hint = format!("give it after the file's name, as `N` or `{}=N`", input.text);
    Some(Diagnostic::warning(title, input.span, "so it is 0").with_hint(hint))
}

/// The inputs by position, as `name=N` for the variables that look most like the program's inputs.
fn guess(usage: &Usage, given: &[Given]) -> Option<String> {
    let (placed, named): (Vec<&Given>, Vec<&Given>) =
        given.iter().partition(|input| input.position.is_some());
    let named: FxHashSet<&str> = named.iter().filter_map(|input| input.name.as_deref()).collect();
    let mut readers: Vec<(usize, &Use)> = (usage.variables.iter().enumerate())
        .filter(|(_, variable)| variable.initial_read.is_some() && !named.contains(&*variable.name))
        .collect();
    if usage.has_listed_inputs || placed.is_empty() || readers.is_empty() {
        return None;
    }
    // One that is assigned as well may only count up from 0.
    readers.sort_by_key(|(_, variable)| !variable.is_never_set());
    readers.truncate(placed.len());
    readers.sort_by_key(|&(order, _)| order);
    let is_short = readers.len() < placed.len();
    let settings = readers.iter().zip(&placed).map(|((_, variable), &by_order)| {
        let own =
            placed.iter().find(|input| is_short && input.name.as_ref() == Some(&variable.name));
        format!("{}={}", variable.name, shortened(&own.unwrap_or(&by_order).written, 40))
    });
    Some(settings.take(12).collect::<Vec<_>>().join(" "))
}
