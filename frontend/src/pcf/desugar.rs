//! PCF's own forms, as its syntax calls for them.

use loopc_syntax::lambda as view;

use super::tree::Form;
use crate::lambda::Forms;
use crate::recursor::Recursor;

impl Forms for Form {
    const FIX: Form = Form::Fix;
    const TUPLE: Option<Form> = None;
    const WHILE: Option<Form> = None;
    const IS_CALL_BY_VALUE: bool = false;

    fn of(form: view::Form, _: Recursor) -> Option<Form> {
        match form {
            view::Form::Successor => Some(Form::Succ),
            view::Form::Predecessor => Some(Form::Pred),
            view::Form::IfZero => Some(Form::IfZero),
            view::Form::Fix => Some(Form::Fix),
            view::Form::If | view::Form::Recursor => None,
        }
    }
}
