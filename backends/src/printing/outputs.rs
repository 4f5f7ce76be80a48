//! The text that an executable prints for each result of its entry.

use loopc_systemt::{Outputs, Signature, Type};

pub struct Output<'a> {
    pub name: &'a str,
    /// To be joined into one string.
    pub parts: Vec<Part>,
}

pub enum Part {
    Text(String),
    /// The number at this place among the flattened results.
    Number(usize),
}

pub fn outputs(signature: &Signature) -> Vec<Output<'_>> {
    let whole = &signature.result_type;
    let typed: Vec<(&str, &Type)> = match &signature.outputs {
        Outputs::Named(names) if names.len() == 1 => vec![(&names[0], whole)],
        Outputs::Named(names) => names.iter().map(String::as_str).zip(whole.components()).collect(),
        Outputs::Unnamed => vec![("result", whole)],
    };
    let mut place = 0;
    let outputs = typed.into_iter().map(|(name, value_type)| {
        let mut output = Output { name, parts: Vec::new() };
        output.describe(value_type, &mut place);
        output
    });
    outputs.collect()
}

/// For each flattened result, the name of the output that it is part of.
pub fn result_spellings(signature: &Signature) -> Vec<&str> {
    let count = signature.result_type.flattened().len();
    match &signature.outputs {
        Outputs::Named(names) if names.len() == count => names.iter().map(String::as_str).collect(),
        _ => vec!["result"; count],
    }
}

impl Output<'_> {
    fn describe(&mut self, value_type: &Type, place: &mut usize) {
        match value_type {
            Type::Tuple(components) => {
                self.write("(");
                for (position, component) in components.iter().enumerate() {
                    self.write(if position == 0 { "" } else { ", " });
                    self.describe(component, place);
                }
                return self.write(")");
            }
            Type::Int => self.parts.push(Part::Number(*place)),
            Type::Function(..) | Type::Cell => self.write("<proc>"),
        }
        *place += 1;
    }

    fn write(&mut self, text: &str) {
        match self.parts.last_mut() {
            Some(Part::Text(earlier)) => earlier.push_str(text),
            _ => self.parts.push(Part::Text(text.into())),
        }
    }
}
