//! The inputs and results of the entry, which its text and the options give.

use std::path::Path;

use loopc_memory::FxHashSet;
use loopc_syntax::imperative::{Registers, canonical_name, natural_order};
use loopc_syntax::{Source, closest, listed};
use loopc_systemt::{Input, Outputs, Signature, Type};

use crate::error::Error;
use crate::imperative::surface::{Function, Name, Parameters, davis_name};
use crate::reading::Reading;

/// Also gives the entry these `inputs` and `outputs`.
pub(super) fn signature(entry: &mut Function, reading: &Reading) -> Result<Signature, Error> {
    let registers = Registers::of(entry.frame.store.keys());
    let mut option = |option, names: &Option<Vec<String>>| {
        names.as_ref().map(|names| chosen(option, names, registers, entry)).transpose()
    };
    let (inputs, outputs) = (option("--in", &reading.inputs)?, option("--out", &reading.outputs)?);
    let all = entry.frame.variables();
    let inputs = inputs.or_else(|| match &entry.parameters {
        Parameters::Listed(names) => Some(names.clone()),
        Parameters::Registers | Parameters::Caller => None,
    });
    let is_shown = |name: &&Name| !entry.prints && !entry.passed_on.contains(&name.text);
    let by_default = || all.iter().filter(is_shown).cloned().collect();
    entry.outputs = outputs.or_else(|| entry.results.clone()).unwrap_or_else(by_default);
    let is_listed = inputs.is_some();
    // Davis's `Y` and `Z` start at 0, which the optimiser may rely on.
    let is_input = |name: &Name| !entry.is_davis || registers.position(&name.text).is_some();
    entry.inputs = inputs.unwrap_or_else(|| all.into_iter().filter(is_input).collect());
    let input = |(position, Name { text, .. }): (usize, &Name)| Input {
        name: text.clone(),
        position: match entry.parameters {
            _ if is_listed => Some(position),
            Parameters::Caller => (text == "x0").then_some(0),
            _ => registers.position(text),
        },
        input_type: Type::Int,
    };
    Ok(Signature {
        name: entry.name.text.clone(),
        documentation: entry.documentation.clone(),
        inputs: entry.inputs.iter().enumerate().map(input).collect(),
        inputs_default_to_zero: true,
        outputs: Outputs::Named(entry.outputs.iter().map(|name| name.text.clone()).collect()),
        result_type: Type::tuple(vec![Type::Int; entry.outputs.len()]),
    })
}

/// The names of `--in` or `--out`. A register exists even if the program never mentions it.
fn chosen(
    option: &str,
    names: &[String],
    registers: Registers,
    entry: &mut Function,
) -> Result<Vec<Name>, Error> {
    let Function { frame, is_davis, .. } = entry;
    let (store, spelling) =
        (&mut frame.store, |name| if *is_davis { davis_name(name) } else { name });
    let names: Vec<String> = names.iter().map(|name| spelling(canonical_name(name))).collect();
    let mut seen = FxHashSet::default();
    for name in &names {
        if !seen.insert(name) {
            return Err(Error::usage(format!("{option} names `{name}` twice")));
        }
        if registers.digits(name).is_some_and(|digits| digits != "0" || !*is_davis) {
            store.entry(name.clone()).or_default();
        } else if !store.contains_key(name) {
            let mut known: Vec<&str> = store.keys().map(String::as_str).collect();
            known.sort_by_key(|name| natural_order(name));
            let advice = match closest(name, known.iter().copied()) {
                Some(known) => format!("did you mean `{known}`?"),
                None if known.is_empty() => "it has no variables".into(),
                None => format!("its variables are {}", listed(known, "and")),
            };
            return Err(Error::usage(format!(
                "{option} names `{name}`, which the program does not mention; {advice}"
            )));
        }
    }
    Ok(names.into_iter().map(|text| Name { span: store[&text], text }).collect())
}

/// Such a program has no name but its file's, which a library exports it under.
pub(super) fn program_name(source: &Source) -> String {
    let stem = Path::new(source.file_name())
        .file_stem()
        .and_then(|stem| stem.to_str())
        .unwrap_or_default();
    let name: String = stem
        .chars()
        .map(|character| if unicode_ident::is_xid_continue(character) { character } else { '_' })
        .collect();
    if name.starts_with(unicode_ident::is_xid_start) { name } else { "main".into() }
}
