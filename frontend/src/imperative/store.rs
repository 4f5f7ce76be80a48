//! The variables of a LOOP, WHILE or IMP program, and the signature that they and the options give.

use std::path::Path;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::imperative::{canonical_name, register_digits};
use loopc_syntax::{Source, Span, closest, listed};
use loopc_systemt::{Domain, Input, Outputs, Signature, Type};

use super::Program;
use super::check::check_over_store;
use super::surface::{Name, OverStore};
use super::warnings::Usage;
use crate::error::Error;
use crate::reading::Reading;

pub(super) fn program(
    written: OverStore,
    source: &Source,
    reading: &Reading,
) -> Result<Program, Error> {
    let OverStore { commands, mut store, returned, warnings } = written;
    let registers = Registers::of(store.keys());
    let inputs = reading
        .inputs
        .as_ref()
        .map(|names| chosen("--in", names, registers, &mut store))
        .transpose()?;
    let outputs = reading
        .outputs
        .as_ref()
        .map(|names| chosen("--out", names, registers, &mut store))
        .transpose()?;
    let mut store: Vec<Name> = store.into_iter().map(|(text, span)| Name { text, span }).collect();
    store.sort_by(|left, right| natural_order(&left.text).cmp(&natural_order(&right.text)));

    let all = || store.iter().map(|name| name.text.clone());
    let results =
        outputs.or((!returned.is_empty()).then_some(returned)).unwrap_or_else(|| all().collect());
    let input = |position, name| Input { name, position, input_type: Type::Int };
    let inputs = match inputs {
        Some(names) => names
            .into_iter()
            .enumerate()
            .map(|(position, name)| input(Some(position), name))
            .collect(),
        None => all().map(|name| input(registers.position(&name), name)).collect(),
    };
    let signature = Signature {
        name: program_name(source),
        documentation: String::new(),
        inputs,
        inputs_default_to_zero: true,
        outputs: Outputs::Named(results.clone()),
        result_type: Type::tuple(vec![Type::Int; results.len()]),
    };
    let domain = if reading.is_signed { Domain::Signed } else { Domain::Natural };
    let usage = if cfg!(feature = "usage") {
        Some(Usage::of(&commands, &store, &results, reading.inputs.is_some()))
    } else {
        None
    };
    let tree = check_over_store(&commands, &store, &results, signature, domain)?;
    Ok(Program { tree, warnings, usage })
}

/// How a file spells the variables that take inputs by position.
#[derive(Clone, Copy)]
enum Registers {
    /// `x1`
    Plain,
    /// `x_1`, in a file that has no plain one.
    Underscored,
}

impl Registers {
    fn of<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Registers {
        let is_used = |style: Registers| names.clone().any(|name| style.digits(name).is_some());
        if is_used(Registers::Underscored) && !is_used(Registers::Plain) {
            Registers::Underscored
        } else {
            Registers::Plain
        }
    }

    fn digits(self, name: &str) -> Option<&str> {
        match self {
            Registers::Plain => register_digits(name),
            Registers::Underscored => name.strip_prefix("x_").filter(|rest| is_numeral(rest)),
        }
    }

    /// `x1` takes the first input, whose position is 0.
    fn position(self, name: &str) -> Option<usize> {
        let digits = self.digits(name).filter(|digits| !digits.starts_with('0'))?;
        digits.parse::<u16>().ok().map(|number| usize::from(number) - 1)
    }
}

fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The names of `--in` or `--out`. A register exists even if the program never mentions it.
fn chosen(
    option: &str,
    names: &[String],
    registers: Registers,
    store: &mut FxHashMap<String, Span>,
) -> Result<Vec<String>, Error> {
    let names: Vec<String> = names.iter().map(|name| canonical_name(name)).collect();
    let mut seen = FxHashSet::default();
    for name in &names {
        if !seen.insert(name) {
            return Err(Error::usage(format!("{option} names `{name}` twice")));
        }
        if registers.digits(name).is_some() {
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
    Ok(names)
}

/// A key that sorts `x2` before `x10`.
fn natural_order(name: &str) -> (&str, usize, &str) {
    let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
    (stem, name.len(), name)
}

/// Such a program has no name but its file's, which a library exports it under.
fn program_name(source: &Source) -> String {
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
