//! A program over a store: LOOP, WHILE, IMP or GOTO. Its functions become procedures of LOOP^ω, and
//! so does its own text.

mod calls;
mod entry;
mod free_names;
mod link;
mod parameters;
mod recursion;
mod variables;

use loopc_memory::with_stack;
use loopc_syntax::{Language, MAX_NESTING, Span, Tree};
use loopc_systemt::Domain;

use super::check::check_over_store;
use super::desugar::Desugarer;
use super::surface::{Command, Name};
use super::warnings::Usage;
use super::{Program, jumps};
use crate::error::Error;

pub(super) fn program(desugarer: &mut Desugarer<'_>, tree: Tree) -> Result<Program, Error> {
    let name = Name { text: variables::program_name(tree.source()), span: Span::default() };
    // A frame may get these though the text lacks them.
    ["result", "x0", "x1", "Y", "Z1"]
        .into_iter()
        .for_each(|own| _ = desugarer.store.names.0.take(own));
    desugarer.file(&tree, name)?;
    // The next tree can have its memory.
    drop(tree);
    let (reading, language) = (desugarer.reading, desugarer.language);
    let calls = link::resolve(desugarer)?;
    let Desugarer { store, faults, warnings, source, .. } = desugarer;
    let has_jumps = language == Language::Goto || store.functions.iter().any(|it| it.has_goto);
    let is_plain = !has_jumps && store.functions.len() == 1;
    with_stack(if is_plain { store.nesting } else { store.nesting + MAX_NESTING }, || {
        if reading.is_strict && !store.has_refused_shorthand {
            super::desugar::check_strict(
                source,
                language,
                &store.functions[0].frame.commands,
                faults,
            );
        }
        free_names::check(&mut store.functions, faults, warnings);
        warnings.extend(entry::uncalled_main(store, &calls).filter(|_| reading.entry.is_none()));
        let mut functions = link::link(store, calls, reading, language, faults)?;
        let signature =
            variables::signature(functions.last_mut().expect("it has an entry"), reading)?;
        let domain = if reading.is_signed { Domain::Signed } else { Domain::Natural };
        let checked = |functions: &mut _| check_over_store(functions, signature.clone(), domain);
        let with_jumps = has_jumps.then(|| checked(&mut functions)).transpose()?;
        let mut depth = 0;
        for function in &mut functions {
            jumps::recover(&mut function.frame, &mut store.names, reading.fuel, reading.is_signed)?;
            depth = depth.max(nesting(&mut function.frame.commands));
        }
        let usage = functions.last().filter(|_| cfg!(feature = "usage"));
        let usage = usage.map(|entry| Usage::of(entry, reading.inputs.is_some()));
        let (tree, warnings) = (checked(&mut functions)?, std::mem::take(warnings));
        Ok(Program {
            tree,
            grammar: language.grammar(),
            with_jumps,
            warnings,
            usage,
            depth: depth + store.nesting,
        })
    })
}

fn nesting(commands: &mut [Command]) -> usize {
    let blocks = commands.iter_mut().flat_map(|command| command.action.blocks());
    blocks.map(|block| 1 + nesting(&mut block.commands)).max().unwrap_or(0)
}
