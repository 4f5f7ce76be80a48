//! Calling an export from outside the copies: what `main` and a library's functions share.

use loopc_systemt::{Export, Outputs, Type};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::aliases::sides;
use super::printer::tuple;
use super::setting::{Numbers, Setting, identifier, is_reserved};
use crate::prepare::{Case, Scope};

pub struct Entry<'a> {
    pub function: Ident,
    pub inputs: Vec<Ident>,
    pub results: Vec<Ident>,
    pub input_types: &'a [Type],
    pub result_types: &'a [Type],
}

impl<'a> Entry<'a> {
    pub fn new(setting: &Setting<'a>, export: &Export) -> Entry<'a> {
        let (input_types, result_types) = sides(setting.program.names.type_of(export.function));
        let input_names = export.signature.inputs.iter().map(|input| input.name.as_str());
        let result_names = match &export.signature.outputs {
            Outputs::Named(names) => &names[..],
            Outputs::Unnamed => &[],
        };
        Entry {
            function: setting.identifier(export.function),
            inputs: identifiers(input_names.collect(), "input", input_types.len()),
            results: identifiers(
                result_names.iter().map(String::as_str).collect(),
                "result",
                result_types.len(),
            ),
            input_types,
            result_types,
        }
    }

    /// Whether it takes and gives only numbers. Procedures belong to one copy.
    pub fn is_first_order(&self) -> bool {
        self.input_types.iter().chain(self.result_types).all(|part| *part == Type::Int)
    }

    /// The call, given a variable for each input. With two copies, words are tried first.
    pub fn call(&self, copies: &[Numbers]) -> TokenStream {
        let Entry { function, inputs, results, .. } = self;
        let call = |copy: &Numbers| {
            let module = identifier(copy.module());
            quote!(#module::#function(#(#inputs),*))
        };
        let last = call(copies.last().expect("there is a copy"));
        if copies.len() == 1 || !self.is_first_order() {
            return last;
        }
        let on_words = call(&Numbers::Word);
        let widened = match results.len() {
            0 => on_words,
            1 => quote!(#on_words.into()),
            _ => {
                let pattern = tuple(results.clone());
                quote!({ let #pattern = #on_words; (#(#results.into()),*) })
            }
        };
        let fallback = if inputs.is_empty() { quote!(exact::#function) } else { quote!(|| #last) };
        quote!(runtime::try_words([#(&#inputs),*], |[#(#inputs),*]| #widened).unwrap_or_else(#fallback))
    }
}

/// A tuple among the spellings has become several values, and then they are numbered instead.
fn identifiers(mut spellings: Vec<&str>, fallback: &'static str, count: usize) -> Vec<Ident> {
    if spellings.len() != count {
        spellings = vec![fallback; count];
    }
    let mut scope = Scope::new(is_reserved, Case::Snake);
    spellings.into_iter().map(|text| identifier(&scope.claim(text))).collect()
}
