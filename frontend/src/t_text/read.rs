//! The syntax of System T's own forms.

use loopc_syntax::{Diagnostic, Dialect, Span, Token};
use loopc_systemt::Binary;
use loopc_systemt::print::vocabulary::{KEYWORDS, OPERATORS, PRIMITIVES, Precedence};

use super::tree::{Form, Term};
use crate::lambda::{Grammar, Kind, Read, Reader};

impl Grammar for Form {
    const DIALECT: Dialect = Dialect {
        symbols: &[
            "λ", "\\", ".", "=>", "⇒", "->", "→", "(", ")", ",", ":", ";", "=", "×", "·", "⋅", "+",
            "-", "*", "/", "%", "^", "==", "!=", "<", "<=", ">", ">=", "&&", "||",
        ],
        more_name_characters: "",
        starts_comment: |_, after| after.starts_with('#'),
    };
    const KEYWORDS: &[&str] = KEYWORDS;
    const FIX: Form = Form::Fix;
    const TUPLE: Option<Form> = Some(Form::Tuple);

    fn operator(token: Token<'_>) -> Option<(Binary, Precedence)> {
        let symbol = if token.text == "=" { "==" } else { token.text };
        let found = OPERATORS.iter().find(|entry| entry.0 == symbol);
        found.map(|&(_, operator, precedence)| (operator, precedence))
    }

    fn open_form(reader: &mut Reader<'_, Form>) -> Read<Option<Term>> {
        let start = reader.cursor.peek().span;
        let form = if reader.cursor.eat("if") {
            reader.nested(|reader| {
                let condition = reader.term()?;
                reader.branches(Form::If, condition, start)
            })
        } else if reader.cursor.eat("while") {
            reader.nested(|reader| while_loop(reader, start))
        } else if reader.cursor.eat("fix") {
            reader.recursion(start)
        } else if reader.cursor.eat("-") {
            let number = reader.cursor.number().ok_or_else(|| {
                reader.cursor.expected("a numeral after `-`").with_hint("negate with `0 - t`")
            })?;
            Ok(Term { kind: Kind::Number(-number), span: reader.cursor.span_from(start) })
        } else {
            return Ok(None);
        };
        form.map(Some)
    }

    fn atom(reader: &mut Reader<'_, Form>, is_argument: bool) -> Read<Option<Term>> {
        let token = reader.cursor.peek();
        if reader.cursor.eat("rec") {
            let operands = reader.three_operands("rec(count, base, \\i. \\previous. next)")?;
            return Ok(Some(reader.form(Form::Rec, operands, token.span)));
        }
        // Whoever writes `add x S(y)` means two arguments.
        if is_argument
            && reader.is_at_call()
            && PRIMITIVES.iter().any(|entry| entry.0 == token.text)
        {
            reader.cursor.advance();
            let function = Box::new(Term { kind: Kind::Name(token.span), span: token.span });
            let kind = Kind::Apply(function, vec![reader.bracketed()?]);
            return Ok(Some(Term { kind, span: reader.cursor.span_from(token.span) }));
        }
        Ok(None)
    }

    fn check_recursive(value: &Term) -> Read<()> {
        match &value.kind {
            Kind::Lambda(..) => Ok(()),
            Kind::Annotated(inner, _) => Self::check_recursive(inner),
            _ => {
                let title = "only a function can be recursive, since evaluation is call by value";
                Err(Diagnostic::error(title, value.span, "this does not start with `\\`")
                    .with_hint("write `fix f. \\x. t` or `let rec f x = t`"))
            }
        }
    }
}

fn while_loop(reader: &mut Reader<'_, Form>, start: Span) -> Read<Term> {
    let with_usage = |error: Diagnostic| {
        error.with_hint("write `while (x, y) = first state; condition do next state`")
    };
    let state = reader.pattern().map_err(with_usage)?;
    if let Some(nested) = state.components().iter().find(|part| part.as_variable().is_none()) {
        return Err(Diagnostic::error("a loop's pattern cannot be nested", nested.span, "")
            .with_hint("name this component, and take it apart with `let`"));
    }
    reader.cursor.expect("=", "after the loop's variables").map_err(with_usage)?;
    let initial = reader.term()?;
    reader.cursor.expect(";", "after the first state").map_err(with_usage)?;
    let condition = reader.term()?;
    reader.cursor.expect("do", "after the condition").map_err(with_usage)?;
    let (from, body) = (condition.span, reader.term()?);
    let pair = reader.form(Form::Tuple, vec![condition, body], from);
    let round = Term::lambda(state, pair, reader.cursor.span_from(from));
    Ok(reader.form(Form::While, vec![initial, round], start))
}
