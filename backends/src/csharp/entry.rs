//! An executable's `Main`, which calls the entry from the command line.

use loopc_systemt::Type;

use super::class::MEMBER_INDENT;
use super::delegates::parts;
use super::names::locals;
use super::syntax::{array, braced, container, listed, string_literal, with_fallback};
use super::writer::{Context, class_name};
use crate::printing::layout::{Doc, commas, joined, paragraphs, render, text};
use crate::printing::outputs::{Part, outputs, result_spellings};
use crate::printing::pieces::Wanted;
use crate::request::Integers;

/// It tries the copies of the program in this order.
pub fn main_class(context: &Context, copies: &[Integers], wanted: &mut Wanted) -> String {
    let signature = &context.program.entry().signature;
    let inputs = &signature.inputs;
    let positions =
        inputs.iter().map(|input| input.position.map_or("-1".into(), |place| place.to_string()));
    let fields = [
        ("Signature", string_literal(&signature.to_string())),
        ("Inputs", array("string", inputs.iter().map(|input| string_literal(&input.name)))),
        ("Positions", array("int", positions.map(text))),
        (
            "Outputs",
            array("string", outputs(signature).iter().map(|output| string_literal(output.name))),
        ),
    ];
    let fields = fields.map(|(name, value)| text(format!("{name} = ")).append(value).append(","));
    let command = text("var command = new Command").append(braced(fields.into())).append(";");
    let run = if wanted.contains("CallStack") {
        "CallStack.Run(() => command.Run(arguments, Compute));"
    } else {
        "command.Run(arguments, Compute);"
    };
    let main =
        text("static void Main(string[] arguments)").append(braced(vec![command, text(run)]));

    let widest = *copies.last().expect("there is a copy of the program");
    if widest == Integers::Big {
        ["Big", "Big.Show"].into_iter().for_each(|piece| wanted.insert(piece));
    }
    let attempts = copies.iter().map(|&integers| attempt(context, integers, integers != widest));
    let number = context.delegates.type_name(&Type::Int, widest);
    let compute = text(format!("static string[] Compute({number}[] input)"))
        .append(braced(with_fallback(attempts)));
    container(
        "static class Program",
        &paragraphs([main, compute].map(|method| render(&method, MEMBER_INDENT))),
    )
}

/// Calls one copy of the entry, and returns the text of its results.
fn attempt(context: &Context, integers: Integers, narrows: bool) -> Vec<Doc> {
    let entry = context.program.entry();
    let (parameters, result_types) = parts(context.program.names.type_of(entry.function));
    let cast = if narrows { "(long)" } else { "" };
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
            Part::Number(place) if integers == Integers::Big => {
                text(format!("Big.Show({})", results[*place]))
            }
            Part::Number(place) => text(format!("{}.ToString()", results[*place])),
        });
        joined(parts, &Doc::softline().append("+ "))
    });
    statements.push(text("return ").append(array("string", texts)).append(";"));
    statements
}
