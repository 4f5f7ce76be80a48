//! The syntax of PCF's own forms.

use loopc_syntax::{Diagnostic, Dialect, Span, Token, TokenKind};
use loopc_systemt::Binary;
use loopc_systemt::print::vocabulary::Precedence;

use super::tree::{Form, Written};
use crate::lambda::{Binding, Grammar, Kind, Read, Reader};

impl Grammar for Form {
    const DIALECT: Dialect = Dialect {
        symbols: &[
            "λ", "\\", ".", "=>", "⇒", "->", "→", "(", ")", ",", ":", ";", "=", "·", "⋅", "+", "-",
            "*", "/", "<", ">", "⟨", "⟩", "<-", "←",
        ],
        more_name_characters: "",
        starts_comment: |_, _| false,
    };
    const KEYWORDS: &[&str] = &[
        "let", "rec", "in", "end", "fn", "fun", "fix", "if", "ifz", "iszero", "then", "else",
        "succ", "suc", "pred",
    ];
    const FIX: Form = Form::Fix;
    const TUPLE: Option<Form> = None;

    fn operator(token: Token<'_>) -> Option<(Binary, Precedence)> {
        match token.text {
            "+" => Some((Binary::Add, Precedence::Sum)),
            "-" => Some((Binary::Subtract, Precedence::Sum)),
            "*" => Some((Binary::Multiply, Precedence::Product)),
            "/" => Some((Binary::Divide, Precedence::Product)),
            _ => None,
        }
    }

    fn open_form(reader: &mut Reader<'_, Form>) -> Read<Option<Written>> {
        let start = reader.cursor.peek().span;
        if reader.cursor.eat("rec") {
            return reader.recursion(start).map(Some);
        }
        if !reader.cursor.eat("if") {
            return Ok(None);
        }
        reader.cursor.expect("iszero", "after `if`").map_err(|error| {
            error.with_hint("PCF's only test is for zero: write `ifz L then M else N`")
        })?;
        reader.nested(|reader| conditional(reader, start)).map(Some)
    }

    fn atom(reader: &mut Reader<'_, Form>, is_argument: bool) -> Read<Option<Written>> {
        let token = reader.cursor.peek();
        match token.text {
            "succ" | "suc" => arithmetic(reader, Form::Succ, is_argument),
            "pred" => arithmetic(reader, Form::Pred, is_argument),
            "fix" => fixed_point(reader),
            "ifz" => zero_test(reader),
            _ => return Ok(None),
        }
        .map(Some)
    }

    fn suffix(reader: &mut Reader<'_, Form>, term: Written) -> Read<Written> {
        let opener = reader.cursor.peek();
        if !reader.cursor.eat_any(&["<", "⟨"]) {
            return Ok(term);
        }
        let closer = if opener.text == "<" { ">" } else { "⟩" };
        let bindings = reader.list(opener, closer, |reader, _| {
            let with_usage = |error: Diagnostic| {
                error.with_hint("`<` starts an explicit substitution, as in `\\x. M <y <- N>`")
            };
            let pattern = reader.pattern().map_err(with_usage)?;
            if !reader.cursor.eat_any(&["<-", "←"]) {
                return Err(with_usage(reader.cursor.expected("`<-` after the variable")));
            }
            Ok(Binding { pattern, value: reader.item(1)? })
        })?;
        let span = reader.cursor.span_from(term.span);
        Ok(Written { kind: Kind::Substituted(bindings, Box::new(term)), span })
    }
}

/// `succ f x` is `succ (f x)`. Where it is an argument, as in `twice succ 0`, or has no operand,
/// `succ` is a function.
fn arithmetic(reader: &mut Reader<'_, Form>, form: Form, is_argument: bool) -> Read<Written> {
    let is_call = reader.is_at_call();
    let start = reader.cursor.advance().span;
    let operand = match is_argument && !is_call {
        true => None,
        false => prefixed(reader, |reader| reader.atom(false))?,
    };
    let Some(mut operand) = operand else {
        return Ok(reader.types.form_as_function(form, 1, start));
    };
    let arguments = if is_call { Vec::new() } else { reader.juxtaposed()? };
    if !arguments.is_empty() {
        let span = reader.cursor.span_from(operand.span);
        operand = Written { kind: Kind::Apply(Box::new(operand), arguments), span };
    }
    Ok(reader.form(form, vec![operand], start))
}

/// `fix M`, or `fix f. M` for `fix (λf. M)`.
fn fixed_point(reader: &mut Reader<'_, Form>) -> Read<Written> {
    let start = reader.cursor.advance().span;
    let is_named = reader.cursor.peek().kind == TokenKind::Word
        && [".", "=>", "⇒", "->", "→", ":"].contains(&reader.cursor.peek_at(1).text);
    if is_named {
        return reader.recursion(start);
    }
    let function = prefixed(reader, |reader| reader.required_atom(true))?;
    Ok(reader.form(Form::Fix, vec![function], start))
}

/// Reads a prefix's operand one level deeper. A bracket counts that level itself.
fn prefixed<'a, T>(
    reader: &mut Reader<'a, Form>,
    read: impl FnOnce(&mut Reader<'a, Form>) -> Read<T>,
) -> Read<T> {
    if reader.cursor.is_at("(") { read(reader) } else { reader.nested(read) }
}

/// Only what follows a bracket tells `ifz(L, M, N)` from `ifz (L) then M else N`.
fn zero_test(reader: &mut Reader<'_, Form>) -> Read<Written> {
    let start = reader.cursor.advance().span;
    let opener = reader.cursor.peek();
    if !reader.cursor.eat("(") {
        return reader.nested(|reader| conditional(reader, start));
    }
    let operands = reader.list(opener, ")", |reader, _| reader.item(1))?;
    if operands.len() != 1 {
        let operands = reader.exactly_three(operands, opener.span, "ifz(test, if zero, if not)")?;
        return Ok(reader.form(Form::IfZero, operands, start));
    }
    let first = reader.tuple(operands, opener.span)?;
    reader.nested(|reader| {
        let applied = reader.arguments(first)?;
        let test = reader.operations(applied, Precedence::Or)?;
        reader.branches(Form::IfZero, test, start)
    })
}

fn conditional(reader: &mut Reader<'_, Form>, start: Span) -> Read<Written> {
    let test = reader.term()?;
    reader.branches(Form::IfZero, test, start)
}
