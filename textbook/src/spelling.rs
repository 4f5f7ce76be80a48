//! Names for the registers.

use loopc_memory::FxHashMap;
use loopc_syntax::imperative::{canonical_name, register_digits};
use loopc_syntax::{Grammar, Source, parse};
use loopc_systemt::Spellings;
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::variables::{Role, Variable, Variables};

/// A name like the wanted one that LOOP, WHILE and GOTO all read as a variable.
fn identifier(wanted: &str) -> String {
    let is_allowed =
        |character| is_xid_continue(character) && character != '·' || character == '\'';
    let wanted = canonical_name(wanted);
    let mut name: String = wanted.chars().map(|it| if is_allowed(it) { it } else { '_' }).collect();
    if !name.starts_with(|first| first == '_' || is_xid_start(first)) || name == "_" {
        name.insert(0, 'v');
    }
    if is_keyword(&name) {
        name.push('_');
    }
    name
}

/// Many words are keywords only in some places, so the grammar is asked about each place.
fn is_keyword(name: &str) -> bool {
    if name.len() == 1 || name.contains('_') || register_digits(name).is_some() {
        return false;
    }
    let uses = format!(
        "input {name}, a;\n{name} := {name} + 1;\nLOOP {name} DO {name} := {name} END;\n\
         WHILE {name} != 0 DO\n{name} := {name} - 1\nEND;\nM1: {name} := 0;\n\
         IF {name} = 0 THEN GOTO M1;\nprint {name}, a;\nHALT;\nreturn {name}, a\n"
    );
    !parse(&Source::new("", &uses), Grammar::Goto).errors().is_empty()
}

/// `x1` or `x_1`, which take inputs by position.
fn is_register(name: &str) -> bool {
    register_digits(&name.replacen('_', "", 1)).is_some()
}

/// Names these registers, which are in the order of the text. The source's own names come first.
pub(super) fn spell(registers: &[Variable], variables: &Variables) -> FxHashMap<Variable, String> {
    let role = |register: &Variable| &variables.roles[register.0];
    let mut identifiers = FxHashMap::default();
    let mut readable = |wanted: String| {
        identifiers.entry(wanted).or_insert_with_key(|wanted: &String| identifier(wanted)).clone()
    };
    let mut ordered = registers.to_vec();
    ordered.sort_by_cached_key(|register| match role(register) {
        // A name that must change gives way to those that need not.
        Role::Interface(name) => usize::from(readable(name.clone()) != *name),
        Role::Own(_) => 2,
        Role::Local { .. } => 3,
        Role::Helper(_) => 4,
        Role::Temporary => 5,
    });
    let (mut spellings, mut names) = (Spellings::default(), FxHashMap::default());
    let mut temporaries = (1..).map(|number| format!("t{number}"));
    for register in ordered {
        let wanted = match role(&register) {
            Role::Helper(name) => name.clone(),
            Role::Interface(name) | Role::Own(name) => readable(name.clone()),
            Role::Local { spelling, function, .. } => match readable(spelling.clone()) {
                name if spellings.is_taken(&name) || is_register(&name) => {
                    readable(format!("{function}_{spelling}"))
                }
                name => name,
            },
            Role::Temporary => {
                temporaries.find(|name| !spellings.is_taken(name)).expect("they never run out")
            }
        };
        // `x_2` would take an input.
        let stem = if wanted == "x" { "x_copy" } else { &wanted };
        names.insert(register, spellings.fresh(&wanted, |number| format!("{stem}_{}", number + 1)));
    }
    names
}
