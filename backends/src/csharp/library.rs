//! `--lib`: the public class, with a method for each export.

use loopc_systemt::{Domain, Export, Type};
use rustc_hash::FxHashSet;

use super::class::MEMBER_INDENT;
use super::comments::summary;
use super::delegates::parts;
use super::names::locals;
use super::syntax::{braced, container, listed, with_fallback};
use super::writer::{Context, class_name};
use crate::prepare::{Case, Function, Program, file_stem};
use crate::printing::calls::mentioned_functions;
use crate::printing::layout::{Doc, commas, lines, paragraphs, render, text};
use crate::printing::outputs::result_spellings;
use crate::request::Integers;

/// Two libraries can be in one program, since each has a namespace.
pub fn namespace(source_name: &str) -> String {
    let stem = Case::Pascal.spell(file_stem(source_name));
    format!("Loopc.{stem}{}", if stem == "System" { "_" } else { "" })
}

/// The delegates and the class that a host sees. It tries the copies of the program in this order.
pub fn interface(context: &Context, copies: &[Integers]) -> String {
    let widest = *copies.last().expect("there is a copy of the program");
    let methods = context.program.exports.iter().map(|export| {
        let copies = if is_first_order(&context.program, export) { copies } else { &[widest] };
        summary(&export.signature.documentation)
            + &render(&method(context, export, copies), MEMBER_INDENT)
    });
    let class = container("public static class Procedures", &paragraphs(methods));
    paragraphs([render(&lines(context.delegates.declarations(widest)), MEMBER_INDENT), class])
}

/// The functions that can run on machine words and start again: those that exports on numbers
/// alone can reach. A host's delegate may have effects, so it must not be called afresh.
pub fn restartable_functions(program: &Program) -> Vec<&Function> {
    let exports = program.exports.iter().filter(|export| is_first_order(program, export));
    let mut reached: FxHashSet<_> = exports.map(|export| export.function).collect();
    let mut count = 0;
    while count < reached.len() {
        count = reached.len();
        for function in program.functions.iter().rev() {
            if reached.contains(&function.name) {
                reached.extend(mentioned_functions(function));
            }
        }
    }
    program.functions.iter().filter(|function| reached.contains(&function.name)).collect()
}

fn is_first_order(program: &Program, export: &Export) -> bool {
    let (parameters, results) = parts(program.names.type_of(export.function));
    parameters.iter().chain(results).all(|part| *part == Type::Int)
}

fn method(context: &Context, export: &Export, copies: &[Integers]) -> Doc {
    let Context { program, names, delegates } = context;
    let widest = copies[copies.len() - 1];
    let (input_types, result_types) = parts(program.names.type_of(export.function));
    let mut locals = locals();
    let inputs = export
        .signature
        .inputs
        .iter()
        .flat_map(|input| vec![&input.name; input.input_type.flattened().len()]);
    let inputs: Vec<String> = inputs.map(|spelling| locals.claim(spelling)).collect();
    let spellings =
        if result_types.len() > 1 { result_spellings(&export.signature) } else { Vec::new() };
    let outputs: Vec<String> = spellings.iter().map(|spelling| locals.claim(spelling)).collect();

    let (mut parameters, mut body) = (Vec::new(), Vec::new());
    for (input, input_type) in inputs.iter().zip(input_types) {
        parameters.push(text(format!("{} {input}", delegates.type_name(input_type, widest))));
        if program.domain == Domain::Natural && *input_type == Type::Int {
            body.push(text(format!(
                "if ({input} < 0) throw new ArgumentOutOfRangeException(nameof({input}));"
            )));
        }
    }
    for (output, result_type) in outputs.iter().zip(result_types) {
        parameters.push(text(format!("out {} {output}", delegates.type_name(result_type, widest))));
    }

    let name = names.of(export.function);
    let call = |integers: Integers, cast: &str, outputs: &[String]| {
        let inputs = inputs.iter().map(|input| text(format!("{cast}{input}")));
        let arguments = inputs.chain(outputs.iter().map(|output| text(format!("out {output}"))));
        let keyword = if result_types.len() == 1 { "return " } else { "" };
        text(format!("{keyword}{}.{name}", class_name(integers)))
            .append(listed(arguments))
            .append(";")
    };
    body.extend(with_fallback(copies.iter().map(|&integers| {
        if integers == widest {
            return vec![call(integers, "", &outputs)];
        }
        let words: Vec<String> =
            outputs.iter().map(|output| locals.claim(&format!("{output} word"))).collect();
        let declaration =
            text("long ").append(commas(words.iter().cloned().map(text)).nest(4)).append(";");
        let widenings =
            outputs.iter().zip(&words).map(|(output, word)| text(format!("{output} = {word};")));
        let declaration = (!words.is_empty()).then_some(declaration);
        declaration.into_iter().chain([call(integers, "(long)", &words)]).chain(widenings).collect()
    })));
    let head = format!("public static {} {name}", delegates.return_type(result_types, widest));
    text(head).append(listed(parameters)).append(braced(body))
}
