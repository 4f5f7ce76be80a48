//! System T's own forms, as its syntax calls for them.

use loopc_syntax::lambda as view;

use super::tree::Form;
use crate::lambda::Forms;
use crate::recursor::Recursor;

impl Forms for Form {
    const FIX: Form = Form::Fix;
    const TUPLE: Option<Form> = Some(Form::Tuple);
    const WHILE: Option<Form> = Some(Form::While);
    const PROJECTION: Option<fn(usize) -> Form> = Some(Form::Projection);
    const IS_CALL_BY_VALUE: bool = true;

    fn of(form: view::Form, recursor: Recursor) -> Option<Form> {
        match form {
            view::Form::If => Some(Form::If),
            view::Form::Recursor => Some(Form::Rec(recursor)),
            _ => None,
        }
    }
}
