//! Types, and the tuples and generic helpers that depend on their width.

use loopc_systemt::Type;

use super::printer::{Printer, arguments};
use crate::csharp::delegates::numbered;
use crate::printing::layout::{Doc, text};

/// A wider `ValueTuple` keeps the others in its field `Rest`, which `mcs` leaves to the programmer.
pub const WIDEST_TUPLE: usize = 7;
/// How many parameters the framework's `Func` can have.
pub const WIDEST_FUNC: usize = 16;

impl Printer<'_> {
    pub fn type_name(&mut self, value_type: &Type) -> String {
        match value_type {
            Type::Int => "Int".into(),
            Type::Cell => {
                self.wanted.insert("Cell");
                "Cell".into()
            }
            Type::Tuple(components) => self.tuple_type(components),
            Type::Function(parameters, result) => {
                let result = self.type_name(result);
                self.func(parameters.components(), &result)
            }
        }
    }

    pub fn func(&mut self, parameters: &[Type], result: &str) -> String {
        self.wanted.insert("System");
        self.arities.insert(parameters.len());
        let parameters: String =
            parameters.iter().map(|part| self.type_name(part) + ", ").collect();
        format!("Func<{parameters}{result}>")
    }

    /// In the head of a method, the one place where `mcs` always understands `(Int, Int)`.
    pub fn result_type(&mut self, value_type: &Type) -> String {
        match value_type.components() {
            parts if (2..=WIDEST_TUPLE).contains(&parts.len()) => {
                format!("({})", self.type_list(parts))
            }
            _ => self.type_name(value_type),
        }
    }

    pub fn type_list<'t>(&mut self, types: impl IntoIterator<Item = &'t Type>) -> String {
        types.into_iter().map(|part| self.type_name(part)).collect::<Vec<String>>().join(", ")
    }

    fn tuple_type(&mut self, components: &[Type]) -> String {
        if components.is_empty() {
            self.wanted.insert("Unit");
            return "Unit".into();
        }
        self.wanted.insert("System");
        let groups = components.chunks(WIDEST_TUPLE);
        let closing = ">".repeat(groups.len());
        let groups = groups.map(|group| format!("ValueTuple<{}", self.type_list(group)));
        groups.collect::<Vec<String>>().join(", ") + &closing
    }

    /// Each value must have exactly its type.
    pub fn tuple(&mut self, types: &[Type], mut values: Vec<Doc>) -> Doc {
        if (2..=WIDEST_TUPLE).contains(&values.len()) {
            return arguments(values);
        }
        if values.len() > WIDEST_TUPLE {
            let rest = values.split_off(WIDEST_TUPLE);
            values.push(self.tuple(&types[WIDEST_TUPLE..], rest));
        }
        text(format!("new {}", self.tuple_type(types))).append(arguments(values))
    }
}

/// `.Item2`, `.Rest.Item1`
pub fn field(position: usize) -> String {
    format!("{}.Item{}", ".Rest".repeat(position / WIDEST_TUPLE), position % WIDEST_TUPLE + 1)
}

/// The fixed-point operator for functions of so many parameters.
pub fn fix(arity: usize) -> String {
    let [types, values] = ["T", "x"].map(|stem| numbered(stem, arity));
    let types = [types, vec!["R".into()]].concat().join(", ");
    let passed = [&["fix(body)".into()], &values[..]].concat().join(", ");
    format!(
        "// The function that is its own first argument.\n\
         static Func<{types}> fix<{types}>(Func<Func<{types}>, {types}> body) =>\n    \
         ({}) => body({passed});",
        values.join(", ")
    )
}

pub fn wide_func(arity: usize) -> String {
    let parameters: Vec<String> = (1..=arity).map(|place| format!("T{place} x{place}")).collect();
    let types = numbered("T", arity).join(", ");
    format!("public delegate R Func<{types}, R>(\n    {});", parameters.join(", "))
}
