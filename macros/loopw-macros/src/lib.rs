//! The procedural macros behind the crate `loopw`, which is the one to depend on.
//!
//! Each is given the path of that crate as its first token.

mod expansion;
mod include;
mod inline;
mod transcript;

use proc_macro2::{TokenStream, TokenTree};

#[proc_macro]
pub fn inline(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input, inline::expand)
}

#[proc_macro]
pub fn include(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input, include::expand)
}

fn expand(
    input: proc_macro::TokenStream,
    by: fn(&TokenTree, TokenStream) -> TokenStream,
) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let home = tokens.next().expect("`loopw` passes its own path");
    by(&home, tokens.collect()).into()
}
