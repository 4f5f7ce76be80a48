//! Variables that may be meant as something else: one of the text around a function, or a call.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::imperative::{Registers, register_digits};
use loopc_syntax::{Diagnostic, Span, closest};

use crate::faults::Faults;
use crate::imperative::surface::{Action, Function, Name, Parameters, for_each_command};
use crate::imperative::warnings::MOST_WARNINGS;

pub(super) fn check(
    functions: &mut [Function],
    faults: &mut Faults,
    warnings: &mut Vec<Diagnostic>,
) {
    let (mut doubts, mut errors) = (Vec::new(), Vec::new());
    let named: FxHashMap<String, Span> =
        functions[1..].iter().map(|it| (it.name.text.clone(), it.name.span)).collect();
    for index in (0..functions.len()).filter(|_| !named.is_empty()) {
        let (assigned, mut prints) = (functions[index].frame.assigned(), false);
        for_each_command(&mut functions[index].frame.commands, &mut |command| {
            prints |= matches!(command.action, Action::Print(_))
        });
        let function = &functions[index];
        doubts.extend(uncalled(function, &assigned, &named));
        doubts.extend(lost_result(function, &assigned).filter(|_| index > 0 && !prints));
        let parameters: Vec<&str> = match &function.parameters {
            _ if function.is_file || function.is_unread => continue,
            Parameters::Caller => continue,
            Parameters::Listed(names) => names.iter().map(|name| &*name.text).collect(),
            Parameters::Registers => Vec::new(),
        };
        let is_register = |name: &str| register_digits(&name.replace('_', "")).is_some();
        // Among registers, one that nothing sets is the usual way to write 0.
        let has_registers = parameters.iter().all(|name| is_register(name));
        let outer = std::iter::successors(function.parent, |&inner| functions[inner].parent);
        for Name { text, span } in function.frame.variables() {
            if function.declared.contains_key(&text)
                || parameters.contains(&&*text)
                || named.contains_key(&text)
                || is_register(&text) && (has_registers || text == "x0")
            {
                continue;
            }
            let is_set = assigned.contains(&text);
            let owner = outer.clone().map(|index| &functions[index]).find_map(|owner| {
                let place = match is_set {
                    true => owner.declared.get(&text).filter(|place| **place < function.span),
                    false => owner.frame.store.get(&text),
                };
                place.map(|place| (owner.is_file, *place))
            });
            let title = format!("this `{text}` is the function's own, and starts at 0");
            match owner {
                Some((is_file, place)) => {
                    // In a nested function, most languages would see the outer one.
                    let (report, list): (fn(_, _, _) -> _, _) = match is_file || is_set {
                        true => (Diagnostic::warning, &mut doubts),
                        false => (Diagnostic::error, &mut errors),
                    };
                    list.push(
                        report(title, span, "a function does not see the variables around it")
                            .with_label(place, "this is another variable")
                            .with_hint(format!(
                                "pass it as an argument, or declare a new one with `var {text}`"
                            )),
                    );
                }
                None if is_set || doubts.len() >= MOST_WARNINGS => {}
                None => {
                    let mut known: Vec<&str> = assigned.iter().map(String::as_str).collect();
                    known.sort_unstable();
                    let hint = match closest(&text, parameters.iter().copied().chain(known)) {
                        Some(known) => format!("did you mean `{known}`?"),
                        None => "make it a parameter, or write 0".into(),
                    };
                    let title = format!("`{text}` is read, but nothing gives it a value");
                    doubts
                        .push(Diagnostic::warning(title, span, "this is always 0").with_hint(hint));
                }
            }
        }
    }
    warnings.extend(doubts);
    errors.into_iter().for_each(|error| faults.push(error));
}

/// In Pascal, a function's name alone calls it.
fn uncalled(
    function: &Function,
    assigned: &FxHashSet<String>,
    named: &FxHashMap<String, Span>,
) -> Option<Diagnostic> {
    let is_input = |text: &str| matches!(&function.parameters, Parameters::Listed(names) if names.iter().any(|it| it.text == text));
    let variables = function.frame.store.iter();
    let suspects = variables.filter(|(text, _)| {
        named.contains_key(*text) && !assigned.contains(*text) && !is_input(text)
    });
    let (text, span) = suspects.min_by_key(|(_, span)| **span)?;
    let warning = Diagnostic::warning(
        format!("this `{text}` is a variable, and no call"),
        *span,
        "nothing assigns it",
    );
    Some(
        warning
            .with_label(named[text], "a function has the same name")
            .with_hint(format!("to call it, write `{text}(…)`")),
    )
}

/// One that computes something, and leaves its result register at 0.
fn lost_result(function: &Function, assigned: &FxHashSet<String>) -> Option<Diagnostic> {
    let result = match function.results.as_deref() {
        Some([only]) if only.span == function.name.span => &only.text,
        None if function.is_file => Registers::of(function.frame.store.keys()).result(),
        _ => return None,
    };
    let is_lost = !assigned.is_empty() && !assigned.contains(result);
    (is_lost && !matches!(function.parameters, Parameters::Caller)).then(|| {
        let title = format!("the result of `{}` is always 0", function.name.text);
        Diagnostic::warning(title, function.name.span, format!("it never assigns `{result}`"))
            .with_hint(format!("put the result in `{result}`, or name it with `return`"))
    })
}
