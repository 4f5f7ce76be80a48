//! The procedural macros behind the crate `loopw`, which is the one to depend on.
//!
//! Each is given the path of that crate as its first token. Every user of `loopw` builds what this
//! crate depends on, so it does without `syn` and `quote`.

mod arguments;
mod compile;
mod expansion;
mod include;
mod inline;
mod literal;
mod tokens;
mod transcript;

use proc_macro::{TokenStream, TokenTree};

#[proc_macro]
pub fn inline(input: TokenStream) -> TokenStream {
    expand(input, inline::expand)
}

#[proc_macro]
pub fn include(input: TokenStream) -> TokenStream {
    expand(input, include::expand)
}

fn expand(input: TokenStream, by: fn(&TokenTree, TokenStream) -> TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let home = tokens.next().expect("`loopw` passes its own path");
    by(&home, tokens.collect())
}
