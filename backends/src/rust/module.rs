//! The items of the module `program`.

use loopc_memory::FxHashMap;
use loopc_systemt::{Name, Type};

use super::aliases::mentions_numbers;
use super::comments::{comment, documentation};
use super::printer::Printer;
use super::setting::Host;
use super::syntax::import;
use crate::prepare::Function;
use crate::printing::layout::{paragraphs, render, text};

pub fn items(printer: &mut Printer<'_>, is_optimised: bool) -> String {
    let program = &printer.setting.program;
    let exports = program.exports.iter();
    let exported: FxHashMap<Name, &str> =
        exports.map(|export| (export.function, &*export.signature.documentation)).collect();
    // Aliases are named as they are met, and a library exports them, so this order stays.
    let mut functions: Vec<&Function> = program.functions.iter().collect();
    functions.sort_by_key(|function| !exported.contains_key(&function.name));
    let print = |function: &Function| {
        let (name, heading) = (function.name, program.names.heading(function.name));
        let own = heading.map_or("", |heading| &heading.documentation);
        let text = match exported.get(&name) {
            None | Some(&"") => own,
            Some(&public) if printer.setting.host == Host::Executable => public,
            // It stands on the public function.
            Some(_) => "",
        };
        let comments =
            comment(heading.map_or("", |heading| &heading.comments)) + &documentation(text);
        (name, comments + &printer.function(function, exported.contains_key(&name)))
    };
    let mut functions: Vec<(Name, String)> = functions.into_iter().map(print).collect();
    // Code with the source's comments is in the source's order.
    functions.sort_by_key(|(name, _)| (is_optimised && !exported.contains_key(name), *name));

    let aliases = printer.aliases.types.clone().into_iter();
    let aliases: Vec<String> = aliases.map(|procedure| alias(printer, &procedure)).collect();
    if printer.is_generic() {
        printer.import("Number");
    }
    let has_counted_cells = printer.imports.contains("Cell") && !printer.setting.borrows;
    let opening = [
        import("std::rc", has_counted_cells.then_some("Rc")),
        import("super::runtime", printer.imports.iter().copied()),
        aliases.join("\n"),
    ];
    paragraphs(opening.into_iter().chain(functions.into_iter().map(|(_, text)| text)))
}

fn alias(printer: &mut Printer<'_>, procedure: &Type) -> String {
    let is_generic = printer.is_generic() && mentions_numbers(procedure);
    let closure = printer.closure_trait(procedure);
    let (parameters, definition) = if printer.setting.borrows {
        (if is_generic { "<'a, N>" } else { "<'a>" }, text("&'a dyn ").append(closure))
    } else {
        let wrapped = printer.import("Procedure").append("<dyn ").append(closure).append(">");
        (if is_generic { "<N>" } else { "" }, wrapped)
    };
    let visibility = if printer.setting.host == Host::Executable { "" } else { "pub " };
    let head = format!("{visibility}type {}{parameters} = ", printer.aliases.name(procedure));
    render(&text(head).append(definition).append(";"), 4)
}
