//! One copy of the program, as a module.

use loopc_systemt::{Export, Name};
use proc_macro2::Ident;
use quote::quote;
use rustc_hash::{FxHashMap, FxHashSet};

use super::printer::Printer;
use super::setting::{Host, identifier};
use super::{layout, lints};
use crate::prepare::{Call, Callee, Expression, Function, Node, Program};

/// The text of the functions that these exports need, the exports' first.
pub fn functions(printer: &mut Printer<'_>, exports: &[&Export]) -> Vec<String> {
    let program = printer.setting.program;
    let exported: FxHashSet<Name> = exports.iter().map(|export| export.function).collect();
    let needed = reachable(program, &exported);
    let (first, others): (Vec<_>, Vec<_>) = (program.functions.iter())
        .filter(|function| needed.contains(&function.name))
        .partition(|function| exported.contains(&function.name));
    let print = |function: &Function| printer.function(function, exported.contains(&function.name));
    first.into_iter().chain(others).map(print).collect()
}

/// Puts the imports and the aliases before the functions. Also returns the aliases' names.
pub fn module(printer: Printer<'_>, functions: Vec<String>) -> (String, Vec<Ident>) {
    let mut items = Vec::new();
    if printer.imports.contains("Cell") && !printer.setting.borrows {
        items.push("use std::rc::Rc;".to_owned());
    }
    let imports: Vec<Ident> = printer.imports.iter().copied().map(identifier).collect();
    match &imports[..] {
        [] => {}
        [only] => items.push(layout::print(quote!(use super::runtime::#only;))),
        _ => items.push(layout::print(quote!(use super::runtime::{#(#imports),*};))),
    }
    let (names, definitions): (Vec<_>, Vec<_>) = printer.definitions.into_iter().unzip();
    if !names.is_empty() {
        let visibility = match printer.setting.host {
            Host::Executable => quote!(),
            Host::Library | Host::Macro => quote!(#[doc = " A procedure as a value."] pub),
        };
        items.push(layout::print(quote!(#(#visibility #definitions)*)));
    }
    items.extend(functions);
    let allowed = lints::allow(&[lints::SIGNATURE, lints::BODY]);
    (allowed + &layout::module(printer.numbers.module(), &items), names)
}

/// These functions, and all that they mention.
pub fn reachable(program: &Program, roots: &FxHashSet<Name>) -> FxHashSet<Name> {
    let by_name: FxHashMap<Name, &Function> =
        program.functions.iter().map(|function| (function.name, function)).collect();
    let mut reached = roots.clone();
    let mut pending: Vec<Name> = roots.iter().copied().collect();
    while let Some(name) = pending.pop() {
        Node::Routine(&by_name[&name].routine).walk(&mut |node| {
            if let Node::Expression(Expression::Function(mentioned))
            | Node::Call(Call { callee: Callee::Function(mentioned), .. }) = node
                && reached.insert(*mentioned)
            {
                pending.push(*mentioned);
            }
        });
    }
    reached
}
