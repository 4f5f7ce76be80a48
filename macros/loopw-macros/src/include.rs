//! `include_loopw!`: a program in a file, in any language.

use std::path::{self, Path, PathBuf};
use std::{env, fs};

use loopc::{Language, Options, Source};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{LitInt, LitStr, Token, parenthesized};

use crate::expansion::{Expansion, message_of};

pub fn expand(home: &TokenTree, tokens: TokenStream) -> TokenStream {
    syn::parse2(tokens)
        .and_then(|arguments| include(home, arguments))
        .unwrap_or_else(syn::Error::into_compile_error)
}

struct Arguments {
    path: LitStr,
    options: Options,
}

fn include(home: &TokenTree, Arguments { path, options }: Arguments) -> syn::Result<TokenStream> {
    let at_path = |message: String| syn::Error::new(path.span(), message);
    let file = folder_of(&path).join(path.value());
    let (bytes, absolute) =
        fs::read(&file)
            .and_then(|bytes| Ok((bytes, path::absolute(&file)?)))
            .map_err(|error| at_path(format!("cannot read {}: {error}", file.display())))?;
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().replace(['-', ' ', '.'], "_");
    let items = loopc::check(&Source::from_bytes(&path.value(), &bytes), &options)
        .and_then(|program| Expansion::of(&program, home, &stem))
        .map_err(|error| at_path(message_of(&error)))?
        .into_items();
    let absolute = absolute.to_string_lossy();
    // Cargo rebuilds for the files that rustc itself has read.
    Ok(quote! {
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#absolute);
        #items
    })
}

/// That of the file where the path is written. An editor may not tell, and then `src` is a guess.
fn folder_of(path: &LitStr) -> PathBuf {
    let file = path.span().unwrap().local_file();
    file.as_deref().and_then(Path::parent).map(Path::to_owned).unwrap_or_else(|| {
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src")
    })
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Arguments> {
        let (path, mut options) = (input.parse()?, Options::new());
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                options = option(input, options)?;
            }
        }
        Ok(Arguments { path, options })
    }
}

fn option(input: ParseStream<'_>, options: Options) -> syn::Result<Options> {
    let name = Ident::parse_any(input)?;
    Ok(match name.to_string().as_str() {
        "signed" => options.signed(true),
        "strict" => options.strict(true),
        "in" => options.inputs(list(input, word)?),
        "out" => options.outputs(list(input, word)?),
        "fuel" => list(input, |it| it.parse::<LitInt>()?.base10_parse())?
            .into_iter()
            .fold(options, Options::fuel),
        "lang" => list(input, language)?.into_iter().fold(options, Options::language),
        "set" => (list(input, setting)?.iter())
            .fold(options, |options, (name, value)| options.set(name, value)),
        _ => {
            let known = "`in(…)`, `out(…)`, `set(…)`, `fuel(…)`, `lang(…)`, `signed` and `strict`";
            return Err(syn::Error::new(name.span(), format!("the options are {known}")));
        }
    })
}

/// `(item, …)`
fn list<T>(
    input: ParseStream<'_>,
    item: fn(ParseStream<'_>) -> syn::Result<T>,
) -> syn::Result<Vec<T>> {
    let inside;
    parenthesized!(inside in input);
    Ok(inside.parse_terminated(item, Token![,])?.into_iter().collect())
}

fn word(input: ParseStream<'_>) -> syn::Result<String> {
    Ok(Ident::parse_any(input)?.unraw().to_string())
}

fn language(input: ParseStream<'_>) -> syn::Result<Language> {
    let span = input.span();
    Language::from_name(&word(input)?).ok_or_else(|| {
        let names: Vec<_> = Language::ALL.iter().map(|language| language.name()).collect();
        syn::Error::new(span, format!("the languages are {}", names.join(", ")))
    })
}

/// `name = N`
fn setting(input: ParseStream<'_>) -> syn::Result<(String, String)> {
    let name = word(input)?;
    input.parse::<Token![=]>()?;
    Ok((name, input.parse::<LitInt>()?.base10_digits().to_owned()))
}
