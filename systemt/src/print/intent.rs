//! What the text must say outright, since a reader would warn about it: a step that ignores the
//! previous value, and arithmetic that looks as if it were written for the integers.

use loopc_memory::FxHashMap;

use crate::{Binary, Name, Term};

#[derive(Default)]
pub(super) struct Intent<'a> {
    /// Whether a subtraction of constants stops at 0, or a test asks for a number below 0.
    pub relies_on_naturals: bool,
    constants: FxHashMap<Name, u64>,
    /// The two parameters of each `λi. λx.`, and whether it is written as a step.
    curried: Vec<(Name, &'a [Name], bool)>,
    /// If so, any of those may be a step.
    has_indirect_step: bool,
}

impl<'a> Intent<'a> {
    pub fn of(definitions: &'a [(Name, Term)], result: &'a Term) -> Self {
        let mut intent = Intent::default();
        for term in definitions.iter().map(|(_, term)| term).chain([result]) {
            intent.visit(term);
        }
        intent
    }

    /// The index and the previous value of every function that may be a step.
    pub fn steps(&self) -> impl Iterator<Item = (Name, &'a [Name])> {
        let steps = self.curried.iter().filter(|(.., is_step)| *is_step || self.has_indirect_step);
        steps.map(|&(index, previous, _)| (index, previous))
    }

    /// Gives the value of a constant.
    fn visit(&mut self, term: &'a Term) -> Option<u64> {
        match term {
            Term::Number(number) => return number.try_into().ok(),
            Term::Variable(name) => return self.constants.get(name).copied(),
            Term::Let(bindings, body) => {
                for binding in bindings {
                    let value = self.visit(&binding.value);
                    self.constants.extend(binding.pattern.first().copied().zip(value));
                }
                return self.visit(body);
            }
            Term::Binary(operator, left, right) => {
                let (left, right) = (self.visit(left), self.visit(right));
                return self.compute(*operator, left, right);
            }
            Term::Rec { step, .. } => match curried(step) {
                Some((index, previous)) => self.curried.push((index, previous, true)),
                None => self.has_indirect_step = true,
            },
            _ => self.curried.extend(curried(term).map(|(first, next)| (first, next, false))),
        }
        term.children().for_each(|child| _ = self.visit(child));
        None
    }

    fn compute(&mut self, operator: Binary, left: Option<u64>, right: Option<u64>) -> Option<u64> {
        self.relies_on_naturals |= match operator {
            Binary::Less | Binary::GreaterOrEqual => right == Some(0),
            Binary::Greater | Binary::LessOrEqual => left == Some(0),
            Binary::Subtract => left.is_some() && left < right,
            _ => false,
        };
        match operator {
            Binary::Add => left?.checked_add(right?),
            Binary::Subtract => Some(left?.saturating_sub(right?)),
            Binary::Multiply => left?.checked_mul(right?),
            _ => None,
        }
    }
}

fn curried(term: &Term) -> Option<(Name, &[Name])> {
    let Term::Lambda(first, body) = term else { return None };
    let mut body = &**body;
    // A substitution may not be written at all.
    while let Term::Let(_, inner) = body {
        body = inner;
    }
    match (&first[..], body) {
        (&[index], Term::Lambda(previous, _)) => Some((index, previous)),
        _ => None,
    }
}
