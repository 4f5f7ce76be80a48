//! A delegate type for each type of procedure. Several results are `out` parameters, since `mcs`
//! has trouble with wide tuples.

use loopc_memory::FxHashMap;
use loopc_systemt::Type;

use super::class::MEMBER_INDENT;
use super::comments::summary;
use super::names::{Names, is_reserved};
use super::syntax::listed;
use crate::prepare::{Case, Features, Program, Scope};
use crate::printing::layout::{Doc, lines, paragraphs, render, text};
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

    /// The members of a class.
    pub fn for_class(&self, integers: Integers) -> String {
        let declarations = self
            .types
            .iter()
            .map(|procedure_type| self.declaration("public", procedure_type, integers));
        render(&lines(declarations), MEMBER_INDENT)
    }

    /// The members of a library's namespace. Cells are its own affair, and no export has one.
    pub fn for_library(&self, integers: Integers) -> String {
        paragraphs(self.types.iter().map(|procedure_type| {
            let access = if mentions_cell(procedure_type) { "internal" } else { "public" };
            let declaration = self.declaration(access, procedure_type, integers);
            summary(&format!("A procedure of the type {procedure_type}."))
                + &render(&declaration, MEMBER_INDENT)
        }))
    }

    /// Called `input`, or `input1` and so on, and likewise `result`.
    pub fn parameters(&self, procedure_type: &Type, integers: Integers) -> Doc {
        let (inputs, results) = parts(procedure_type);
        let outputs = if results.len() > 1 { results } else { &[] };
        let declared =
            [("", "input", inputs), ("out ", "result", outputs)].map(|(mode, stem, types)| {
                let names = numbered(stem, types.len()).into_iter().zip(types);
                names.map(move |(name, part)| {
                    text(format!("{mode}{} {name}", self.type_name(part, integers)))
                })
            });
        listed(declared.into_iter().flatten())
    }

    fn declaration(&self, access: &str, procedure_type: &Type, integers: Integers) -> Doc {
        let result = self.return_type(parts(procedure_type).1, integers);
        text(format!("{access} delegate {result} {}", self.names[procedure_type]))
            .append(self.parameters(procedure_type, integers))
            .append(";")
    }
}

/// So many names. A lone one has no number.
pub fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count)
        .map(|place| if count == 1 { stem.into() } else { format!("{stem}{place}") })
        .collect()
}

fn mentions_cell(value_type: &Type) -> bool {
    match value_type {
        Type::Int => false,
        Type::Cell => true,
        Type::Tuple(components) => components.iter().any(mentions_cell),
        Type::Function(parameters, results) => mentions_cell(parameters) || mentions_cell(results),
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
