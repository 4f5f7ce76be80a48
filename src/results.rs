//! What a run gives.

use std::fmt;

use loopc_systemt::{Outputs, Value};

/// The results of a run. They display as `loopc run` prints them, with a final line break.
#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    outputs: Outputs,
    value: Value,
}

impl Results {
    pub(crate) fn new(outputs: Outputs, value: Value) -> Results {
        Results { outputs, value }
    }

    /// Each result's name and its value in decimal. An unnamed result is called `result`.
    pub fn iter(&self) -> impl Iterator<Item = (&str, String)> {
        self.named().into_iter().map(|(name, value)| (name, value.to_string()))
    }

    /// The value of the result with this name, in decimal.
    pub fn get(&self, name: &str) -> Option<String> {
        self.named().into_iter().find(|pair| pair.0 == name).map(|pair| pair.1.to_string())
    }

    fn named(&self) -> Vec<(&str, &Value)> {
        match &self.outputs {
            Outputs::Named(names) if names.len() == 1 => vec![(&names[0], &self.value)],
            Outputs::Named(names) => {
                names.iter().map(String::as_str).zip(self.value.components()).collect()
            }
            Outputs::Unnamed => vec![("result", &self.value)],
        }
    }
}

impl fmt::Display for Results {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.outputs {
            Outputs::Named(_) => {
                self.iter().try_for_each(|(name, value)| writeln!(formatter, "{name} = {value}"))
            }
            Outputs::Unnamed => writeln!(formatter, "{}", self.value),
        }
    }
}
