//! Making tokens, and taking them apart.

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

pub fn code(text: &str) -> TokenStream {
    text.parse().expect("the macro and the back end write valid Rust")
}

pub fn in_braces(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    TokenTree::from(Group::new(Delimiter::Brace, parts.into_iter().collect())).into()
}

/// rustc underlines from the macro's name to its braces, so these get the first and last span.
pub fn error(message: &str, (first, last): (Span, Span)) -> TokenStream {
    let at = |span, tokens: TokenStream| {
        tokens.into_iter().map(move |mut token| {
            token.set_span(span);
            token
        })
    };
    let message = at(last, TokenTree::from(Literal::string(message)).into()).collect();
    at(first, code("::core::compile_error!")).chain(at(last, in_braces([message]))).collect()
}

/// Without the invisible brackets that another macro puts around its fragments.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            flattened(group.stream())
        }
        token => vec![token],
    };
    tokens.into_iter().flat_map(open).collect()
}
