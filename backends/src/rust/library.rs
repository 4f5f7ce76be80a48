//! The public functions of a library or of a macro's expansion.

use loopc_systemt::{Export, Type};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::aliases::sides;
use super::entry::Entry;
use super::printer::{Printer, arrow, tuple};
use super::setting::{Host, Numbers, Setting, identifier};
use super::{copy, layout, lints};
use crate::prepare::Node;

/// `printer` is that of the last copy, whose types the function uses.
pub fn function(printer: &mut Printer<'_>, export: &Export, copies: &[Numbers]) -> String {
    let entry = Entry::new(printer.setting, export);
    let Entry { function, inputs, input_types, result_types, .. } = &entry;
    let (mut parameters, mut body) = (Vec::new(), TokenStream::new());
    for (input, input_type) in inputs.iter().zip(*input_types) {
        let (bound, conversion) = parameter(printer, input, input_type);
        parameters.push(quote!(#input: impl #bound));
        body.extend(quote!(let #input = #conversion;));
    }
    let call = entry.call(copies);
    body.extend(if !entry.is_first_order() {
        unwrap_results(&entry, call)
    } else if printer.setting.host == Host::Library && can_nest_deeply(printer, export) {
        quote!(runtime::with_large_stack(|| #call))
    } else {
        call
    });

    let results = result_types.iter().map(|result| match result {
        Type::Function(..) => {
            let closure = printer.closure_trait(result);
            quote!(impl #closure + Clone + 'static)
        }
        _ => printer.rust_type(result),
    });
    let results = arrow(results.collect());
    let comment = if has_comment(export) { lints::COMMENT } else { &[] };
    // The host need not call every function.
    let allowed = lints::allow(&[&["dead_code"], lints::SIGNATURE, comment]);
    let item = layout::print(quote!(pub fn #function(#(#parameters),*) #results { #body }));
    documentation(export) + &allowed + &item
}

/// Only such a function is worth a thread of its own.
fn can_nest_deeply(printer: &Printer<'_>, export: &Export) -> bool {
    let program = printer.setting.program;
    let reached = copy::reachable(program, &[export.function].into_iter().collect());
    let mut is_guarded = false;
    for function in program.functions.iter().filter(|function| reached.contains(&function.name)) {
        Node::Routine(&function.routine).walk(&mut |node| {
            is_guarded |= matches!(node, Node::Routine(routine) if routine.needs_stack_guard);
        });
    }
    is_guarded
}

/// What an argument must implement, and how it becomes what the program takes.
fn parameter(printer: &mut Printer<'_>, input: &Ident, of: &Type) -> (TokenStream, TokenStream) {
    if *of != Type::Int {
        let closure = printer.closure_trait(of);
        return (quote!(#closure + 'static), printer.construct(of, quote!(#input)));
    }
    let number = printer.number_type();
    match printer.numbers {
        Numbers::Word => (quote!(Into<#number>), quote!(#input.into())),
        Numbers::Exact => {
            let bound = format_ident!("Into{number}");
            (quote!(#bound), quote!(#input.into_number()))
        }
    }
}

/// Turns each procedure among the results into a plain closure.
fn unwrap_results(entry: &Entry<'_>, call: TokenStream) -> TokenStream {
    if entry.result_types.iter().all(|result| *result == Type::Int) {
        return call;
    }
    let values = entry.results.iter().zip(entry.result_types).map(|(name, result)| match result {
        Type::Function(..) => {
            let arguments = (1..=sides(result).0.len()).map(|at| format_ident!("{name}_{at}"));
            let arguments: Vec<Ident> = arguments.collect();
            quote!(move |#(#arguments),*| #name(#(#arguments),*))
        }
        _ => quote!(#name),
    });
    let (pattern, values) = (tuple(entry.results.clone()), tuple(values.collect()));
    quote!(let #pattern = #call; #values)
}

fn has_comment(export: &Export) -> bool {
    !export.signature.documentation.trim().is_empty()
}

fn documentation(export: &Export) -> String {
    let signature = &export.signature;
    if !has_comment(export) {
        return format!("/// The procedure `{}`.\n", layout::comment_line(&signature.name));
    }
    let lines = signature.documentation.lines().map(layout::comment_line);
    lines.map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect()
}

/// Brings into scope the types that the functions mention and that a host may need.
pub fn imports(
    setting: &Setting<'_>,
    last: Numbers,
    aliases: &[Ident],
    is_guarded: bool,
) -> String {
    let number = setting.number_type(last);
    let mut items = vec![number.to_owned()];
    if last == Numbers::Exact {
        items.extend(["ConversionError".into(), format!("Into{number}")]);
    }
    items.extend((!aliases.is_empty()).then(|| "Procedure".into()));
    items.extend(is_guarded.then(|| "with_large_stack".into()));
    items.sort();
    let items = items.iter().map(|item| identifier(item));
    let visibility = (setting.host == Host::Library).then(|| quote!(pub));
    let module = identifier(last.module());
    let aliases = (!aliases.is_empty())
        .then(|| quote!(#[allow(unused_imports)] #visibility use self::#module::{#(#aliases),*};));
    layout::print(quote! {
        #aliases
        #[allow(unused_imports)]
        #visibility use self::runtime::{#(#items),*};
    })
}
