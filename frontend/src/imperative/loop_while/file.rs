//! A whole file: its declarations, its results, and the signature that they and the options give.

use std::path::Path;

use loopc_syntax::{Cursor, Diagnostic, Language, Source, Span, closest, listed};
use loopc_systemt::{Domain, Input, Outputs, Signature, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bodies::results_too_early;
use super::reader::Reader;
use super::spellings::{DIALECT, Registers, canonical_name, is_one_of};
use super::{lookalikes, strict};
use crate::error::Error;
use crate::imperative::check::check_over_store;
use crate::imperative::operators::Parsed;
use crate::imperative::surface::{Command, Name};
use crate::imperative::tree::Program;
use crate::reading::Reading;

pub(in crate::imperative) fn read(
    source: &Source,
    language: Language,
    reading: &Reading,
) -> Result<Program, Error> {
    let cursor = Cursor::new(source, &DIALECT)?;
    lookalikes::refuse(source, cursor.rest())?;
    let count = |word| texts(&cursor).filter(|text| is_one_of(text, &[word])).count();
    let mut reader = Reader {
        source,
        is_signed: reading.is_signed,
        allows_while: language != Language::Loop,
        is_end_a_bracket: count("begin") == count("end"),
        store: FxHashMap::default(),
        misaligned: None,
        closed_else: None,
        cursor,
    };
    let (commands, returned) = file(&mut reader)?;
    if reading.is_strict {
        strict::check(source, &commands)?;
    }

    let mut store = reader.store;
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
    let results = outputs.or(returned).unwrap_or_else(|| all().collect());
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
    check_over_store(&commands, &store, &results, signature, domain)
}

fn texts<'a>(cursor: &Cursor<'a>) -> impl Iterator<Item = &'a str> {
    cursor.rest().iter().map(|token| token.text).filter(|text| !text.is_empty())
}

/// The commands, and the results if the text names them.
fn file(reader: &mut Reader<'_>) -> Parsed<(Vec<Command>, Option<Vec<String>>)> {
    declarations(reader)?;
    let opener = is_one_block(reader).then(|| reader.cursor.advance());
    declarations(reader)?;
    let commands = reader.sequence()?.commands;
    let mut returned = Vec::new();
    results(reader, &mut returned)?;
    if let Some(opener) = opener {
        reader.close_bracket(opener)?;
        while reader.eat(&[";"]) {}
        results(reader, &mut returned)?;
    }
    if !reader.cursor.is_at_end() {
        let token = reader.cursor.peek();
        let (title, hint) = match reader.is_at(&["else"]) {
            true => ("belongs to no `IF`", "`ELSE` goes before the `END` of its `IF`"),
            false => ("closes nothing", "remove it; a body in brackets takes no `END`"),
        };
        return Err(Diagnostic::error(format!("this `{}` {title}", token.text), token.span, "")
            .with_hint(hint));
    }
    Ok((commands, (!returned.is_empty()).then_some(returned)))
}

/// Whether the rest is one bracketed block, whose brackets then cost no step.
fn is_one_block(reader: &Reader<'_>) -> bool {
    let (opener, closer) = match reader.cursor.peek().text {
        "{" => ("{", "}"),
        "(" => ("(", ")"),
        _ if reader.is_at_opening_bracket() && reader.is_end_a_bracket => ("begin", "end"),
        _ => return false,
    };
    let (mut depth, mut rest) = (0, texts(&reader.cursor));
    let is_closed = rest.any(|text| {
        depth += i32::from(is_one_of(text, &[opener])) - i32::from(is_one_of(text, &[closer]));
        depth == 0
    });
    is_closed
        && rest.find(|text| *text != ";").is_none_or(|text| is_one_of(text, &["return", "print"]))
}

/// `int x, y;`
fn declarations(reader: &mut Reader<'_>) -> Parsed<()> {
    while reader.eat(&["int"]) {
        names(reader)?;
        if !(reader.eat(&[";"]) || reader.cursor.peek().starts_line) {
            return Err(reader
                .cursor
                .expected("`,` or `;`")
                .with_hint("declare the variables first, and assign them afterwards"));
        }
    }
    Ok(())
}

/// Any number of `return x, y` and `print x`.
fn results(reader: &mut Reader<'_>, returned: &mut Vec<String>) -> Parsed<()> {
    let mut seen: FxHashSet<String> = returned.iter().cloned().collect();
    while reader.eat(&["return", "print"]) {
        let (keyword, opener) = (reader.cursor.previous(), reader.cursor.peek());
        let hint = |error: Diagnostic| {
            error.with_hint(format!(
                "assign each result to a variable, and write `{} x, y`",
                keyword.text
            ))
        };
        let is_bracketed = reader.eat(&["("]);
        for name in names(reader).map_err(hint)? {
            if !seen.insert(name.text.clone()) {
                return Err(Diagnostic::error(
                    format!("`{}` is a result twice", name.text),
                    name.span,
                    "",
                )
                .with_hint("name it once"));
            }
            returned.push(name.text);
        }
        if is_bracketed {
            reader.cursor.close(")", opener).map_err(hint)?;
        }
        let is_separated = reader.is_at(&[";"]) || reader.cursor.peek().starts_line;
        while reader.eat(&[";"]) {}
        if !(reader.cursor.is_at_end() || reader.is_at(&["return", "print", "}", ")", "end"])) {
            return Err(if is_separated {
                results_too_early(keyword)
            } else {
                hint(reader.cursor.expected("the end of the program"))
            });
        }
    }
    Ok(())
}

fn names(reader: &mut Reader<'_>) -> Parsed<Vec<Name>> {
    let role = "a variable's name";
    let mut names = vec![reader.variable(role)?];
    while reader.eat(&[","]) {
        names.push(reader.variable(role)?);
    }
    Ok(names)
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
