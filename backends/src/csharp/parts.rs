//! The parts of the output, which make one file or a file each.

use loopc_runtime::csharp as runtime;

use super::class::Class;
use super::long_products::has_long_products;
use super::second_copy::SecondCopy;
use super::writer::Context;
use super::{entry, library};
use crate::prepare::{Effects, prepare};
use crate::printing::layout::paragraphs;
use crate::printing::pieces::Wanted;
use crate::request::{Integers, Kind, Request};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Program,
    /// What a library's host calls.
    Interface,
    CommandLine,
    Runtime,
    SecondCopy,
}

pub struct Part {
    pub role: Role,
    /// Those that its code uses.
    pub namespaces: Vec<&'static str>,
    pub code: String,
}

/// Those that this program needs, in the order of their roles.
pub fn parts(request: Request<'_>) -> Vec<Part> {
    let context = &Context::new(prepare(request.flat, Effects::Nested));
    let (integers, is_library) = (request.integers, request.kind == Kind::Library);
    let mut wanted = Wanted::new(request, runtime::MARKER);
    let functions = context.program.functions.iter().collect();
    let class =
        Class { integers, is_second_copy: false, has_own_delegates: !is_library, functions };
    let mut program = class.print(context, &mut wanted);
    let second_copy = SecondCopy::plan(request, &context.program);
    let words = second_copy.class().map(|class| class.print(context, &mut wanted));

    // By sums and by products with a word, a number takes as long to build as to print plainly.
    if !is_library && (wanted.contains("Big.Multiply") || wanted.contains("Big.Power")) {
        wanted.insert("Big.Show");
    }
    if has_long_products(&context.program) {
        wanted.insert("long_products");
    }
    if words.is_some() && wanted.contains("Output") {
        wanted.insert("StartAgain");
    }
    let sources =
        [runtime::WORD, runtime::BIG, runtime::TRANSFORM, runtime::CONTROL, runtime::OUTPUT];
    let support = paragraphs(wanted.select(sources));
    let support_namespaces: Vec<&str> =
        wanted.names().filter(|name| name.starts_with("System.")).collect();
    let (role, namespaces, outside) = if is_library {
        program = paragraphs([context.delegates.for_library(integers), program]);
        (Role::Interface, &[][..], library::interface(context, integers, &second_copy))
    } else {
        let main = entry::main_class(context, integers, &second_copy, &mut wanted);
        (Role::CommandLine, runtime::COMMAND_NAMESPACES, main)
    };

    let part = |role, namespaces: &[&'static str], code: String| {
        let is_exact = integers == Integers::Big && role != Role::SecondCopy;
        let is_copy = matches!(role, Role::Program | Role::SecondCopy);
        let mut namespaces = namespaces.to_vec();
        namespaces.extend((!is_copy || code.contains("Math.")).then_some("System"));
        namespaces.extend((is_exact && code.contains("BigInteger")).then_some("System.Numerics"));
        (!code.is_empty()).then_some(Part { role, namespaces, code })
    };
    let parts = [
        part(Role::Program, &[], program),
        part(role, namespaces, outside),
        part(Role::Runtime, &support_namespaces, support),
        part(Role::SecondCopy, &[], words.unwrap_or_default()),
    ];
    parts.into_iter().flatten().collect()
}
