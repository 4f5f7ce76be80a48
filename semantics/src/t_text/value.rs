//! The values of the big-step interpreter.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;
use loopc_frontend::lambda::Variable;
use loopc_frontend::t_text::tree::Term;

use crate::census::Census;
use crate::derivation::numeral_text;
use crate::environment::{self, Holder};

pub(super) type Environment<'a> = environment::Environment<Bound<'a>>;

pub(super) struct Bound<'a> {
    pub variable: Variable,
    pub value: Value<'a>,
    pub _member: Census,
}

#[derive(Clone)]
pub(super) enum Value<'a> {
    Number(IBig),
    Tuple(Rc<Vec<Value<'a>>>),
    Closure(&'a Term, Environment<'a>),
    /// The operand of a `fix`, and how many times it has been unfolded.
    Recursive(&'a Term, Environment<'a>, u64),
    Projection(usize),
    Delayed(Rc<RefCell<Delayed<'a>>>),
    /// A cell, and how many were made before it.
    Cell(Rc<RefCell<IBig>>, u64),
}

#[derive(Clone)]
pub(super) enum Delayed<'a> {
    Waiting(&'a Term, Environment<'a>),
    Known(Value<'a>),
}

impl<'a> Value<'a> {
    pub fn tuple(components: Vec<Value<'a>>) -> Self {
        Value::Tuple(Rc::new(components))
    }

    pub fn number(&self) -> &IBig {
        match self {
            Value::Number(number) => number,
            _ => unreachable!("the term is well typed"),
        }
    }

    pub fn result(&self) -> loopc_systemt::Value {
        match self {
            Value::Number(number) => loopc_systemt::Value::Number(number.clone()),
            Value::Tuple(parts) => {
                loopc_systemt::Value::Tuple(parts.iter().map(Value::result).collect())
            }
            _ => loopc_systemt::Value::Procedure,
        }
    }

    /// For a trace: only the first few components, of the first few levels.
    pub fn brief(&self, levels: usize) -> String {
        const MOST_COMPONENTS: usize = 6;
        match self {
            Value::Number(number) => numeral_text(number),
            Value::Tuple(_) if levels == 0 => "(…)".into(),
            Value::Tuple(parts) => {
                let shown = parts.iter().take(MOST_COMPONENTS).map(|part| part.brief(levels - 1));
                let more = (parts.len() > MOST_COMPONENTS).then(|| "…".to_owned());
                format!("({})", shown.chain(more).collect::<Vec<_>>().join(", "))
            }
            Value::Cell(content, _) => format!("<cell {}>", numeral_text(&content.borrow())),
            _ => "<proc>".into(),
        }
    }

    /// The recursion follows the value's type, whose depth is limited.
    fn release(self, environments: &mut Vec<Environment<'a>>) {
        match self {
            Value::Number(_) | Value::Cell(..) | Value::Projection(_) => {}
            Value::Closure(_, held) | Value::Recursive(_, held, _) => environments.push(held),
            Value::Tuple(parts) => {
                Rc::into_inner(parts)
                    .into_iter()
                    .flatten()
                    .for_each(|part| part.release(environments));
            }
            Value::Delayed(delayed) => match Rc::into_inner(delayed).map(RefCell::into_inner) {
                Some(Delayed::Waiting(_, held)) => environments.push(held),
                Some(Delayed::Known(value)) => value.release(environments),
                None => {}
            },
        }
    }
}

impl Holder for Bound<'_> {
    fn release(&mut self, environments: &mut Vec<environment::Environment<Self>>) {
        std::mem::replace(&mut self.value, Value::Number(IBig::ZERO)).release(environments);
    }
}
