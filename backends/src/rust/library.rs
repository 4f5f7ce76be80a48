//! What the outside sees of a library or of a macro's expansion.

use loopc_systemt::{Export, Type};

use super::aliases::{mentions_numbers, sides};
use super::comments::documentation;
use super::entry::{Entry, variables};
use super::lints;
use super::printer::Printer;
use super::setting::{Host, Numbers, is_reserved};
use super::syntax::{braced, declaration, import, listed, optional_braces, signature, tuple};
use crate::prepare::{Case, Node, Program, Scope};
use crate::printing::calls::reachable_functions;
use crate::printing::layout::{Doc, commas, paragraphs, render, text};

/// The types and the functions. The program's module has been printed.
pub fn interface(printer: &mut Printer<'_>) -> String {
    printer.is_outside = true;
    let exports = printer.setting.program.exports.iter();
    let functions: Vec<String> = exports.map(|export| function(printer, export)).collect();
    paragraphs([imports(printer)].into_iter().chain(aliases(printer)).chain(functions))
}

/// The types that the functions mention, and that a host may need.
fn imports(printer: &Printer<'_>) -> String {
    let number = printer.setting.outer_number();
    let mut items = vec![number.to_owned()];
    if printer.setting.numbers != Numbers::Word {
        items.extend(["ConversionError".into(), format!("Into{number}")]);
    }
    let optional = [("Procedure", "Procedure"), ("guard_stack", "with_large_stack")];
    items.extend(optional.iter().filter(|it| printer.imports.contains(it.0)).map(|it| it.1.into()));
    items.sort();
    let visibility = if printer.setting.host == Host::Library { "pub " } else { "" };
    let items = import("self::runtime", items.iter().map(String::as_str));
    format!("#[allow(unused_imports)]\n{visibility}{items}")
}

fn aliases(printer: &mut Printer<'_>) -> Vec<String> {
    let types = printer.aliases.types.clone();
    let alias = |procedure: Type| {
        let name = printer.aliases.name(&procedure);
        let argument = match printer.setting.numbers {
            Numbers::Generic if mentions_numbers(&procedure) => {
                format!("<{}>", printer.setting.outer_number())
            }
            _ => String::new(),
        };
        format!(
            "/// A procedure as a value.\n#[allow(dead_code)]\n\
             pub type {name} = {}::{name}{argument};",
            printer.setting.module
        )
    };
    types.into_iter().map(alias).collect()
}

fn function(printer: &mut Printer<'_>, export: &Export) -> String {
    let setting = printer.setting;
    let entry = Entry::new(setting, export);
    let (mut parameters, mut body) = (Vec::new(), Vec::new());
    for (input, input_type) in variables(&entry.inputs).into_iter().zip(entry.input_types) {
        let (bound, conversion) = parameter(printer, input.clone(), input_type);
        parameters.push(input.clone().append(": impl ").append(bound));
        body.push(declaration(input, conversion));
    }
    if !entry.is_first_order {
        body.extend(with_plain_closures(&entry));
    } else if setting.host == Host::Library && can_nest_deeply(&setting.program, export) {
        let is_bare = entry.inputs.is_empty() && setting.numbers != Numbers::Generic;
        body.push(text("runtime::with_large_stack(").append(match is_bare {
            true => text(format!("{}::{})", setting.module, entry.function)),
            false => text("|| ").append(optional_braces(entry.call())).append(")"),
        }));
    } else {
        body.push(entry.call());
    }

    let results = entry.result_types.iter().map(|result| match result {
        Type::Function(..) => {
            text("impl ").append(printer.closure_trait(result)).append(" + Clone + 'static")
        }
        _ => printer.rust_type(result),
    });
    let signature = signature(parameters, results.collect());
    let item = text(format!("pub fn {}", entry.function)).append(signature).append(" ");
    let mut comment = documentation(&export.signature.documentation);
    if comment.is_empty() {
        comment = documentation(&format!("The procedure `{}`.", export.signature.name));
    }
    // The host need not call every function.
    let allowed = ["dead_code"].into_iter();
    let allowed = allowed.chain(lints::of_signature(entry.inputs.len(), entry.result_types));
    comment + &lints::allow(allowed) + &render(&item.append(braced(body)), 0)
}

/// Only such a function is worth a thread of its own.
fn can_nest_deeply(program: &Program, export: &Export) -> bool {
    let mut is_guarded = false;
    for function in reachable_functions(program, [export.function]) {
        Node::Routine(&function.routine).walk(&mut |node| {
            is_guarded |= matches!(node, Node::Routine(routine) if routine.needs_stack_guard);
        });
    }
    is_guarded
}

/// What an argument must implement, and how it becomes what the program takes.
fn parameter(printer: &mut Printer<'_>, input: Doc, of: &Type) -> (Doc, Doc) {
    let number = printer.setting.outer_number();
    match (of, printer.setting.numbers) {
        (Type::Int, Numbers::Word) => (text("Into<Word>"), input.append(".into()")),
        (Type::Int, _) => (text("Into").append(number), input.append(".into_number()")),
        _ => (printer.closure_trait(of).append(" + 'static"), printer.construct(of, input)),
    }
}

/// The call, with each procedure among its results turned into a plain closure.
fn with_plain_closures(entry: &Entry<'_>) -> Vec<Doc> {
    if entry.result_types.iter().all(|result| *result == Type::Int) {
        return vec![entry.call()];
    }
    let values = entry.results.iter().zip(entry.result_types).map(|(name, result)| {
        let Type::Function(..) = result else { return text(name.clone()) };
        let mut scope = Scope::new(is_reserved, Case::Snake);
        scope.claim(name);
        let inputs: Vec<Doc> = sides(result).0.iter().map(|_| text(scope.claim("input"))).collect();
        let call = text(name.clone()).append(listed("(", inputs.clone(), ")"));
        text("move |").append(commas(inputs).nest(4)).append("| ").append(optional_braces(call))
    });
    vec![declaration(tuple(variables(&entry.results)), entry.call()), tuple(values.collect())]
}
