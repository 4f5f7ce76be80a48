//! Which function is run, and what the results of whole files are.

use loopc_memory::FxHashSet;
use loopc_syntax::{Diagnostic, closest, listed};

use super::calls::Calls;
use super::link::defined;
use crate::error::Error;
use crate::faults::Faults;
use crate::imperative::desugar::Store;
use crate::imperative::surface::{Action, Command, Function, Name, Parameters, for_each_command};

/// `--entry`; else the file's own commands; else `main`, or the last function.
pub(super) fn choose(
    store: &mut Store,
    calls: &mut Calls,
    wanted: Option<&str>,
) -> Result<usize, Error> {
    let chosen = match (wanted, &store.functions[0].frame.commands[..]) {
        (Some(wanted), _) => {
            defined(store, 0, wanted).ok_or_else(|| no_such_entry(store, wanted))?
        }
        // `main()`. A call that lacks its arguments stays a call, so that it is refused.
        (None, [Command { action: Action::Call { operands, .. }, .. }])
            if operands.is_empty()
                && store.functions[0].frame.store.is_empty()
                && !needs_arguments(&store.functions[calls.0[0][0].callee]) =>
        {
            calls.0[0][0].callee
        }
        _ => only_definitions(store, 0).unwrap_or(0),
    };
    if chosen != 0 {
        store.functions[0].frame.commands.clear();
        (store.functions[0].last_prints, calls.0[0]) = (0, Vec::new());
    }
    Ok(chosen)
}

fn needs_arguments(function: &Function) -> bool {
    match &function.parameters {
        Parameters::Listed(names) => !names.is_empty(),
        Parameters::Registers => false,
        Parameters::Caller => true,
    }
}

/// The function that a file stands for, if it has nothing but definitions.
pub(super) fn only_definitions(store: &Store, file: usize) -> Option<usize> {
    let Function { frame, results, parameters, .. } = &store.functions[file];
    if !frame.commands.is_empty()
        || results.is_some()
        || matches!(parameters, Parameters::Listed(_))
    {
        return None;
    }
    let main = store.definitions.get(&(Some(file), "main".into())).copied();
    main.or_else(|| store.functions.iter().rposition(|function| function.parent == Some(file)))
}

/// In C, `main` runs after the file's declarations. Here a file with commands runs only those.
pub(super) fn uncalled_main(store: &Store, calls: &Calls) -> Option<Diagnostic> {
    let main = *store.definitions.get(&(Some(0), "main".into()))?;
    let is_called = calls.0.iter().flatten().any(|call| call.callee == main);
    (!is_called && !store.functions[0].frame.commands.is_empty()).then(|| {
        Diagnostic::warning(
            "nothing calls `main`",
            store.functions[main].name.span,
            "the commands outside it are the program",
        )
        .with_hint("move those commands into `main`, or pass --entry main")
    })
}

fn no_such_entry(store: &Store, wanted: &str) -> Error {
    let functions = store.functions[1..].iter().filter(|it| matches!(it.parent, None | Some(0)));
    let names: Vec<&str> = functions.map(|function| &*function.name.text).collect();
    let advice = match closest(wanted, names.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if names.is_empty() => "--entry does not apply to a program that has none".into(),
        None => format!("it has {}", listed(names.iter().map(|name| format!("`{name}`")), "and")),
    };
    Error::usage(format!("the file has no function `{wanted}`; {advice}"))
}

/// In a file that prints nothing on the way, a last `print x, y` names the results. Gives whether
/// a run of each function may print.
pub(super) fn settle_results(
    functions: &mut [Function],
    calls: &Calls,
    groups: &[Vec<usize>],
    faults: &mut Faults,
) -> Vec<bool> {
    let mut prints = vec![false; functions.len()];
    for group in groups {
        let mut does_print = group.iter().flat_map(|&it| calls.callees(it)).any(|it| prints[it]);
        for &index in group {
            let function = &mut functions[index];
            let (mut count, mut may_leave) = (0, false);
            for_each_command(&mut function.frame.commands, &mut |command| {
                count += usize::from(matches!(command.action, Action::Print(_)));
                may_leave |= matches!(command.action, Action::Jump(None));
            });
            let is_plain = count == function.last_prints && !may_leave && !does_print;
            if count > 0 && is_plain && repeated(&function.results_or_printed).is_none() {
                function.frame.commands.truncate(function.frame.commands.len() - count);
                (function.results, count) = (Some(function.results_or_printed.clone()), 0);
            }
            does_print |= count > 0;
            if let Some(Name { text, span }) = function.results.as_deref().and_then(repeated) {
                let error = Diagnostic::error(format!("`{text}` is a result twice"), *span, "");
                faults.push(error.with_hint("name it once"));
            }
        }
        group.iter().for_each(|&index| prints[index] = does_print);
    }
    prints
}

pub(super) fn repeated(names: &[Name]) -> Option<&Name> {
    let mut seen = FxHashSet::default();
    names.iter().find(|name| !seen.insert(&name.text))
}
