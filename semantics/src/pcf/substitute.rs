//! Substitution of closed terms, and the unfolding of explicit substitutions (Definition 4.11).
//! A chain of `let`s or operators makes a term as deep as it is long, so the stack grows as it goes.

use loopc_frontend::Error;
use loopc_memory::deeper;

use super::term::{Closed, Head, Term};
use crate::census::Census;

/// The body of a binder, with closed terms in place of its variables, outermost first.
pub(super) fn substitute(body: &Term, values: &[Term], census: &Census) -> Result<Term, Error> {
    under(0, body, values, census)
}

fn under(binders: usize, term: &Term, values: &[Term], census: &Census) -> Result<Term, Error> {
    if term.reach <= binders {
        return Ok(term.clone());
    }
    let head = match &term.head {
        Head::Variable(index, _) if index - binders < values.len() => {
            return Ok(values[values.len() - 1 - (index - binders)].clone());
        }
        Head::Variable(index, name) => Head::Variable(index - values.len(), name.clone()),
        other => other.clone(),
    };
    // The parts of a binder that are outside its scope are closed.
    let inner = binders + head.binder_count();
    let parts = term.parts.iter().map(|part| deeper(|| under(inner, part, values, census)));
    Ok(Term::counted(head, parts.collect::<Result<_, _>>()?, term.span, Some(census.member()?)))
}

/// The PCF program that an EPCF program stands for.
pub(super) fn unfold_program(program: &Closed) -> Result<Closed, Error> {
    let census = Census::default();
    let mut definitions = program.definitions.clone();
    for (_, term) in &mut definitions {
        *term = unfold(term, &census)?;
    }
    Ok(Closed { definitions, term: unfold(&program.term, &census)? })
}

pub(super) fn unfold(term: &Term, census: &Census) -> Result<Term, Error> {
    let parts = term.parts.iter().map(|part| deeper(|| unfold(part, census)));
    let parts = parts.collect::<Result<Vec<_>, _>>()?;
    match (&term.head, parts.split_last()) {
        (Head::Substituted(_), Some((body, values))) => substitute(body, values, census),
        (head, _) => Ok(Term::new(head.clone(), parts, term.span)),
    }
}
