//! The rules of Figure 2 for PCF's own forms.

use loopc_syntax::Span;

use super::tree::Form;
use crate::inference::TypeId;
use crate::lambda::{Types, Typing};

impl Typing for Form {
    fn predefined() -> impl Iterator<Item = (&'static str, Form, usize)> {
        std::iter::empty()
    }

    fn rule(self, types: &mut Types, _: usize, span: Span) -> (Vec<TypeId>, TypeId) {
        let (int, any) = (types.int(span), types.unknown(span));
        match self {
            Form::Succ | Form::Pred => (vec![int], int),
            Form::IfZero => (vec![int, any, any], any),
            Form::Fix => (vec![types.arrow(any, any, span)], any),
        }
    }

    fn hint(self, position: usize) -> Option<&'static str> {
        match (self, position) {
            (Form::IfZero, 2) => Some("both branches must have the same type"),
            (Form::Fix, _) => {
                Some("`fix` needs a function from a type to itself: `fix (\\f x. …)`")
            }
            _ => None,
        }
    }
}
