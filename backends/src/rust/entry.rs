//! Calling an export from outside its module: what `main` and a library's functions share.

use loopc_systemt::{Export, Outputs, Type};

use super::aliases::sides;
use super::setting::{Numbers, Setting, is_reserved};
use super::syntax::{braced, continued, declaration, listed, optional_braces, tuple};
use crate::prepare::{Case, Scope};
use crate::printing::layout::{Doc, text};

pub struct Entry<'a> {
    setting: &'a Setting,
    pub function: &'a str,
    pub inputs: Vec<String>,
    pub results: Vec<String>,
    pub input_types: &'a [Type],
    pub result_types: &'a [Type],
    pub is_first_order: bool,
}

impl<'a> Entry<'a> {
    pub fn new(setting: &'a Setting, export: &Export) -> Entry<'a> {
        let (input_types, result_types) = sides(setting.program.names.type_of(export.function));
        let input_names = export.signature.inputs.iter().map(|input| input.name.as_str());
        let result_names = match &export.signature.outputs {
            Outputs::Named(names) => names.iter().map(String::as_str).collect(),
            Outputs::Unnamed => Vec::new(),
        };
        Entry {
            setting,
            function: &setting.identifiers[export.function],
            inputs: identifiers(input_names.collect(), "input", input_types.len()),
            results: identifiers(result_names, "result", result_types.len()),
            input_types,
            result_types,
            is_first_order: setting.program.is_first_order(export),
        }
    }

    /// The call, given a variable for each input. A generic program tries words first.
    pub fn call(&self) -> Doc {
        let (inputs, results) = (variables(&self.inputs), variables(&self.results));
        let call = |function: Doc| function.append(listed("(", inputs.clone(), ")"));
        let last = self.function_on(self.setting.outer_number());
        if self.setting.numbers != Numbers::Generic || !self.is_first_order {
            return call(last);
        }
        let on_words = call(self.function_on("Word"));
        let widened = match results.len() {
            0 => optional_braces(on_words),
            1 => optional_braces(on_words.append(".into()")),
            _ => {
                let widened = results.iter().map(|result| result.clone().append(".into()"));
                braced(vec![
                    declaration(tuple(results.clone()), on_words),
                    tuple(widened.collect()),
                ])
            }
        };
        let lent = inputs.iter().map(|input| text("&").append(input.clone())).collect();
        let words = text(", |").append(listed("[", inputs.clone(), "]")).append("| ");
        let attempt = text("runtime::try_words(").append(listed("[", lent, "]"));
        let attempt = attempt.append(words).append(widened).append(")");
        let exact = match inputs.is_empty() {
            _ if self.setting.prints => {
                text("|| ").append(braced(vec![text("runtime::start_again();"), call(last)]))
            }
            true => last,
            false => text("|| ").append(call(last)),
        };
        continued(attempt, Doc::line_(), text(".unwrap_or_else(").append(exact).append(")"))
    }

    fn function_on(&self, numbers: &str) -> Doc {
        let path = format!("{}::{}", self.setting.module, self.function);
        let is_told = self.input_types.contains(&Type::Int);
        text(match self.setting.numbers {
            Numbers::Generic if !is_told => {
                format!("{path}::<runtime::{numbers}>")
            }
            _ => path,
        })
    }
}

pub fn variables(names: &[String]) -> Vec<Doc> {
    names.iter().cloned().map(text).collect()
}

/// A tuple among the spellings has become several values, and then they are numbered instead.
fn identifiers(mut spellings: Vec<&str>, fallback: &'static str, count: usize) -> Vec<String> {
    if spellings.len() != count {
        spellings = vec![fallback; count];
    }
    let mut scope = Scope::new(is_reserved, Case::Snake);
    spellings.into_iter().map(|spelling| scope.claim(spelling)).collect()
}
