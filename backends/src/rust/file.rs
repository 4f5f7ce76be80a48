//! The items of a generated file, in reading order.

use loopc_runtime::rust::MARKER;
use loopc_systemt::Export;

use super::aliases::Aliases;
use super::entry::Entry;
use super::printer::Printer;
use super::setting::{Host, Numbers, Setting};
use super::{copy, executable, library, runtime};
use crate::printing::pieces::Wanted;
use crate::request::{Integers, Request};

const OPERATORS: [&str; 6] = ["add", "subtract", "multiply", "divide", "remainder", "power"];

/// Everything after the first comment. A macro's expansion has no runtime of its own.
pub fn items(setting: &Setting<'_>, request: Request<'_>) -> Vec<String> {
    let (mut wanted, mut aliases) = (Wanted::new(request, MARKER), Aliases::new());
    let exports: Vec<&Export> = match setting.host {
        Host::Executable => vec![setting.program.entry()],
        Host::Library | Host::Macro => setting.program.exports.iter().collect(),
    };
    let first_order: Vec<&Export> = (exports.iter().copied())
        .filter(|export| Entry::new(setting, export).is_first_order())
        .collect();

    let last = if request.integers == Integers::Word { Numbers::Word } else { Numbers::Exact };
    let mut printer = Printer::new(setting, last, &mut wanted, &mut aliases);
    let functions = copy::functions(&mut printer, &exports);
    let tries_words = last == Numbers::Exact
        && request.is_optimised
        && OPERATORS.iter().any(|operator| printer.wanted.contains(operator))
        && !first_order.is_empty();
    let copies = if tries_words { &[Numbers::Word, Numbers::Exact][..] } else { &[last] };
    let mut public = Vec::new();
    if setting.host != Host::Executable {
        public.extend(exports.iter().map(|export| library::function(&mut printer, export, copies)));
    }
    let (mut last_copy, alias_names) = copy::module(printer, functions);

    let mut items = Vec::new();
    if setting.host != Host::Executable {
        items.push(library::imports(setting, last, &alias_names, wanted.contains("guard_stack")));
        items.extend(public);
    }
    if tries_words {
        wanted.insert("restart");
        let mut printer = Printer::new(setting, Numbers::Word, &mut wanted, &mut aliases);
        let functions = copy::functions(&mut printer, &first_order);
        let comment = "/// The program on machine words. It gives up at the first overflow.\n";
        items.push(comment.to_owned() + &copy::module(printer, functions).0);
        last_copy.insert_str(0, "/// The same program on exact numbers, for when words give up.\n");
    }
    items.push(last_copy);
    match setting.host {
        Host::Executable => {
            items.push(executable::main(setting, copies, &wanted));
            items.push(runtime::module(setting, wanted));
        }
        // The runtime is also the host's interface to the numbers, so it has every operator.
        Host::Library => {
            OPERATORS.into_iter().chain(["compare"]).for_each(|piece| wanted.insert(piece));
            items.push("#[allow(dead_code)]\n".to_owned() + &runtime::module(setting, wanted));
        }
        Host::Macro => {}
    }
    items
}
