//! The terms of the paper (Definition 1.1), for the interpreters and the machines. Variables are
//! de Bruijn indices, and subterms are shared.

use std::rc::Rc;
use std::sync::Arc;

use dashu_int::IBig;
use loopc_syntax::Span;
use loopc_systemt::Binary;

use crate::census::Census;

/// Cloning one is cheap.
#[derive(Clone)]
pub(super) struct Term(Rc<Node>);

pub(super) struct Node {
    pub head: Head,
    pub parts: Vec<Term>,
    pub span: Span,
    /// How many enclosing variables it takes to close the term.
    pub reach: usize,
    _member: Option<Census>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Head {
    Variable(usize, Arc<str>),
    /// An abbreviation for the closed term at this position of the file, as the paper's `add` is.
    Defined(usize),
    Number(IBig),
    Lambda(Arc<str>),
    /// `M⟨σ⟩`: the closed terms of these variables, and then `M`.
    Substituted(Rc<[Arc<str>]>),
    Apply,
    Succ,
    Pred,
    IfZero,
    /// With the number of times that it has been unfolded, for `--fuel`.
    Fix(u64),
    Operator(Binary),
}

/// A closed term, and what its abbreviations stand for.
pub(super) struct Closed {
    pub definitions: Vec<(Arc<str>, Term)>,
    pub term: Term,
}

impl Head {
    /// How many variables it binds in its last part.
    pub fn binder_count(&self) -> usize {
        match self {
            Head::Lambda(_) => 1,
            Head::Substituted(names) => names.len(),
            _ => 0,
        }
    }
}

impl Term {
    pub fn new(head: Head, parts: Vec<Term>, span: Span) -> Term {
        Term::counted(head, parts, span, None)
    }

    /// A term that a run makes, which counts towards its memory limit.
    pub fn counted(head: Head, parts: Vec<Term>, span: Span, member: Option<Census>) -> Term {
        let reach = match head {
            Head::Variable(index, _) => index + 1,
            _ => parts.iter().map(|part| part.reach).max().unwrap_or(0),
        };
        let reach = reach.saturating_sub(head.binder_count());
        Term(Rc::new(Node { head, parts, span, reach, _member: member }))
    }

    pub fn applied_to(self, argument: Term) -> Term {
        let span = self.span;
        Term::new(Head::Apply, vec![self, argument], span)
    }

    pub fn numeral(number: IBig, span: Span) -> Term {
        Term::new(Head::Number(number), Vec::new(), span)
    }
}

impl std::ops::Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.parts);
        while let Some(Term(part)) = pending.pop() {
            if let Some(mut node) = Rc::into_inner(part) {
                pending.append(&mut node.parts);
            }
        }
    }
}
