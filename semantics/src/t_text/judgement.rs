//! A node of a big-step derivation, as a trace shows it.

use loopc_frontend::lambda::Kind;
use loopc_frontend::t_text::tree::{File, Form, Term};
use loopc_systemt::vocabulary::PRIMITIVES;

use super::value::{Bound, Environment};
use crate::derivation::innermost;
use crate::execution::Step;

const LONGEST_FOCUS: usize = 80;

pub(super) fn describe(
    file: &File,
    term: &Term,
    environment: &Environment<'_>,
    depth: usize,
) -> Step {
    let mut text = file.source.slice(term.span).chars();
    let start: String = text.by_ref().take(LONGEST_FOCUS).collect();
    let mut focus = start.split_whitespace().collect::<Vec<_>>().join(" ");
    focus.extend(text.next().map(|_| '…'));
    let store = innermost(environment, |Bound { variable, value, .. }| {
        (file.spelling(*variable).to_owned(), value.brief(2))
    });
    Step { rule: rule(term).into(), depth, span: Some(term.span), focus, store, term: None }
}

fn rule(term: &Term) -> &'static str {
    match term.kind {
        Kind::Number(_) => "numeral",
        Kind::Lambda(..) => "λ",
        Kind::Apply(..) => "β",
        Kind::Let(..) => "let",
        Kind::Chain(..) => "operator",
        Kind::Form { form, .. } => match form {
            Form::Tuple => "tuple",
            Form::Rec(_) => "rec",
            Form::Projection(_) => "π",
            Form::If => "if",
            Form::While => "while",
            Form::Fix => "fix",
            Form::Primitive(primitive) => {
                PRIMITIVES.iter().find(|entry| entry.1 == primitive).map_or("", |entry| entry.0)
            }
        },
        _ => "variable",
    }
}
