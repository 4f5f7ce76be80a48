//! Types, and the aliases and imports that they need.

use loopc_memory::FxHashMap;
use loopc_systemt::{Domain, Type};

use super::layout::{arrow, listed};
use crate::printing::layout::{Doc, render, text};
use crate::request::Integers;

/// A wider tuple has an alias.
const WIDEST_TUPLE: usize = 3;
/// An alias is called after its type, as `IntToInt` is, if that takes no more letters.
const LONGEST_ALIAS: usize = 24;

pub struct Types {
    pub is_signed: bool,
    pub is_word: bool,
    aliases: FxHashMap<Type, String>,
    definitions: Vec<String>,
    has_numbers: bool,
    has_pointers: bool,
}

impl Types {
    pub fn new(domain: Domain, integers: Integers) -> Self {
        Types {
            is_signed: domain == Domain::Signed,
            is_word: integers == Integers::Word,
            aliases: FxHashMap::default(),
            definitions: Vec::new(),
            has_numbers: false,
            has_pointers: false,
        }
    }

    pub fn number(&mut self) -> &'static str {
        self.has_numbers = true;
        [["UBig", "IBig"], ["u64", "i64"]][usize::from(self.is_word)][usize::from(self.is_signed)]
    }

    /// `Rc::new`.
    pub fn pointer(&mut self) -> &'static str {
        self.has_pointers = true;
        "Rc::new"
    }

    pub fn is_copy(&self, of: &Type) -> bool {
        match of {
            Type::Int => self.is_word,
            Type::Tuple(components) => components.iter().all(|part| self.is_copy(part)),
            Type::Function(..) | Type::Cell => false,
        }
    }

    pub fn spell(&mut self, of: &Type) -> String {
        if let Some(alias) = self.aliases.get(of) {
            return alias.clone();
        }
        let (kind, meaning) = match of {
            Type::Int => return self.number().to_owned(),
            Type::Tuple(parts) if parts.len() <= WIDEST_TUPLE && parts.iter().all(is_leaf) => {
                let parts: Vec<String> = parts.iter().map(|part| self.spell(part)).collect();
                return format!("({})", parts.join(", "));
            }
            Type::Tuple(parts) => ("Tuple", self.list(parts)),
            Type::Cell => ("Cell", text(format!("Rc<std::cell::RefCell<{}>>", self.number()))),
            Type::Function(argument, result) => {
                let arguments = self.list(argument.components());
                (
                    "Procedure",
                    text("Rc<dyn Fn").append(arguments).append(self.result(result)).append(">"),
                )
            }
        };
        self.has_pointers |= kind != "Tuple";
        let alias =
            described(of).unwrap_or_else(|| format!("{kind}{}", self.definitions.len() + 1));
        let definition = text(format!("pub type {alias} = ")).append(meaning).append(";");
        self.definitions.push(render(&definition, 0));
        self.aliases.insert(of.clone(), alias.clone());
        alias
    }

    /// ` -> T`, or nothing for `()`.
    pub fn result(&mut self, of: &Type) -> Doc {
        if of.components().is_empty() { Doc::nil() } else { arrow(self.spell(of)) }
    }

    fn list(&mut self, types: &[Type]) -> Doc {
        listed(types.iter().map(|part| text(self.spell(part))).collect())
    }

    pub fn imports(&mut self) -> String {
        let pointers = self.has_pointers.then(|| "use std::rc::Rc;\n".to_owned());
        let is_exact = self.has_numbers && !self.is_word;
        let numbers = is_exact.then(|| format!("use dashu_int::{};\n", self.number()));
        numbers.into_iter().chain(pointers).collect()
    }

    pub fn aliases(&self) -> String {
        self.definitions.join("\n")
    }
}

fn is_leaf(of: &Type) -> bool {
    !matches!(of, Type::Tuple(_))
}

/// Only for types so simple that no two get the same words.
fn described(of: &Type) -> Option<String> {
    let side = |side: &Type| -> Option<String> {
        let words = side.components().iter().map(|part| match part {
            Type::Int => Some("Int"),
            Type::Cell => Some("Cell"),
            _ => None,
        });
        if side.components().is_empty() { Some("Unit".into()) } else { words.collect() }
    };
    let words = match of {
        Type::Function(argument, result) => format!("{}To{}", side(argument)?, side(result)?),
        Type::Tuple(parts) if parts.iter().all(|it| *it == Type::Int) => {
            format!("Int{}", parts.len())
        }
        Type::Tuple(_) => return None,
        _ => side(of)?,
    };
    (words.len() <= LONGEST_ALIAS).then_some(words)
}
