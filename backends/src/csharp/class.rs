//! One copy of the program: a static class with a method for each function.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Name, Signature};

use super::comments::{heading, summary};
use super::names::locals_of;
use super::syntax::{braced, container};
use super::writer::{Context, Writer, class_name};
use crate::prepare::Function;
use crate::printing::layout::{paragraphs, render, text};
use crate::printing::outputs::result_spellings;
use crate::printing::pieces::Wanted;
use crate::request::Integers;

/// The column of a class's members, inside a library's namespace.
pub const MEMBER_INDENT: usize = 8;

const SECOND_COPY: &str = "The same on machine words. If a run overflows here, Exact repeats it.";

pub struct Class<'a> {
    pub integers: Integers,
    /// The second copy leaves the comments to the first.
    pub is_second_copy: bool,
    /// If not, it uses those of the namespace around it.
    pub has_own_delegates: bool,
    pub functions: Vec<&'a Function>,
}

impl Class<'_> {
    pub fn print(&self, context: &Context, wanted: &mut Wanted) -> String {
        let exports = context.program.exports.iter();
        let signatures: FxHashMap<Name, &Signature> =
            exports.map(|export| (export.function, &export.signature)).collect();
        let mut members = Vec::from_iter(
            self.has_own_delegates.then(|| context.delegates.for_class(self.integers)),
        );
        for function in &self.functions {
            let writer = Writer {
                context,
                integers: self.integers,

                wanted,
                locals: locals_of(function, &context.names),
                outputs: FxHashSet::default(),
                needs_checked: false,
            };
            let above =
                context.program.names.heading(function.name).filter(|_| !self.is_second_copy);
            members.push(
                heading(above) + &method(writer, function, signatures.get(&function.name).copied()),
            );
        }
        let description = if self.is_second_copy { SECOND_COPY } else { "" };
        let head = format!("{}static class {}", summary(description), class_name(self.integers));
        container(&head, &paragraphs(members))
    }
}

fn method(mut writer: Writer<'_>, function: &Function, export: Option<&Signature>) -> String {
    let Context { names, delegates, .. } = writer.context;
    let spellings = export.map(result_spellings).unwrap_or_default();
    let (parameters, body) = writer.routine(&function.routine, &spellings);
    let access = if export.is_some() { "public " } else { "" };
    let return_type = delegates.return_type(&function.routine.result_types, writer.integers);
    let head = text(format!("{access}static {return_type} {}", names.of(function.name)));
    render(&head.append(parameters).append(braced(body)), MEMBER_INDENT)
}
