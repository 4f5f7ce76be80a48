//! The typing rules of System T's own forms.

use loopc_syntax::Span;
use loopc_systemt::vocabulary::{PRIMITIVES, Primitive};

use super::tree::Form;
use crate::inference::TypeId;
use crate::lambda::{Types, Typing};

impl Typing for Form {
    fn predefined() -> impl Iterator<Item = (&'static str, Form, usize)> {
        PRIMITIVES.iter().map(|&(name, primitive)| {
            let arity = match primitive {
                Primitive::Halt(_) => 0,
                Primitive::Binary(_) | Primitive::Set => 2,
                _ => 1,
            };
            (name, Form::Primitive(primitive), arity)
        })
    }

    fn takes_a_list(self) -> bool {
        self == Form::Primitive(Primitive::Print)
    }

    fn rule(self, types: &mut Types, operand_count: usize, span: Span) -> (Vec<TypeId>, TypeId) {
        let (int, any) = (types.int(span), types.unknown(span));
        match self {
            Form::Tuple => {
                let components: Vec<_> = (0..operand_count).map(|_| types.unknown(span)).collect();
                let whole = types.product(&components, span);
                (components, whole)
            }
            Form::Rec(recursor) => {
                let [first, second] = recursor.roles([int, any]);
                let round = types.arrow(second, any, span);
                (vec![int, any, types.arrow(first, round, span)], any)
            }
            Form::If => (vec![int, any, any], any),
            Form::While => {
                let pair = types.product(&[int, any], span);
                (vec![any, types.arrow(any, pair, span)], any)
            }
            Form::Fix => (vec![types.arrow(any, any, span)], any),
            Form::Primitive(Primitive::Unary(_) | Primitive::Binary(_)) => {
                (vec![int; operand_count], int)
            }
            Form::Primitive(Primitive::Delay) => {
                let unit = types.product(&[], span);
                (vec![any], types.arrow(unit, any, span))
            }
            Form::Primitive(Primitive::Halt(_)) | Form::Projection(_) => (Vec::new(), any),
            Form::Primitive(Primitive::New) => (vec![int], types.cell(span)),
            Form::Primitive(Primitive::Get) => (vec![types.cell(span)], int),
            Form::Primitive(Primitive::Set) => {
                (vec![types.cell(span), int], types.product(&[], span))
            }
            Form::Primitive(Primitive::Print) => {
                (vec![int; operand_count], types.product(&[], span))
            }
        }
    }

    fn hint(self, position: usize) -> Option<&'static str> {
        match (self, position) {
            (Form::Rec(recursor), 2) if recursor.is_value_first => Some(
                "with `value-first`, the step takes the value so far and then the index: \
                 `\\previous. \\i. next`",
            ),
            (Form::Rec(_), 2) => Some(
                "the step takes the index and then the value so far: `\\i. \\previous. next`; \
                 for the other order, give `--recursor value-first`",
            ),
            (Form::Primitive(Primitive::Print), _) => {
                Some("`print` takes numbers, written out as in `print(x, y)`")
            }
            (Form::If, 2) => Some("both branches must have the same type"),
            (Form::While, 1) => {
                Some("the condition must be a number, and the next state like the first")
            }
            _ => None,
        }
    }
}
