//! The code that both macros expand to.

use loopc::{Error, Program};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

/// The program as a private module, where the caller's names cannot reach it.
pub struct Expansion {
    name: Ident,
    module: TokenStream,
    /// The name of each function inside the module, and the name that the caller knows it by.
    functions: Vec<(Ident, Ident)>,
}

impl Expansion {
    /// A procedure called `main` is exported as `main_name`, unless another has that name.
    pub fn of(program: &Program, home: &TokenTree, main_name: &str) -> Result<Expansion, Error> {
        let embedding = program.embed()?;
        let is_free = embedding.functions.iter().all(|(written, _)| written != main_name);
        let functions: Vec<(Ident, Ident)> = (embedding.functions.iter())
            .map(|(written, generated)| {
                let generated = format_ident!("{generated}");
                let written = if written == "main" && is_free { main_name } else { written };
                (generated.clone(), as_identifier(written).unwrap_or(generated))
            })
            .collect();
        // Two expansions in one scope cannot share a function's name, so this is unique too.
        let name = format_ident!("__loopw_{}", functions[0].1);
        let runtime = if embedding.is_signed { quote!(signed) } else { quote!(natural) };
        let items: TokenStream = embedding.items.parse().expect("the back end writes valid Rust");
        let module = quote! {
            #[allow(non_snake_case)]
            mod #name {
                use #home::__private::#runtime as runtime;
                #items
            }
        };
        Ok(Expansion { name, module, functions })
    }

    pub fn into_items(self) -> TokenStream {
        let Expansion { name, module, functions } = self;
        let (inside, outside): (Vec<_>, Vec<_>) = functions.into_iter().unzip();
        quote! {
            #module
            #[allow(unused_imports)]
            pub use #name::{#(#inside as #outside),*};
        }
    }

    /// The entry as a value.
    pub fn into_expression(self) -> TokenStream {
        let Expansion { name, module, functions } = self;
        let (entry, _) = functions.last().expect("a program has an entry");
        quote!({ #module #name::#entry })
    }
}

/// The name as written, or as a raw identifier if it is a keyword.
fn as_identifier(name: &str) -> Option<Ident> {
    let parse = |text: &str| syn::parse_str::<Ident>(text).ok();
    let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let can_be_raw = !matches!(name, "_" | "self" | "Self" | "super" | "crate");
    (is_plain && can_be_raw).then(|| parse(name).or_else(|| parse(&format!("r#{name}"))))?
}

/// rustc underlines from the macro's name to its braces, so these get the first and last span.
pub fn error(message: &str, (first, last): (Span, Span)) -> TokenStream {
    let mut tokens = quote_spanned!(first=> ::core::compile_error!);
    tokens.extend(quote_spanned!(last=> { #message }));
    tokens
}

/// Without the word that rustc puts in front of it.
pub fn message_of(error: &Error) -> String {
    let message = error.to_string();
    message.strip_prefix("error: ").unwrap_or(&message).to_owned()
}
