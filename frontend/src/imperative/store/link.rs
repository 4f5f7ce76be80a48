//! Which function each call means, and in which order the functions are declared.

use loopc_memory::{FxHashSet, with_stack};
use loopc_syntax::{Diagnostic, Language, Span, closest};
use loopc_systemt::Binary;

use super::calls::{Call, Calls};
use super::{entry, parameters, recursion};
use crate::error::Error;
use crate::faults::Faults;
use crate::imperative::desugar::{Desugarer, Store};
use crate::imperative::surface::{
    Action, Expression, Form, FreshNames, Function, Name, for_each_command,
};
use crate::reading::Reading;

const BUILT_IN: [(&str, Binary); 2] = [("succ", Binary::Add), ("pred", Binary::Subtract)];

/// Finds each callee, and reads the files that undefined ones are named after.
pub(super) fn resolve(desugarer: &mut Desugarer<'_>) -> Result<Calls, Error> {
    let (mut calls, mut looked_for) = (Calls::default(), FxHashSet::default());
    while let Some(function) = desugarer.store.functions.get_mut(calls.0.len()) {
        let (caller, mut made) = (calls.0.len(), Vec::new());
        let mut commands = std::mem::take(&mut function.frame.commands);
        with_stack(desugarer.store.nesting, || {
            for_each_command(&mut commands, &mut |command| {
                let Action::Call { callee, operands, split } = &mut command.action else { return };
                let Form::Name(name) = &callee.form else { return };
                let (span, arguments) = (callee.span, split.unwrap_or(operands.len()));
                let found = defined(&desugarer.store, caller, name).or_else(|| {
                    looked_for.insert(name.clone()).then(|| called_file(desugarer, name, span))?
                });
                if let Some(callee) = found {
                    return made.push(Call { callee, span, arguments });
                }
                let action = built_in(name, operands, arguments).unwrap_or_else(|| {
                    report_unknown(desugarer, name, span);
                    Action::Block(Default::default())
                });
                command.action = action;
            });
            Ok::<(), Error>(())
        })?;
        desugarer.store.functions[caller].frame.commands = commands;
        calls.0.push(made);
    }
    Ok(calls)
}

/// The innermost definition, and last one of an included file.
pub(super) fn defined(store: &Store, caller: usize, name: &str) -> Option<usize> {
    let scopes = std::iter::successors(Some(caller), |&inner| store.functions[inner].parent);
    let mut scopes = scopes.map(Some).chain([None]);
    scopes.find_map(|scope| store.definitions.get(&(scope, name.to_owned())).copied())
}

fn called_file(desugarer: &mut Desugarer<'_>, name: &str, span: Span) -> Option<usize> {
    let read = desugarer.loader.beside(name, span).and_then(|tree| {
        let read = tree.map(|tree| desugarer.file(&tree, Name { text: name.to_owned(), span }));
        read.transpose().map_err(|error| Diagnostic::error(error.message(), span, ""))
    });
    let file = read.map_err(|error| desugarer.faults.lose_names(error)).ok()??;
    let store = &mut desugarer.store;
    let own = store.definitions.get(&(Some(file), name.to_owned())).copied();
    let function = own.or_else(|| entry::only_definitions(store, file)).unwrap_or(file);
    Some(*store.definitions.entry((None, name.to_owned())).or_insert(function))
}

/// `y := succ(x)` and `y := pred(x)`
fn built_in(name: &str, operands: &[Expression], arguments: usize) -> Option<Action> {
    let (_, operator) = BUILT_IN.into_iter().find(|(word, _)| word.eq_ignore_ascii_case(name))?;
    let ([value, Expression { form: Form::Name(text), span }], 1) = (operands, arguments) else {
        return None;
    };
    let value = Expression::binary(value.clone(), operator, Expression::number(1, value.span));
    Some(Action::Assign(Name { text: text.clone(), span: *span }, value))
}

fn report_unknown(desugarer: &mut Desugarer<'_>, name: &str, span: Span) {
    let mut known = Vec::new();
    if desugarer.faults.wants_suggestions() {
        known.extend(desugarer.store.functions[1..].iter().map(|function| &*function.name.text));
    }
    let hint = match (name.to_lowercase().as_str(), closest(name, known)) {
        (_, Some(known)) if known == name => {
            "it is defined inside another function; move it out".into()
        }
        (_, Some(known)) => format!("did you mean `{known}`?"),
        ("succ" | "pred", _) => format!("the built-in one takes one number: `y := {name}(x)`"),
        ("read" | "input", _) => "input is a command of its own: `read x`".into(),
        _ => format!(
            "define it, as in `fun {name}(a) {{ return a }}`, or put a program `{name}.{}` beside this one",
            desugarer.language
        ),
    };
    if !desugarer.faults.excuses(name) {
        let error = Diagnostic::error(format!("unknown function `{name}`"), span, "not defined");
        desugarer.faults.push(error.with_hint(hint));
    }
}

/// The functions, each after those that it calls, and then the entry. Each has a name of its own, a
/// list of parameters and a list of results, and each call fits them.
pub(super) fn link(
    store: &mut Store,
    mut calls: Calls,
    reading: &Reading,
    language: Language,
    faults: &mut Faults,
) -> Result<Vec<Function>, Error> {
    let groups = calls.groups();
    recursion::check(&store.functions, &calls, &groups, language, faults);
    let chosen = entry::choose(store, &mut calls, reading.entry.as_deref());
    let prints = entry::settle_results(&mut store.functions, &calls, &groups, faults);
    let mut function_names = FreshNames::default();
    // A file and the function that it defines may have one name, which the function keeps.
    let (files, defined): (Vec<_>, Vec<_>) =
        store.functions[1..].iter_mut().partition(|it| it.is_file);
    for Function { name, .. } in defined.into_iter().chain(files) {
        *name = function_names.name(&name.text, name.span);
    }
    parameters::fit(store, &calls, &groups, &prints, faults);
    std::mem::take(faults).finish()?;

    let chosen = chosen?;
    let is_called = calls.0.iter().flatten().any(|call| call.callee == chosen);
    let mut functions: Vec<Option<Function>> = store.functions.drain(..).map(Some).collect();
    let entry = if is_called { functions[chosen].clone() } else { functions[chosen].take() };
    let entry = Function {
        prints: prints[chosen],
        is_recursive: false,
        ..entry.expect("it is taken once")
    };
    functions[0] = None;
    let mut declared = Vec::new();
    for group in groups {
        let is_recursive =
            calls.callees(group[0]).any(|callee| group.binary_search(&callee).is_ok());
        let members = group.iter().filter_map(|&member| functions[member].take());
        let members = members.map(|member| Function { is_recursive, ..member }).collect();
        declared.extend(recursion::as_one(members, &mut store.names, &mut function_names));
    }
    declared.push(entry);
    Ok(declared)
}
