//! From tokens to text.
//!
//! A syntax tree takes many times the memory of its text, so a long run of statements is printed
//! in chunks as it is made. A placeholder stands for each chunk until what is around it is printed.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// No generated name starts with two underscores.
const PLACEHOLDER: &str = "__chunk_";

#[derive(Default)]
pub struct Layout {
    chunks: Vec<String>,
}

impl Layout {
    pub fn item(&mut self, item: TokenStream) -> String {
        let printed = print(item);
        if !printed.contains(PLACEHOLDER) {
            return printed;
        }
        let mut text = String::new();
        for line in printed.split_inclusive('\n') {
            let number = line.trim().strip_prefix(PLACEHOLDER);
            match number.and_then(|rest| rest.strip_suffix(';')?.parse::<usize>().ok()) {
                Some(number) => {
                    let margin = &line[..line.len() - line.trim_start().len()];
                    for line in std::mem::take(&mut self.chunks[number]).lines() {
                        text.extend([margin, line.strip_prefix("    ").unwrap_or(line), "\n"]);
                    }
                }
                None => text.push_str(line),
            }
        }
        text
    }

    /// Prints statements, and returns the statement that stands for them.
    pub fn set_aside(&mut self, statements: TokenStream) -> TokenStream {
        let function = self.item(quote!(fn chunk() { #statements }));
        let body = function.split_once('\n').and_then(|(_, rest)| rest.strip_suffix("}\n"));
        let placeholder = format_ident!("{PLACEHOLDER}{}", self.chunks.len());
        self.chunks.push(body.unwrap_or_default().to_owned());
        quote!(#placeholder;)
    }
}

pub fn print(items: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(items).expect("the back end writes valid Rust"))
}

/// `mod name { … }`, with a blank line between the items.
pub fn module(name: &str, items: &[String]) -> String {
    let mut text = format!("mod {name} {{");
    for item in items {
        text.push('\n');
        for line in item.lines() {
            text.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
        }
    }
    text + "}\n"
}

/// The user's text as one line of a comment. rustc refuses controls that reorder text.
pub fn comment_line(text: &str) -> String {
    let is_unsafe = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace('\t', "    ").replace(is_unsafe, "\u{fffd}")
}
