//! The file: how to use it, the program, and the helpers that it uses.

use loopc_runtime::csharp as runtime;

use super::printer::Printer;
use super::types::{WIDEST_FUNC, fix, wide_func};
use crate::csharp::class::MEMBER_INDENT;
use crate::csharp::comments::heading;
use crate::csharp::library::namespace;
use crate::printing::layout::{Doc, indented, on_one_line, paragraphs, render, text};
use crate::request::Request;

const UNREAD: &str =
    "#pragma warning disable CS0168, CS0219 // The translation names values that it never reads.\n";
const SELF_COMPARISON: &str =
    "#pragma warning disable CS1718 // The source compares a variable with itself.\n";

/// `build` is the command that compiles it.
pub fn file(request: Request<'_>, build: &str) -> String {
    let (program, mut printer) = (request.original, Printer::new(request));
    let mut members = Vec::new();
    for (name, definition) in &program.definitions {
        let is_exported = program.exports.iter().any(|export| export.function == *name);
        let head = text(if is_exported { "public static " } else { "static " });
        let method = head.append(printer.method(*name, definition));
        members.push(heading(program.names.heading(*name)) + &render(&method, MEMBER_INDENT));
    }
    let [helpers, cell] = printer.wanted.select([runtime::STUDY, runtime::STUDY_CELL]);
    members.extend(printer.recursive_arities.iter().copied().map(fix));
    members.push(helpers);

    let mut parts =
        vec![usings(&printer) + &container("public static class Procedures", members), cell];
    parts.extend(printer.arities.range(WIDEST_FUNC + 1..).copied().map(wide_func));
    let namespace = namespace(request.source_name);
    let source = on_one_line(request.source_name);
    let entry = &printer.methods[&program.entry().function];
    format!(
        "{}{}{}{}{}\n",
        advice(
            format!("{source}, translated by loopc."),
            format!("Call {namespace}.Procedures.{entry} from your own C#.")
        ),
        advice("Add it to a .NET project, or build it with:".into(), build.into()),
        if printer.has_unread || !printer.unread.is_empty() { UNREAD } else { "" },
        if printer.has_self_comparison { SELF_COMPARISON } else { "" },
        container(&format!("namespace {namespace}"), parts)
    )
}

/// A line of the first comment, or two if it is long.
fn advice(start: String, end: String) -> String {
    let gap = Doc::hardline().append("// ").flat_alt(" ").group();
    render(&text("// ").append(start).append(gap).append(end), 0) + "\n"
}

fn usings(printer: &Printer<'_>) -> String {
    let number = if printer.is_word { "System.Int64" } else { "System.Numerics.BigInteger" };
    let usings = [
        printer.wanted.contains("System").then(|| "using System;".into()),
        Some(format!("using Int = {number};")),
        printer.wanted.contains("Unit").then(|| "using Unit = System.ValueTuple;".into()),
    ];
    usings.into_iter().flatten().map(|using| using + "\n").collect()
}

fn container(head: &str, members: Vec<String>) -> String {
    format!("{head} {{\n{}\n}}", indented(&paragraphs(members), 4))
}
