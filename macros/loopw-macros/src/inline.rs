//! `loopw!`: a LOOP^ω program written among Rust's tokens.

use loopc::{Diagnostic, Error, Language, Options, Source};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use crate::expansion::{self, Expansion};
use crate::transcript::Transcript;

pub fn expand(home: &TokenTree, tokens: TokenStream) -> TokenStream {
    let is_expression = has_anonymous_procedure(tokens.clone());
    let transcript = Transcript::of(tokens);
    let source = Source::new("loopw!", &transcript.text);
    let expansion = loopc::check(&source, &Options::new().language(Language::LoopOmega))
        .and_then(|program| Expansion::of(&program, home, "main"));
    match (expansion, is_expression) {
        (Ok(expansion), true) => expansion.into_expression(),
        (Ok(expansion), false) => expansion.into_items(),
        (Err(error), true) => {
            let errors = errors(&error, &transcript);
            quote!({ #errors })
        }
        (Err(error), false) => errors(&error, &transcript),
    }
}

/// Told from the tokens, so that even a program with errors expands to what its place needs.
fn has_anonymous_procedure(tokens: TokenStream) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    (1..tokens.len()).any(|position| {
        let is_named = position >= 2
            && matches!(&tokens[position - 2], TokenTree::Punct(sign) if sign.as_char() == '=');
        matches!(&tokens[position - 1..=position],
            [TokenTree::Ident(word), TokenTree::Group(group)]
                if word == "proc" && group.delimiter() == Delimiter::Parenthesis && !is_named)
    })
}

fn errors(error: &Error, transcript: &Transcript) -> TokenStream {
    if error.diagnostics().is_empty() {
        let whole = Span::call_site();
        return expansion::error(&expansion::message_of(error), (whole, whole));
    }
    let report = |it: &Diagnostic| expansion::error(&message(it), transcript.spans(it.range()));
    error.diagnostics().iter().map(report).collect()
}

fn message(diagnostic: &Diagnostic) -> String {
    let mut message = diagnostic.title().to_owned();
    if !diagnostic.label().is_empty() {
        message.extend(["\nnote: ", diagnostic.label()]);
    }
    message.extend(diagnostic.hint().into_iter().flat_map(|hint| ["\nhint: ", hint]));
    message
}
