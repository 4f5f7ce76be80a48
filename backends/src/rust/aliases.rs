//! Names for procedure types: `IntToInt`, `IntIntToInt`, `ToInt`.

use loopc_memory::FxHashMap;
use loopc_systemt::Type;

use crate::prepare::{Case, Scope};

pub struct Aliases {
    scope: Scope,
    names: FxHashMap<Type, String>,
    /// Each type that has a name, after the types inside it.
    pub types: Vec<Type>,
}

impl Aliases {
    pub fn new() -> Aliases {
        let scope = Scope::new(|_| false, Case::Pascal);
        Aliases { scope, names: FxHashMap::default(), types: Vec::new() }
    }

    pub fn name(&mut self, procedure: &Type) -> String {
        if !self.names.contains_key(procedure) {
            let name = self.scope.claim(&describe(procedure));
            self.names.insert(procedure.clone(), name);
            let (parameters, results) = sides(procedure);
            for part in parameters.iter().chain(results).filter(|it| it.as_function().is_some()) {
                self.name(part);
            }
            self.types.push(procedure.clone());
        }
        self.names[procedure].clone()
    }
}

/// The parameters and the results of a function type.
pub fn sides(procedure: &Type) -> (&[Type], &[Type]) {
    let (parameters, results) = procedure.as_function().expect("it is the type of a procedure");
    (parameters.components(), results.components())
}

/// Rust refuses a type parameter that an alias does not use.
pub fn mentions_numbers(value_type: &Type) -> bool {
    match value_type {
        Type::Int | Type::Cell => true,
        Type::Tuple(components) => components.iter().any(mentions_numbers),
        Type::Function(argument, result) => mentions_numbers(argument) || mentions_numbers(result),
    }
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
