//! Whole programs of LOOP^ω: the top level, the choice of entry, and the signature.

use std::sync::Arc;

use loopc_memory::FxHashMap;
use loopc_syntax::{Diagnostic, Grammar, Span, closest, listed};
use loopc_systemt::Domain;

use super::scope::Scope;
use crate::error::Error;
use crate::faults::Faults;
use crate::imperative;
use crate::imperative::surface::{self, Name};
use crate::imperative::tree::{Declaration, Expression, Kind, Procedure, Program, Type, Variable};

/// A LOOP^ω program.
pub(in crate::imperative) fn check(
    written: Vec<surface::Declaration>,
    faults: Faults,
    warnings: Vec<Diagnostic>,
    entry: Option<&str>,
    depth: usize,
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
    Ok(imperative::Program {
        tree,
        grammar: Grammar::LoopOmega,
        depth,
        with_jumps: None,
        warnings: scope.warnings,
        usage: None,
    })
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
