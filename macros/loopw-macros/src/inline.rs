//! `loopw!`: a LOOP^ω program written among Rust's tokens.

use loopc_frontend::{Error, Reading};
use loopc_syntax::{Diagnostic, Language, Source};
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

use crate::compile::compile;
use crate::expansion::Expansion;
use crate::tokens::{self, in_braces};
use crate::transcript::Transcript;

pub fn expand(home: &TokenTree, tokens: TokenStream) -> TokenStream {
    let is_expression = has_anonymous_procedure(tokens.clone());
    let transcript = Transcript::of(tokens);
    let source = Source::new("loopw!", &transcript.text);
    let reading = Reading { language: Some(Language::LoopOmega), ..Reading::default() };
    match (compile(&source, &reading), is_expression) {
        (Ok(embedding), true) => Expansion::of(&embedding, home, "main").into_expression(),
        (Ok(embedding), false) => Expansion::of(&embedding, home, "main").into_items(),
        (Err(error), true) => in_braces([errors(&error, &transcript)]),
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
                if word.to_string() == "proc" && group.delimiter() == Delimiter::Parenthesis && !is_named)
    })
}

fn errors(error: &Error, transcript: &Transcript) -> TokenStream {
    if error.diagnostics().is_empty() {
        let whole = Span::call_site();
        return tokens::error(error.message(), (whole, whole));
    }
    let report = |it: &Diagnostic| tokens::error(&message(it), transcript.spans(it.range()));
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
