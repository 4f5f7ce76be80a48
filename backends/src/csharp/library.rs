//! `--lib`: the public class, with a method for each export.

use loopc_systemt::{Domain, Export, Type};

use super::class::MEMBER_INDENT;
use super::comments::summary;
use super::delegates::parts;
use super::guards::{Forwarded, Guards, Way};
use super::names::locals;
use super::second_copy::SecondCopy;
use super::syntax::{braced, container, listed, with_fallback};
use super::writer::{Context, class_name};
use crate::prepare::{Case, file_stem};
use crate::printing::layout::{Doc, commas, paragraphs, render, text};
use crate::printing::outputs::result_spellings;
use crate::request::Integers;

/// Two libraries can be in one program, since each has a namespace.
pub fn namespace(source_name: &str) -> String {
    let stem = Case::Pascal.spell(file_stem(source_name));
    format!("Loopc.{stem}{}", if stem == "System" { "_" } else { "" })
}

/// The class that a host sees, and what guards it.
pub fn interface(context: &Context, integers: Integers, second_copy: &SecondCopy<'_>) -> String {
    let mut guards = Guards::new(context, integers);
    let methods = context.program.exports.iter().map(|export| {
        let signature = &export.signature;
        let mut comment = summary(signature.documentation.trim_end());
        if comment.is_empty() {
            comment = summary(&format!("The procedure {signature}."));
        }
        let method = method(context, export, integers, second_copy.starts(export), &mut guards);
        comment + &render(&method, MEMBER_INDENT)
    });
    let class = summary("The procedures that the library exports.")
        + &container("public static class Procedures", &paragraphs(methods));
    paragraphs([class, guards.class()])
}

fn method(
    context: &Context,
    export: &Export,
    integers: Integers,
    starts_on_words: bool,
    guards: &mut Guards<'_>,
) -> Doc {
    let Context { program, names, delegates } = context;
    let function_type = program.names.type_of(export.function);
    let (input_types, result_types) = parts(function_type);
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
        parameters.push(text(format!("{} {input}", delegates.type_name(input_type, integers))));
        if program.domain == Domain::Natural && *input_type == Type::Int {
            body.push(text(format!(
                "if ({input} < 0) throw new ArgumentOutOfRangeException(nameof({input}));"
            )));
        }
    }
    for (output, result_type) in outputs.iter().zip(result_types) {
        parameters
            .push(text(format!("out {} {output}", delegates.type_name(result_type, integers))));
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
    let on_words = starts_on_words.then(|| {
        let words: Vec<String> =
            outputs.iter().map(|output| locals.claim(&format!("{output} word"))).collect();
        let declaration =
            text("long ").append(commas(words.iter().cloned().map(text)).nest(4)).append(";");
        let widenings =
            outputs.iter().zip(&words).map(|(output, word)| text(format!("{output} = {word};")));
        let declaration = (!words.is_empty()).then_some(declaration);
        declaration
            .into_iter()
            .chain([call(Integers::Word, "(long)", &words)])
            .chain(widenings)
            .collect()
    });
    if program.is_first_order(export) {
        body.extend(with_fallback(on_words, vec![call(integers, "", &outputs)]));
    } else {
        // The numbers have been checked under their own names.
        let inputs = inputs.iter().zip(input_types).map(|(input, input_type)| match input_type {
            Type::Int => text(input.clone()),
            _ => guards.pass(text(input.clone()), input_type, Way::FromHost),
        });
        let given: Vec<String> =
            outputs.iter().map(|output| locals.claim(&format!("{output} given"))).collect();
        let call = Forwarded {
            callee: format!("{}.{name}", class_name(integers)),
            function_type,
            inputs: inputs.collect(),
            outputs: &outputs,
            locals: &given,
        };
        body.extend(guards.forward(call, Way::ToHost));
    }
    let head = format!("public static {} {name}", delegates.return_type(result_types, integers));
    text(head).append(listed(parameters)).append(braced(body))
}
