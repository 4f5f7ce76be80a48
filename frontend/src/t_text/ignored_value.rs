//! The step that uses its index and ignores the previous value. It is what a step looks like when
//! it was written for the other order of the two.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::Diagnostic;
use loopc_systemt::Unary;
use loopc_systemt::vocabulary::Primitive;

use super::tree::{File, Form, Term};
use crate::lambda::{Kind, MOST_WARNINGS, Pattern, Variable};
use crate::recursor::Recursor;

pub(super) fn warnings(file: &File) -> Vec<Diagnostic> {
    let (mut used, mut steps) = (vec![false; file.binders.len()], Vec::new());
    let mut bindings: Vec<_> = file.definitions.iter().collect();
    for term in file.terms().flat_map(Term::descendants) {
        match &term.kind {
            Kind::Variable(variable) => used[variable.index()] = true,
            Kind::Let(more, _) => bindings.extend(more),
            Kind::Form { form: Form::Rec(recursor), operands, .. } => {
                steps.push((*recursor, &operands[1], &operands[2]));
            }
            _ => {}
        }
    }
    let values: FxHashMap<Variable, &Term> = (bindings.into_iter())
        .filter_map(|binding| Some((binding.pattern.as_variable()?, &binding.value)))
        .collect();
    let is_used = |pattern: &Pattern| pattern.variables().iter().any(|each| used[each.index()]);
    let mut seen = FxHashSet::default();
    let suspects = steps.into_iter().filter_map(|(recursor, base, step)| {
        let (parameters, body) = opened_step(step, &values)?;
        let [index, previous] = recursor.roles(parameters);
        let is_suspect = !is_predecessor(recursor, base, body)
            && seen.insert(previous.span.range())
            && is_used(index)
            && !is_used(previous)
            && previous.variables().iter().any(|&each| !file.spelling(each).starts_with('_'));
        is_suspect.then(|| warning(recursor, index, previous))
    });
    suspects.take(MOST_WARNINGS).collect()
}

/// Whether a `rec` whose step uses its index is the usual definition of the predecessor. With the
/// other order it would always give 0, which nobody means.
fn is_predecessor(recursor: Recursor, base: &Term, body: &Term) -> bool {
    let is_variable = |term: &Term| matches!(term.kind, Kind::Variable(_));
    matches!(&base.kind, Kind::Number(number) if number.is_zero())
        && match &body.kind {
            _ if recursor.is_from_zero => is_variable(body),
            Kind::Form { form, operands, .. } => {
                *form == Form::Primitive(Primitive::Unary(Unary::Predecessor))
                    && is_variable(&operands[0])
            }
            _ => false,
        }
}

/// A step's two parameters and its body, if a short look through names and calls shows them.
fn opened_step<'a>(
    mut step: &'a Term,
    values: &FxHashMap<Variable, &'a Term>,
) -> Option<([&'a Pattern; 2], &'a Term)> {
    const MOST_LOOKS: usize = 64;
    let mut supplied = 0;
    for _ in 0..MOST_LOOKS {
        step = match &step.kind {
            Kind::Lambda(first, body) if supplied == 0 => {
                return body.as_lambda().map(|(second, body)| ([first, second], body));
            }
            Kind::Lambda(_, body) => {
                supplied -= 1;
                body
            }
            Kind::Apply(function, arguments) => {
                supplied += arguments.len();
                function
            }
            Kind::Let(_, body) => body,
            Kind::Variable(variable) => values.get(variable)?,
            _ => return None,
        };
    }
    None
}

fn warning(recursor: Recursor, index: &Pattern, previous: &Pattern) -> Diagnostic {
    let title = "this step of a recursor uses its index and ignores the previous value";
    let cure = match recursor.is_value_first {
        true => "if the index comes first, take `value-first` out of `#recursor` or `--recursor`",
        false => {
            "if the value comes first or the index starts at 0, give `value-first` or `from-zero` \
             to `#recursor` or `--recursor`"
        }
    };
    Diagnostic::warning(title, previous.span, "the previous value")
        .with_label(index.span, "the index")
        .with_hint(format!("{cure}; if it is meant, name the value `_`"))
}
