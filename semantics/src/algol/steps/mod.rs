//! The calculus of Figure 2, always reducing the redex in the hole of the evaluation context.
//! The context is kept as a stack, so finding the next redex does not start from the root.

mod show;
mod term;

use std::rc::Rc;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::algol::tree::Tree;
use loopc_systemt::{Domain, Limit, Value};

use self::show::show;
use self::term::{Kind, Term};
use super::phrase::Fuel;
use super::store::{Location, Store};
use crate::arithmetic;
use crate::census::Census;
use crate::execution::{Execution, Step};

const FOCUS_LENGTH: usize = 72;
const TERM_LENGTH: usize = 400;

pub fn run(tree: &Tree, inputs: &[IBig], execution: &mut Execution<'_>) -> Result<Value, Error> {
    let census = Census::default();
    let focus = term::program(tree, inputs, Fuel(execution.fuel), &census);
    let mut reducer = Reducer { tree, store: Store::new(tree), context: Vec::new(), focus };
    loop {
        census.check(&mut reducer.context)?;
        if let Some(result) = reducer.find_redex()? {
            return Ok(result);
        }
        let redex = execution.is_traced().then(|| {
            let redex = reducer.plugged(usize::from(!matches!(reducer.focus.kind, Kind::Rec(_))));
            (redex.span, show(&redex, FOCUS_LENGTH, tree, &reducer.store))
        });
        let rule = reducer.contract()?;
        execution.step(|| {
            let (span, focus) = redex.unzip();
            let (focus, store, term) =
                (focus.unwrap_or_default(), reducer.store.shown(), reducer.whole());
            Step { rule: rule.to_owned(), depth: 0, span, focus, store, term: Some(term) }
        })?;
    }
}

struct Reducer<'a> {
    tree: &'a Tree,
    /// The numeral of each `new(x, n).E` of the context.
    store: Store<'a>,
    context: Vec<Frame>,
    focus: Rc<Term>,
}

/// A term with a hole in place of one part.
struct Frame {
    term: Rc<Term>,
    hole: usize,
    /// The value of the first part, once the hole is the second. For a block, its variable.
    first: Option<Rc<Term>>,
}

impl Reducer<'_> {
    /// Moves the focus until it, or it and its frame, is a redex. If none is left, gives the result.
    fn find_redex(&mut self) -> Result<Option<Value>, Limit> {
        loop {
            let focus = self.focus.clone();
            match (&focus.kind, self.context.last_mut()) {
                (Kind::Number(result), None) => return Ok(Some(Value::Number(result.clone()))),
                (Kind::Skip, None) => return Ok(Some(Value::Tuple(Vec::new()))),
                (Kind::Rec(_) | Kind::Lambda(_) | Kind::Omega, _) => return Ok(None),
                (Kind::Operator(operator), _) => {
                    let [inner, outer] = [(); 2].map(|()| self.pop().term);
                    let operands = vec![inner.parts[1].clone(), outer.parts[1].clone()];
                    self.focus = outer.derive(Kind::Operation(*operator), operands);
                }
                _ if !focus.parts.is_empty() => {
                    self.focus = focus.parts[0].clone();
                    self.context.push(Frame { term: focus, hole: 0, first: None });
                }
                (_, Some(Frame { term, hole: hole @ 0, first })) => {
                    match (&term.kind, &focus.kind) {
                        (Kind::Operation(_) | Kind::SetRef, _) => {
                            self.focus = term.parts[1].clone();
                            *first = Some(focus);
                        }
                        // Naming the variable after its place in the store avoids capture.
                        (Kind::New(binder), Kind::Number(number)) => {
                            let location = self.store.push(*binder, number.clone());
                            let variable = term.derive(Kind::Variable(location), Vec::new());
                            self.focus = term.parts[1].substitute(0, &variable)?;
                            *first = Some(variable);
                        }
                        _ => return Ok(None),
                    }
                    *hole = 1;
                }
                _ => return Ok(None),
            }
        }
    }

    fn contract(&mut self) -> Result<&'static str, Limit> {
        let focus = self.focus.clone();
        let (rule, contractum) = match focus.kind {
            Kind::Omega => return Err(Limit::Divergence),
            Kind::Rec(fuel) => {
                let itself = focus.derive(Kind::Rec(fuel.spend()?), focus.parts.clone());
                ("fix", focus.derive(Kind::Apply, vec![focus.parts[0].clone(), itself]))
            }
            _ => self.contract_with_frame(focus)?,
        };
        self.focus = contractum;
        Ok(rule)
    }

    fn contract_with_frame(&mut self, focus: Rc<Term>) -> Result<(&'static str, Rc<Term>), Limit> {
        let Frame { term, hole, first } = self.pop();
        let constant = |kind| term.derive(kind, Vec::new());
        Ok(match (&term.kind, first.as_ref().map(|first| &first.kind), &focus.kind) {
            (Kind::Apply, ..) => ("β", focus.parts[0].substitute(0, &term.parts[1])?),
            (Kind::Operation(operator), Some(Kind::Number(left)), Kind::Number(right)) => {
                let result = arithmetic::apply(*operator, Domain::Signed, left, right)?;
                ("δ", constant(Kind::Number(result)))
            }
            (Kind::New(_), ..) => {
                self.store.pop();
                ("pop", focus)
            }
            (Kind::Deref, _, Kind::Variable(variable)) => {
                ("D", constant(Kind::Number(self.store.get(*variable))))
            }
            (Kind::SetRef, Some(Kind::Variable(variable)), Kind::Number(number)) => {
                self.store.set(*variable, number.clone());
                ("σ", constant(Kind::Skip))
            }
            (Kind::IfZero, _, Kind::Number(test)) if test.is_zero() => ("T", term.parts[1].clone()),
            (Kind::IfZero, ..) => ("F", term.parts[2].clone()),
            (Kind::Begin, ..) => {
                let next = term.parts[hole + 1].clone();
                if hole + 2 < term.parts.len() {
                    self.context.push(Frame { term, hole: hole + 1, first: None });
                }
                ("B", next)
            }
            _ => unreachable!("the program is well typed"),
        })
    }

    fn pop(&mut self) -> Frame {
        self.context.pop().expect("the program has a ground type, so the focus has a context")
    }

    /// The focus inside this many of the frames around it.
    fn plugged(&self, frames: usize) -> Rc<Term> {
        self.context.iter().rev().take(frames).fold(self.focus.clone(), |inner, frame| {
            let parts = match (&frame.term.kind, &frame.first) {
                (Kind::New(_), Some(variable)) => {
                    let number = Kind::Number(self.store.get(location(variable)));
                    vec![variable.derive(number, Vec::new()), inner, variable.clone()]
                }
                (_, first) => {
                    let later = frame.term.parts[frame.hole + 1..].iter().take(TERM_LENGTH);
                    first.iter().chain([&inner]).chain(later).cloned().collect()
                }
            };
            frame.term.derive(frame.term.kind.clone(), parts)
        })
    }

    /// The term, or the part of it around the focus if the context is deep.
    fn whole(&self) -> String {
        const MOST_FRAMES: usize = 24;
        let text = show(&self.plugged(MOST_FRAMES), TERM_LENGTH, self.tree, &self.store);
        if self.context.len() > MOST_FRAMES { format!("… {text} …") } else { text }
    }
}

fn location(variable: &Term) -> Location {
    let Kind::Variable(location) = variable.kind else {
        unreachable!("a block keeps its variable")
    };
    location
}
