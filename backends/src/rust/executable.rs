//! The `main` of an executable.

use loopc_systemt::{Outputs, Type};

use super::entry::{Entry, variables};
use super::printer::Printer;
use super::setting::Numbers;
use super::syntax::{braced, declaration, listed, tuple};
use crate::printing::layout::{render, text};
use crate::printing::outputs::{Output, Part, outputs};

/// `command` is the module that has the command line.
pub fn main(printer: &mut Printer<'_>, command: &str) -> String {
    let setting = printer.setting;
    let export = setting.program.entry();
    let (entry, signature) = (Entry::new(setting, export), &export.signature);
    if signature.inputs.iter().any(|input| is_register(&input.name)) {
        printer.wanted.insert("registers");
    }
    let inputs = signature.inputs.iter().map(|it| text(format!("{:?}", (&it.name, it.position))));
    let arguments = vec![text(format!("{:?}", signature.name)), listed("[", inputs.collect(), "]")];
    let reading = text(format!("{command}::inputs")).append(listed("(", arguments, ")"));
    let numbers = text(format!("inputs.map(runtime::{}::literal)", setting.outer_number()));
    let mut body = vec![
        declaration(text("inputs"), reading),
        declaration(listed("[", variables(&entry.inputs), "]"), numbers),
    ];

    let places = entry.results.iter().zip(entry.result_types);
    let places =
        places.map(|(name, of)| text(if *of == Type::Int { name } else { "_" }.to_owned()));
    let run = match entry.result_types.contains(&Type::Int) {
        true => declaration(tuple(places.collect()), entry.call()),
        false => entry.call().append(";"),
    };
    let outputs = outputs(signature);
    let line = |it: &Output<'_>| text(format!("({:?}, &{})", it.name, shown(it, &entry.results)));
    let lines = listed("[", outputs.iter().map(line).collect(), "]");
    if setting.prints && setting.numbers == Numbers::Generic && entry.is_first_order {
        printer.wanted.insert("start_again");
    }
    let printing = if printer.wanted.contains("printing") {
        text("runtime::finish(&").append(lines).append(");")
    } else if signature.outputs == Outputs::Unnamed {
        text(format!("{command}::print_result(&{});", shown(&outputs[0], &entry.results)))
    } else {
        text(format!("{command}::print_results(&")).append(lines).append(");")
    };
    if printer.wanted.contains("check_stack") {
        let work = braced(vec![run, printing]);
        body.push(text("runtime::with_large_stack(|| ").append(work).append(");"));
    } else {
        body.extend([run, printing]);
    }
    render(&text("fn main() ").append(braced(body)), 0)
}

fn is_register(name: &str) -> bool {
    name.strip_prefix('x').is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
}

/// What displays as this output, given a variable for each result.
fn shown(output: &Output<'_>, results: &[String]) -> String {
    let written = |part: &Part| match part {
        Part::Text(text) => text.clone(),
        Part::Number(place) => format!("{{{}}}", results[*place]),
    };
    match &output.parts[..] {
        [Part::Number(place)] => results[*place].clone(),
        [Part::Text(text)] => format!("{text:?}"),
        parts => format!("format!({:?})", parts.iter().map(written).collect::<String>()),
    }
}
