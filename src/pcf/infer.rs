//! The rules of Figure 2 for PCF's own forms.

use super::tree::Form;
use crate::functional::{Types, Typing};
use crate::inference::TypeId;
use crate::source::Span;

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
}
