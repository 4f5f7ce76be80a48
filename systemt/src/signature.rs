//! How a program meets the outside: what its inputs and results are called.

use std::fmt;

use crate::spellings::Spellings;
use crate::types::Type;

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    /// As the source spells it, or `main`.
    pub name: String,
    /// The source's `///` comment, if any. It is the user's text.
    pub documentation: String,
    /// One for each parameter of the exported function, in order.
    pub inputs: Vec<Input>,
    /// Whether an input that is not given is 0, as in a program over a store, or an error.
    pub inputs_default_to_zero: bool,
    pub outputs: Outputs,
    /// With its tuples still nested, even in a flat program.
    pub result_type: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    /// Distinct within a signature. An input `X1=…` also finds the name `x1`.
    pub name: String,
    /// Which unnamed input, counting from 0, goes here. A value for a gap below the last position
    /// is for a register that the program never mentions, and has no effect.
    pub position: Option<usize>,
    pub input_type: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Outputs {
    /// One name for each component of the result; they print as `name = value`, one per line.
    Named(Vec<String>),
    /// The result prints alone.
    Unnamed,
}

impl Signature {
    /// A name for each number or procedure in the result, from left to right.
    pub fn result_names(&self) -> Vec<String> {
        let numbered = |name: &str, part: &Type| match part.flattened().len() {
            1 => vec![name.to_owned()],
            count => (1..=count).map(|number| format!("{name}_{number}")).collect(),
        };
        match &self.outputs {
            Outputs::Named(names) if names.len() == 1 => numbered(&names[0], &self.result_type),
            Outputs::Named(names) => (names.iter().zip(self.result_type.components()))
                .flat_map(|(name, part)| numbered(name, part))
                .collect(),
            Outputs::Unnamed => numbered("result", &self.result_type),
        }
    }

    /// The signature of an expression: numbers in, by name or position, and one result out.
    /// An input that has no name, or one that is taken, is named after its position.
    pub fn of_expression<'a>(
        input_names: impl IntoIterator<Item = Option<&'a str>>,
        result_type: Type,
    ) -> Signature {
        let mut spellings = Spellings::default();
        let inputs = input_names.into_iter().enumerate().map(|(position, written)| {
            let mut name = written.map_or_else(|| format!("x{}", position + 1), str::to_owned);
            if !spellings.take(&name) {
                let suffix = format!("_{}", position + 1);
                let wanted = name + &suffix;
                name = spellings.fresh(&wanted, |more| wanted.clone() + &suffix.repeat(more));
            }
            Input { name, position: Some(position), input_type: Type::Int }
        });
        Signature {
            name: "main".into(),
            documentation: String::new(),
            inputs: inputs.collect(),
            inputs_default_to_zero: false,
            outputs: Outputs::Unnamed,
            result_type,
        }
    }

    /// Takes an input out, and moves the later positions up.
    pub fn remove_input(&mut self, index: usize) {
        let Some(freed) = self.inputs.remove(index).position else { return };
        for position in self.inputs.iter_mut().filter_map(|input| input.position.as_mut()) {
            *position -= usize::from(*position > freed);
        }
    }
}

/// The form that errors about inputs show: `ackermann(m, n)`.
impl fmt::Display for Signature {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inputs: Vec<&str> = self.inputs.iter().map(|input| input.name.as_str()).collect();
        write!(formatter, "{}({})", self.name, inputs.join(", "))
    }
}
