//! The state of printing one copy of the program, and its types.

use std::collections::BTreeSet;

use loopc_systemt::{Name, Type};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashSet;

use super::aliases::{Aliases, sides};
use super::layout::Layout;
use super::setting::{Numbers, Setting, identifier};
use crate::printing::pieces::Wanted;

/// The runtime's pieces that give `new` to procedures with so many parameters.
const ARITIES: [&str; 9] = [
    "arity_0", "arity_1", "arity_2", "arity_3", "arity_4", "arity_5", "arity_6", "arity_7",
    "arity_8",
];

pub struct Printer<'a> {
    pub setting: &'a Setting<'a>,
    pub numbers: Numbers,
    pub wanted: &'a mut Wanted,
    pub layout: Layout,
    /// What the copy takes from the runtime.
    pub imports: BTreeSet<&'static str>,
    /// The name and definition of each alias that the copy uses, inner types first.
    pub definitions: Vec<(Ident, TokenStream)>,
    aliases: &'a mut Aliases,
    defined: FxHashSet<Type>,
}

impl<'a> Printer<'a> {
    pub fn new(
        setting: &'a Setting<'a>,
        numbers: Numbers,
        wanted: &'a mut Wanted,
        aliases: &'a mut Aliases,
    ) -> Self {
        Printer {
            setting,
            numbers,
            wanted,
            layout: Layout::default(),
            imports: BTreeSet::new(),
            definitions: Vec::new(),
            aliases,
            defined: FxHashSet::default(),
        }
    }

    /// The piece that defines an item has the item's name.
    pub fn import(&mut self, item: &'static str) -> Ident {
        self.imports.insert(item);
        self.wanted.insert(item);
        identifier(item)
    }

    pub fn number_type(&mut self) -> Ident {
        self.import(self.setting.number_type(self.numbers))
    }

    pub fn new_cell(&mut self, content: TokenStream) -> TokenStream {
        let cell = self.import("Cell");
        let cell = quote!(#cell::new(#content));
        if self.setting.borrows { quote!(&#cell) } else { quote!(Rc::new(#cell)) }
    }

    pub fn type_of(&self, name: Name) -> &'a Type {
        self.setting.program.names.type_of(name)
    }

    pub fn is_copy(&self, name: Name) -> bool {
        match self.type_of(name) {
            Type::Int => self.numbers == Numbers::Word,
            _ => self.setting.borrows,
        }
    }

    pub fn rust_type(&mut self, value_type: &Type) -> TokenStream {
        match value_type {
            Type::Int => self.number_type().into_token_stream(),
            Type::Cell => {
                let (cell, number) = (self.import("Cell"), self.number_type());
                if self.setting.borrows {
                    quote!(&#cell<#number>)
                } else {
                    quote!(Rc<#cell<#number>>)
                }
            }
            Type::Tuple(components) => tuple(self.rust_types(components)),
            Type::Function(..) => self.alias(value_type).into_token_stream(),
        }
    }

    pub fn rust_types(&mut self, types: &[Type]) -> Vec<TokenStream> {
        types.iter().map(|part| self.rust_type(part)).collect()
    }

    /// `Fn(A, B) -> R`
    pub fn closure_trait(&mut self, procedure: &Type) -> TokenStream {
        let (parameters, results) = sides(procedure);
        let (parameters, results) = (self.rust_types(parameters), self.rust_types(results));
        let arrow = arrow(results);
        quote!(Fn(#(#parameters),*) #arrow)
    }

    pub fn alias(&mut self, procedure: &Type) -> Ident {
        let name = identifier(self.aliases.name(procedure));
        if self.defined.insert(procedure.clone()) {
            let closure = self.closure_trait(procedure);
            let definition = if self.setting.borrows {
                quote!(type #name<'a> = &'a dyn #closure;)
            } else {
                let wrapper = self.import("Procedure");
                quote!(type #name = #wrapper<dyn #closure>;)
            };
            self.definitions.push((name.clone(), definition));
        }
        name
    }

    /// The procedure that calls a Rust closure.
    pub fn construct(&mut self, procedure: &Type, closure: TokenStream) -> TokenStream {
        if self.setting.borrows {
            return quote!(&#closure);
        }
        let alias = self.alias(procedure);
        match ARITIES.get(sides(procedure).0.len()) {
            Some(piece) => {
                self.wanted.insert(piece);
                quote!(#alias::new(#closure))
            }
            None => quote!(#alias::from_rc(::std::rc::Rc::new(#closure))),
        }
    }
}

/// A one-element tuple is its element.
pub fn tuple(components: Vec<impl ToTokens>) -> TokenStream {
    match &components[..] {
        [only] => only.to_token_stream(),
        _ => quote!((#(#components),*)),
    }
}

/// `-> R`, or nothing if there are no results.
pub fn arrow(results: Vec<TokenStream>) -> Option<TokenStream> {
    let results = (!results.is_empty()).then(|| tuple(results))?;
    Some(quote!(-> #results))
}
