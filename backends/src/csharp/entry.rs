//! An executable's `Main`, which calls the entry from the command line.

use loopc_runtime::csharp as runtime;
use loopc_systemt::{Signature, Type};

use super::class::MEMBER_INDENT;
use super::delegates::parts;
use super::names::locals;
use super::second_copy::SecondCopy;
use super::syntax::{array, braced, container, initialiser, listed, string_literal, with_fallback};
use super::writer::{Context, class_name};
use crate::printing::layout::{Doc, commas, joined, lines, paragraphs, render, text};
use crate::printing::outputs::{Part, outputs, result_spellings};
use crate::printing::pieces::Wanted;
use crate::request::Integers;

/// The entry's signature, a method that calls it, and the runtime's reading and writing.
pub fn main_class(
    context: &Context,
    integers: Integers,
    second_copy: &SecondCopy<'_>,
    wanted: &mut Wanted,
) -> String {
    let entry = context.program.entry();
    let (signature, inputs) = (&entry.signature, &entry.signature.inputs);
    let field = |head: &str, elements: Vec<Doc>| {
        text(format!("static readonly {head} = ")).append(initialiser(elements)).append(";")
    };
    let mut fields = vec![
        text("const string Signature = ")
            .append(string_literal(&signature.to_string()))
            .append(";"),
        field("string[] Inputs", inputs.iter().map(|input| string_literal(&input.name)).collect()),
        field(
            "string[] Outputs",
            outputs(signature).iter().map(|output| string_literal(output.name)).collect(),
        ),
    ];
    if has_registers(signature) {
        wanted.insert("registers");
        let places = inputs
            .iter()
            .map(|input| input.position.map_or("-1".into(), |place| place.to_string()));
        fields.push(text("// Each input's place among the unnamed arguments, or -1."));
        fields.push(field("int[] Positions", places.map(text).collect()));
    } else {
        wanted.insert("ordered");
    }
    if !wanted.contains("CallStack") {
        wanted.insert("shallow");
    }

    let on_words =
        second_copy.starts(entry).then(|| attempt(context, Integers::Word, "(long)", false));
    let mut last =
        Vec::from_iter(wanted.contains("StartAgain").then(|| text("Output.StartAgain();")));
    last.extend(attempt(context, integers, "", wanted.contains("Big.Show")));
    let number = context.delegates.type_name(&Type::Int, integers);
    let compute = text(format!("static string[] Compute({number}[] input)"))
        .append(braced(with_fallback(on_words, last)));
    let generated = [lines(fields), compute].map(|member| render(&member, MEMBER_INDENT));
    let members = generated.into_iter().chain(wanted.select([runtime::COMMAND]));
    container("static class Program", &paragraphs(members))
}

/// Whether its inputs are out of their order on the command line, or `X1=…` finds one of them.
fn has_registers(signature: &Signature) -> bool {
    let is_register = |name: &str| {
        name.strip_prefix('x').is_some_and(|number| {
            !number.is_empty() && number.bytes().all(|digit| digit.is_ascii_digit())
        })
    };
    let mut inputs = signature.inputs.iter().enumerate();
    inputs.any(|(place, input)| input.position != Some(place) || is_register(&input.name))
}

/// Calls one copy of the entry, and returns the text of its results.
fn attempt(context: &Context, integers: Integers, cast: &str, may_be_huge: bool) -> Vec<Doc> {
    let entry = context.program.entry();
    let (parameters, result_types) = parts(context.program.names.type_of(entry.function));

    let inputs = (0..parameters.len()).map(|index| text(format!("{cast}input[{index}]")));
    let mut locals = locals();
    locals.claim("input");
    let results = result_spellings(&entry.signature).into_iter().zip(result_types);
    let results: Vec<String> = results
        .map(
            |(spelling, result_type)| {
                if *result_type == Type::Int { locals.claim(spelling) } else { "_".into() }
            },
        )
        .collect();

    let number = context.delegates.type_name(&Type::Int, integers);
    let method = text(format!("{}.{}", class_name(integers), context.names.of(entry.function)));
    let numbers: Vec<Doc> =
        results.iter().filter(|&result| result != "_").cloned().map(text).collect();
    let outs =
        results.iter().filter(|_| results.len() > 1).map(|result| text(format!("out {result}")));
    let call = method.append(listed(inputs.chain(outs))).append(";");
    let mut statements = match &results[..] {
        _ if numbers.is_empty() => vec![call],
        [only] => vec![text(format!("{number} {only} = ")).append(call)],
        _ => vec![text(format!("{number} ")).append(commas(numbers).nest(4)).append(";"), call],
    };
    let texts = outputs(&entry.signature).into_iter().map(|output| {
        let parts = output.parts.iter().map(|part| match part {
            Part::Text(plain) => string_literal(plain),
            Part::Number(place) if may_be_huge => text(format!("Big.Show({})", results[*place])),
            Part::Number(place) => text(format!("{}.ToString()", results[*place])),
        });
        joined(parts, &Doc::softline().append("+ "))
    });
    statements.push(text("return ").append(array("string", texts)).append(";"));
    statements
}
