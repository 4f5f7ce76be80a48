//! Names for procedure types: `IntToInt`, `IntIntToInt`, `ToInt`.

use loopc_systemt::Type;
use rustc_hash::FxHashMap;

use crate::prepare::{Case, Scope};

pub struct Aliases {
    scope: Scope,
    names: FxHashMap<Type, String>,
}

impl Aliases {
    pub fn new() -> Aliases {
        Aliases { scope: Scope::new(|_| false, Case::Pascal), names: FxHashMap::default() }
    }

    pub fn name(&mut self, procedure: &Type) -> &str {
        if !self.names.contains_key(procedure) {
            let name = self.scope.claim(&describe(procedure));
            self.names.insert(procedure.clone(), name);
        }
        &self.names[procedure]
    }
}

/// The parameters and the results of a function type.
pub fn sides(procedure: &Type) -> (&[Type], &[Type]) {
    let (parameters, results) = procedure.as_function().expect("it is the type of a procedure");
    (parameters.components(), results.components())
}

fn describe(procedure: &Type) -> String {
    let (parameters, results) = sides(procedure);
    let results = if results.is_empty() { "unit".into() } else { describe_all(results) };
    format!("{} to {results}", describe_all(parameters))
}

fn describe_all(types: &[Type]) -> String {
    let word = |part: &Type| match part {
        Type::Int => "int",
        Type::Cell => "cell",
        _ => "proc",
    };
    match types {
        [] | [_] | [_, _] => types.iter().map(word).collect::<Vec<_>>().join(" "),
        [first, ..] if types.iter().all(|part| word(part) == word(first)) => {
            format!("{}s", word(first))
        }
        _ => "many".into(),
    }
}
