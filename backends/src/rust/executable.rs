//! The `main` of an executable.

use loopc_systemt::{Domain, Outputs, Type};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::entry::Entry;
use super::layout;
use super::printer::tuple;
use super::setting::{Numbers, Setting, identifier};
use crate::printing::pieces::Wanted;

pub fn main(setting: &Setting<'_>, copies: &[Numbers], wanted: &Wanted) -> String {
    let export = setting.program.entry();
    let entry = Entry::new(setting, export);
    let number = identifier(setting.number_type(copies[copies.len() - 1]));
    let (signature, inputs) = (signature(setting), &entry.inputs);

    let results = entry.results.iter().zip(entry.result_types);
    let results: Vec<Option<&Ident>> =
        results.map(|(name, of)| (*of == Type::Int).then_some(name)).collect();
    let call = entry.call(copies);
    let run = if results.iter().all(Option::is_none) {
        quote!(#call;)
    } else {
        let places = results.iter().map(|name| name.map_or(quote!(_), Ident::to_token_stream));
        let pattern = tuple(places.collect());
        quote!(let #pattern = #call;)
    };

    let (result_type, mut results) = (&export.signature.result_type, results.into_iter());
    let printing = match &export.signature.outputs {
        Outputs::Named(names) => {
            let types = match names.len() {
                1 => std::slice::from_ref(result_type),
                _ => result_type.components(),
            };
            let values = types.iter().map(|value_type| shown(value_type, &mut results));
            quote!(runtime::print_results(&[#((#names, &#values)),*]);)
        }
        Outputs::Unnamed => {
            let value = shown(result_type, &mut results);
            quote!(runtime::print_result(&#value);)
        }
    };

    let mut work = quote!(#run #printing);
    if wanted.contains("check_stack") {
        work = quote!(runtime::with_large_stack(|| { #work }););
    }
    layout::print(quote! {
        fn main() {
            let signature = #signature;
            let [#(#inputs),*] = signature.read_inputs().map(runtime::#number::literal);
            #work
        }
    })
}

fn signature(setting: &Setting<'_>) -> TokenStream {
    let signature = &setting.program.entry().signature;
    let inputs = signature.inputs.iter().map(|input| {
        let name = &input.name;
        match input.position.map(Literal::usize_unsuffixed) {
            Some(position) => quote!((#name, Some(#position))),
            None => quote!((#name, None)),
        }
    });
    let (name, default_to_zero) = (&signature.name, signature.inputs_default_to_zero);
    let is_signed = setting.program.domain == Domain::Signed;
    quote!(runtime::Signature {
        name: #name,
        inputs: [#(#inputs),*],
        inputs_default_to_zero: #default_to_zero,
        is_signed: #is_signed,
    })
}

/// What prints a result. `parts` has an item for each flat value, and `None` for a procedure.
fn shown<'a>(
    value_type: &Type,
    parts: &mut impl Iterator<Item = Option<&'a Ident>>,
) -> TokenStream {
    let template = template(value_type, parts);
    match template.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        Some(variable) => identifier(variable).into_token_stream(),
        None if template.contains('{') => quote!(format!(#template)),
        None => quote!(#template),
    }
}

fn template<'a>(value_type: &Type, parts: &mut impl Iterator<Item = Option<&'a Ident>>) -> String {
    match value_type {
        Type::Tuple(components) => {
            let components: Vec<_> = components.iter().map(|of| template(of, parts)).collect();
            format!("({})", components.join(", "))
        }
        _ => parts.next().flatten().map_or("<proc>".into(), |name| format!("{{{name}}}")),
    }
}
