//! `include_loopw!`: a program in a file, in any language.

use std::path::{self, Path, PathBuf};
use std::{env, fs};

use loopc_frontend::Error;
use loopc_syntax::{Source, render_plain};
use proc_macro::{Literal, Span, TokenStream, TokenTree};

use crate::arguments::{Arguments, Mistake};
use crate::compile::compile;
use crate::expansion::Expansion;
use crate::tokens::{self, code};

pub fn expand(home: &TokenTree, tokens: TokenStream) -> TokenStream {
    Arguments::parse(tokens)
        .and_then(|arguments| include(home, arguments))
        .unwrap_or_else(|Mistake { message, span }| tokens::error(&message, (span, span)))
}

fn include(home: &TokenTree, arguments: Arguments) -> Result<TokenStream, Mistake> {
    let Arguments { path, path_span, reading } = arguments;
    let at_path = |message| Mistake { message, span: path_span };
    let file = folder_of(path_span).join(&path);
    let (bytes, absolute) =
        fs::read(&file)
            .and_then(|bytes| Ok((bytes, path::absolute(&file)?)))
            .map_err(|error| at_path(format!("cannot read {}: {error}", file.display())))?;
    let stem = file.file_stem().unwrap_or_default().to_string_lossy().replace(['-', ' ', '.'], "_");
    let source = Source::from_bytes(&path, &bytes);
    let embedding =
        compile(&source, &reading).map_err(|error| at_path(message(&error, &source)))?;
    let absolute = Literal::string(&absolute.to_string_lossy());
    // Cargo rebuilds for the files that rustc itself has read.
    let watch = format!("const _: &[::core::primitive::u8] = ::core::include_bytes!({absolute});");
    Ok([code(&watch), Expansion::of(&embedding, home, &stem).into_items()].into_iter().collect())
}

/// That of the file where the path is written. An editor may not tell, and then `src` is a guess.
fn folder_of(path: Span) -> PathBuf {
    path.local_file().as_deref().and_then(Path::parent).map(Path::to_owned).unwrap_or_else(|| {
        PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src")
    })
}

/// Without the word that rustc puts in front of it.
fn message(error: &Error, source: &Source) -> String {
    match render_plain(source, error.diagnostics()).strip_prefix("error: ") {
        Some(located) => located.trim_end().to_owned(),
        None => error.message().to_owned(),
    }
}
