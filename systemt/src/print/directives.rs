//! The `#` lines that keep a signature, which a term alone does not say.

use crate::{Outputs, Signature};

/// `implied_name` is the name that a reader would give the export without being told.
pub(super) fn lines(signature: &Signature, implied_name: &str) -> String {
    let is_line_break = |character| matches!(character, '\n' | '\r');
    let mut text: String = (signature.documentation.split_terminator(is_line_break))
        .map(|line| format!("/// {line}").trim_end().to_owned() + "\n")
        .collect();
    let mut directive = |word: &str, arguments: Vec<String>| {
        text += &[vec![format!("#{word}")], arguments].concat().join(" ");
        text.push('\n');
    };
    if signature.name != implied_name {
        directive("name", vec![signature.name.replace(char::is_whitespace, "_")]);
    }
    let inputs = &signature.inputs;
    directive("inputs", inputs.iter().map(|input| input.name.clone()).collect());
    if inputs.iter().enumerate().any(|(index, input)| input.position != Some(index)) {
        let positions = inputs
            .iter()
            .filter_map(|input| Some(format!("{}={}", input.name, input.position? as u128 + 1)));
        directive("positions", positions.collect());
    }
    if signature.inputs_default_to_zero {
        directive("default", vec!["0".into()]);
    }
    if let Outputs::Named(outputs) = &signature.outputs {
        directive("outputs", outputs.clone());
    }
    text
}
