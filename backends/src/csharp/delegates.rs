//! A delegate type for each type of procedure. Several results are `out` parameters, since `mcs`
//! has trouble with wide tuples.

use loopc_systemt::Type;
use rustc_hash::FxHashMap;

use super::names::{Names, is_reserved};
use super::syntax::listed;
use crate::prepare::{Case, Features, Program, Scope};
use crate::printing::layout::{Doc, text};
use crate::request::Integers;

const LONGEST_NAME: usize = 40;

pub struct Delegates {
    types: Vec<Type>,
    names: FxHashMap<Type, String>,
}

impl Delegates {
    pub fn new(program: &Program, names: &Names) -> Delegates {
        let mut scope = Scope::new(is_reserved, Case::Pascal);
        for function in &program.functions {
            scope.claim(names.of(function.name));
        }
        let types = Features::of(program).procedure_types;
        // Those in a library's interface choose first, whatever the optimiser left of the others.
        let mut in_order = Vec::new();
        for export in &program.exports {
            let (parameters, results) = parts(program.names.type_of(export.function));
            parameters.iter().chain(results).for_each(|part| inner_first(part, &mut in_order));
        }
        let mut names = FxHashMap::default();
        for procedure_type in in_order.into_iter().chain(&types) {
            names
                .entry(procedure_type.clone())
                .or_insert_with(|| scope.claim(&spelling(procedure_type)));
        }
        Delegates { types, names }
    }

    pub fn type_name(&self, value_type: &Type, integers: Integers) -> String {
        let number = if integers == Integers::Big { "BigInteger" } else { "long" };
        match value_type {
            Type::Int => number.into(),
            Type::Cell => format!("Cell<{number}>"),
            _ => self.names[value_type].clone(),
        }
    }

    /// What a method with these results returns.
    pub fn return_type(&self, results: &[Type], integers: Integers) -> String {
        if let [only] = results { self.type_name(only, integers) } else { "void".into() }
    }

    pub fn declarations(&self, integers: Integers) -> impl Iterator<Item = Doc> {
        self.types.iter().map(move |procedure_type| {
            let (parameters, results) = parts(procedure_type);
            let parameter = |mode: &str, stem: &str, types: &[Type], position: usize| {
                let number =
                    if types.len() == 1 { String::new() } else { (position + 1).to_string() };
                text(format!("{mode}{} {stem}{number}", self.type_name(&types[position], integers)))
            };
            let inputs =
                (0..parameters.len()).map(|position| parameter("", "input", parameters, position));
            let outputs = (0..results.len())
                .filter(|_| results.len() > 1)
                .map(|position| parameter("out ", "result", results, position));
            let head = format!(
                "public delegate {} {}",
                self.return_type(results, integers),
                self.names[procedure_type]
            );
            text(head).append(listed(inputs.chain(outputs))).append(";")
        })
    }
}

/// The parameters and the results of a function type.
pub fn parts(function_type: &Type) -> (&[Type], &[Type]) {
    let (parameters, results) = function_type.as_function().expect("it is a function type");
    (parameters.components(), results.components())
}

fn inner_first<'a>(value_type: &'a Type, found: &mut Vec<&'a Type>) {
    if value_type.as_function().is_some() {
        let (parameters, results) = parts(value_type);
        parameters.iter().chain(results).for_each(|part| inner_first(part, found));
        found.push(value_type);
    }
}

/// `int int to int`, `proc to proc`, `int17 to int9`.
fn spelling(procedure_type: &Type) -> String {
    let word = |part: &Type| match part {
        Type::Int => "int",
        Type::Cell => "cell",
        _ => "proc",
    };
    let side = |types: &[Type]| {
        let runs = types.chunk_by(|a, b| word(a) == word(b)).map(|run| match run.len() {
            count @ ..=3 => format!("{} ", word(&run[0])).repeat(count),
            count => format!("{}{count} ", word(&run[0])),
        });
        if types.is_empty() { "unit ".into() } else { runs.collect::<String>() }
    };
    let (parameters, results) = parts(procedure_type);
    let spelling = format!("{}to {}", side(parameters), side(results));
    if spelling.len() > LONGEST_NAME { "procedure".into() } else { spelling }
}
