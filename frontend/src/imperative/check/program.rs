//! Whole programs: the top level, the choice of entry, and the signature.

use std::sync::Arc;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, MAX_SOURCE_BYTES, Span, closest, listed};
use loopc_systemt::{Domain, Signature};

use super::scope::Scope;
use crate::error::Error;
use crate::faults::Faults;
use crate::imperative;
use crate::imperative::surface::{self, Name};
use crate::imperative::tree::{
    Action, Block, Command, Declaration, Expression, Kind, Procedure, Program, Type, Variable,
};

/// A LOOP^ω program.
pub(in crate::imperative) fn check(
    written: Vec<surface::Declaration>,
    faults: Faults,
    warnings: Vec<Diagnostic>,
    entry: Option<&str>,
) -> Result<imperative::Program, Error> {
    let mut scope = Scope::default();
    (scope.faults, scope.warnings) = (faults, warnings);
    scope.top_level = written.iter().filter_map(|declaration| declaration.name.clone()).collect();
    let ends_anonymously = written.last().is_some_and(|last| last.name.is_none());
    let mut declarations: Vec<Declaration> = Vec::new();
    let mut procedures: FxHashMap<Variable, Arc<Procedure>> = FxHashMap::default();
    for surface::Declaration { name, value, documentation, span } in written {
        let (variable, mut value) = match name {
            Some(name) => scope.constant(&name, &value),
            None => {
                let name = Name { text: "main".into(), span: value.span };
                let (value, value_type) = scope.expression(&value);
                (scope.hidden(&name, value_type.unwrap_or(Type::Int), Kind::Constant), value)
            }
        };
        // A second name for a procedure can be run and exported like the first.
        if let Expression::Variable(other) = value
            && let Some(procedure) = procedures.get(&other)
        {
            value = Expression::Procedure(procedure.clone());
        }
        if let Expression::Procedure(procedure) = &value {
            procedures.insert(variable, procedure.clone());
        }
        declarations.push(Declaration { variable, value, documentation, span });
    }
    scope.faults.finish()?;

    let candidates: Vec<(usize, &str)> = (declarations.iter().enumerate())
        .filter(|(_, declaration)| procedures.contains_key(&declaration.variable))
        .map(|(position, declaration)| (position, &*scope.variables[declaration.variable].spelling))
        .collect();
    let entry = choose_entry(&candidates, entry, ends_anonymously)?;
    let signature =
        declarations[entry].signature(&scope.variables).expect("the entry is a procedure");
    let (variables, domain) = (scope.variables, Domain::Natural);
    let tree =
        Program { variables, domain, declarations, entry, signature, is_over_a_store: false };
    Ok(imperative::Program { tree, warnings: scope.warnings, usage: None })
}

fn choose_entry(
    candidates: &[(usize, &str)],
    wanted: Option<&str>,
    ends_anonymously: bool,
) -> Result<usize, Error> {
    let Some((last, named)) = candidates.split_last() else {
        return Err(Diagnostic::error("the file has no procedure", Span::default(), "")
            .with_hint("start with `proc main(in n: int; out r: int) { r := n; }`")
            .into());
    };
    let named = if ends_anonymously { named } else { candidates };
    let find =
        |wanted| named.iter().rfind(|(_, name)| *name == wanted).map(|&(position, _)| position);
    match wanted {
        None if ends_anonymously => Ok(last.0),
        None => Ok(find("main").unwrap_or(last.0)),
        Some(wanted) => find(wanted).ok_or_else(|| {
            let names = named.iter().map(|&(_, name)| name);
            let advice = match closest(wanted, names.clone()) {
                Some(name) => format!("did you mean `{name}`?"),
                None if named.is_empty() => "its only procedure is anonymous".into(),
                None => format!("it has {}", listed(names.map(|name| format!("`{name}`")), "and")),
            };
            Error::usage(format!("the file has no top-level procedure `{wanted}`; {advice}"))
        }),
    }
}

/// Makes a procedure of a LOOP, WHILE or IMP program. `store` has every name that it uses.
pub(in crate::imperative) fn check_over_store(
    commands: &[surface::Command],
    store: &[Name],
    results: &[String],
    signature: Signature,
    domain: Domain,
) -> Result<Program, Error> {
    let mut scope = Scope::default();
    let named: FxHashMap<&str, &Name> =
        store.iter().map(|name| (name.text.as_str(), name)).collect();
    let inputs: Vec<Variable> = signature
        .inputs
        .iter()
        .map(|input| scope.hidden(named[input.name.as_str()], Type::Int, Kind::Input))
        .collect();
    let input_for: FxHashMap<&str, Variable> = signature
        .inputs
        .iter()
        .map(|input| input.name.as_str())
        .zip(inputs.iter().copied())
        .collect();

    let (mut outputs, mut starts, mut body) = (Vec::new(), Vec::new(), Vec::new());
    for result in results {
        let output = scope.declare(named[result.as_str()], Some(Type::Int), Kind::Output);
        outputs.push(output);
        starts.extend(input_for.get(result.as_str()).map(|&input| (output, input)));
    }
    let results: FxHashSet<&String> = results.iter().collect();
    for name in store.iter().filter(|name| !results.contains(&name.text) && !commands.is_empty()) {
        let start = input_for.get(name.text.as_str()).copied().map(Expression::Variable);
        let action = Action::Local(scope.declare(name, Some(Type::Int), Kind::Local), start);
        body.push(Command { action, span: name.span });
    }
    body.extend(scope.commands(commands));
    std::mem::take(&mut scope.faults).finish()?;

    let numbers = |count| vec![Type::Int; count].into();
    let entry_type =
        Type::Procedure { inputs: numbers(inputs.len()), outputs: numbers(outputs.len()) };
    let variable = scope.hidden(
        &Name { text: signature.name.clone(), span: Span::default() },
        entry_type,
        Kind::Constant,
    );
    let body =
        Block { commands: body, annotation: outputs.clone(), span: Span::new(0..MAX_SOURCE_BYTES) };
    let value = Expression::Procedure(Arc::new(Procedure { inputs, outputs, starts, body }));
    let declarations =
        vec![Declaration { variable, value, documentation: String::new(), span: Span::default() }];
    Ok(Program {
        variables: scope.variables,
        domain,
        declarations,
        entry: 0,
        signature,
        is_over_a_store: true,
    })
}
