//! System T text.

mod directives;
mod intent;
mod layout;
mod naming;
mod type_names;

use std::cell::RefCell;

use intent::Intent;
use layout::{Layout, Purpose};
use naming::Naming;

use crate::{Domain, Name, Names, Program, Term};

const FILE_WIDTH: usize = 100;

/// A `.t` file that reads back with the same meaning.
pub fn program(program: &Program) -> String {
    let entry = program.entry();
    let entry_variable = Term::Variable(entry.function);
    let (definitions, result) = match program.definitions.split_last() {
        Some(((name, term), others)) if *name == entry.function => (others, term),
        _ => (&program.definitions[..], &entry_variable),
    };
    let (intent, types) = (Intent::of(definitions, result), RefCell::default());
    let naming = Naming::new(&program.names, definitions, result, intent.steps());
    let render = |name: Option<Name>, term: &Term| {
        Layout::render(&program.names, &naming, Purpose::File(&types), name, term, FILE_WIDTH)
    };
    let mut text = String::new();
    let other_exports = &program.exports[..program.exports.len() - 1];
    let signatures: loopc_memory::FxHashMap<_, _> =
        other_exports.iter().map(|export| (export.function, &export.signature)).collect();
    for (name, term) in definitions {
        if let Some(signature) = signatures.get(name) {
            text += &directives::lines(signature, naming.spelling(*name));
        }
        text += &render(Some(*name), term);
        text.push_str("\n\n");
    }
    text += &directives::lines(&entry.signature, "main");
    text += &render(None, result);
    let numbers = match program.domain {
        Domain::Signed => "#signed\n\n",
        Domain::Natural if intent.relies_on_naturals => "#natural\n\n",
        Domain::Natural => "",
    };
    let types = types.into_inner().declarations;
    format!("{numbers}{types}{}{text}\n", if types.is_empty() { "" } else { "\n" })
}

/// One term, which may have free names, laid out for this many columns. It has no type
/// annotations, and is on one line if it fits.
pub fn term(names: &Names, term: &Term, width: usize) -> String {
    let naming = Naming::new(names, &[], term, []);
    // The layout does signed arithmetic on columns.
    let width = width.min(isize::MAX as usize / 2);
    Layout::render(names, &naming, Purpose::Display, None, term, width)
}

#[cfg(test)]
mod tests {
    use crate::{Binary, Binding, Names, Term, Type, Unary};

    #[test]
    fn renames_only_a_binder_that_would_capture() {
        let mut names = Names::default();
        let [input, copy, first, second] =
            ["x", "y", "x", "y"].map(|spelling| names.fresh(spelling, Type::Int));
        let next = |name| Term::unary(Unary::Successor, Term::Variable(name));
        let bindings = vec![
            Binding::substitution(copy, Term::Variable(input)),
            Binding::new(vec![first], next(input)),
            Binding::new(vec![second], next(copy)),
        ];
        let function =
            Term::lambda(vec![input], Term::let_in(bindings, Term::variables(&[first, second])));
        assert_eq!(
            super::term(&names, &function, usize::MAX),
            "λx. let x_1 = succ(x) in let y = succ(x) in (x_1, y)"
        );
    }

    #[test]
    fn brackets_follow_precedence_and_names_avoid_the_vocabulary() {
        let mut names = Names::default();
        let [keyword, primitive, unused_primitive, dashed] =
            ["in", "min", "max", "is-zero?"].map(|spelling| names.fresh(spelling, Type::Int));
        let [a, b, c, d] = [keyword, primitive, unused_primitive, dashed].map(Term::Variable);
        let difference = Term::binary(Binary::Subtract, a, Term::binary(Binary::Subtract, b, c));
        let product = Term::binary(Binary::Multiply, difference, Term::number(-2));
        assert_eq!(
            super::term(&names, &Term::binary(Binary::Minimum, product, d), 80),
            "min((in_1 - (min_1 - max)) * (-2), is_zero_)"
        );
    }
}
