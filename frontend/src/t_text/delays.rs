//! The body of a `delay` must not print: engines may evaluate it at other moments, or again.

use loopc_syntax::Diagnostic;
use loopc_systemt::vocabulary::Primitive;

use super::tree::{File, Form, Term};
use crate::lambda::Kind;

/// In a file that prints, any call may.
pub(super) fn refuse_printing(file: &File) -> Result<(), Diagnostic> {
    if !file.terms().flat_map(Term::descendants).any(|term| is(term, Primitive::Print)) {
        return Ok(());
    }
    // Each term, with the `delay` whose evaluation would evaluate it.
    let mut pending: Vec<(&Term, Option<&Term>)> = file.terms().map(|term| (term, None)).collect();
    while let Some((term, delay)) = pending.pop() {
        let (problem, inside) = match &term.kind {
            _ if is(term, Primitive::Print) => (Some("this prints"), delay),
            _ if is(term, Primitive::Delay) => (None, Some(term)),
            Kind::Apply(..) | Kind::Form { form: Form::Rec(_) | Form::While, .. } => {
                (Some("this may run a function that prints"), delay)
            }
            Kind::Lambda(..) => (None, None),
            _ => (None, delay),
        };
        if let (Some(problem), Some(delay)) = (problem, delay) {
            return Err(Diagnostic::error("a `delay` must not print", term.span, problem)
                .with_label(delay.span, "in this `delay`")
                .with_hint("write `\\(). t`, which does not remember its result"));
        }
        pending.extend(term.children().into_iter().map(|child| (child, inside)));
    }
    Ok(())
}

fn is(term: &Term, primitive: Primitive) -> bool {
    matches!(term.kind, Kind::Form { form, .. } if form == Form::Primitive(primitive))
}
