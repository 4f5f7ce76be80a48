//! The grammar. After an error it goes on behind the bracket that closes the form.

use super::habits::{OPERATORS, explained};
use crate::diagnostic::{Diagnostic, closest};
use crate::kind::Kind;
use crate::lexer::{Dialect, Token};
use crate::parser::{Mark, Parsed, Parser, Reader};

pub(crate) const DIALECT: Dialect = Dialect {
    // Those from `/` on are here only for their hints.
    symbols: &[
        "(", ")", "+", "-", "*", "λ", "\\", ".", ",", "⌜", "⌝", "「", "」", "'", "/", "%", "^",
        "<", ">", "=", "<=", ">=", "==", "!=", ":=", "<-", "←", ":", "!", "[", "]", "{", "}",
    ],
    more_name_characters: "!?-",
    starts_comment: |_, after| after.starts_with(';'),
    has_bracket_comments: false,
};

/// Each keyword, and how it is used.
pub const KEYWORDS: [(&str, &str); 11] = [
    ("skip", "skip"),
    ("if0", "(if0 test when-zero otherwise)"),
    ("begin", "(begin command … last)"),
    ("deref", "(deref variable)"),
    ("setref!", "(setref! variable value)"),
    ("rec", "(rec (lambda (itself …) body))"),
    ("lambda", "(lambda (name …) body)"),
    ("new", "(new (name value) body)"),
    ("while", "(while test command)"),
    ("do", "(while test do command)"),
    ("define", "(define name term)"),
];

/// The paper's corners around a numeral, and what copying them from its pages gives.
const CORNERS: [(&str, &str); 3] = [("⌜", "⌝"), ("「", "」"), ("'", "'")];

/// Definitions, and then the program's term, which `--entry` can do without.
pub(crate) fn file(parser: &mut Parser<'_>) {
    let mut previous = None;
    while !parser.is_at_end() {
        let start = parser.mark();
        if is_at_definition(parser) {
            parser.resume();
            if let Err(error) = definition(parser) {
                skip_form(parser, start, error);
            }
            previous = Some(start);
        } else if let Err(error) = last_term(parser) {
            // A `)` too many has ended the item before this one early.
            let start = previous.filter(|_| parser.missing_closers() < 0).unwrap_or(start);
            parser.fail(start, error);
            while !parser.is_at_end() && !is_at_definition(parser) {
                skip_token_or_form(parser);
            }
            parser.wrap(start, Kind::Error);
            previous = None;
        }
    }
}

fn definition(parser: &mut Parser<'_>) -> Parsed {
    parser.node(Kind::Definition, |parser| {
        let (opener, keyword) = (parser.advance(), parser.advance());
        let name =
            parser.declared_name("the name to define", &KEYWORDS.map(|(keyword, _)| keyword));
        name.map_err(|error| match parser.is_at("(") {
            true => error.with_hint("a procedure is `(define name (lambda (parameter …) body))`"),
            false => with_usage(error, keyword),
        })?;
        operand(parser, keyword)?;
        close(parser, opener, keyword)
    })
}

fn last_term(parser: &mut Parser<'_>) -> Parsed {
    let (opener, head) = (parser.peek(), parser.peek_at(1));
    term(parser)?;
    let hint = match parser.peek().text {
        "" => return Ok(()),
        _ if opener.text == "(" && closest(head.text, ["define"]).is_some() => {
            return Err(head.in_place_of("`define`").with_hint("only the last item can be a term"));
        }
        ")" => "this `)` closes nothing; remove it",
        _ => "a file is definitions and then one term; join commands with `(begin …)`",
    };
    let error = explained(parser, parser.expected("the end of the file").with_hint(hint));
    Err(error.with_label(parser.previous().span, "the program's term ends here"))
}

fn term(parser: &mut Parser<'_>) -> Parsed {
    let (start, token) = (parser.mark(), parser.peek());
    let form = |parser: &mut Parser<'_>, read: fn(&mut Parser<'_>, Token<'_>) -> Parsed<Kind>| {
        parser.nested(|parser| {
            parser.advance();
            read(parser, token).map(|kind| parser.wrap(start, kind))
        })
    };
    match token.text {
        "(" => form(parser, bracketed).or_else(|error| {
            skip_form(parser, start, error);
            Ok(())
        }),
        "λ" | "\\" => form(parser, |parser, _| {
            let usage = "the forms are `λx.body` and `(lambda (x …) body)`, with no types";
            (parameters(parser).and_then(|()| parser.expect(".", "after the parameter"))).map_err(
                |error| if error.hint().is_some() { error } else { error.with_hint(usage) },
            )?;
            term(parser).map(|()| Kind::Lambda)
        }),
        "new" if parser.peek_at(1).text == "(" => {
            form(parser, |parser, keyword| block(parser, keyword, true))
        }
        _ => atom(parser),
    }
}

fn atom(parser: &mut Parser<'_>) -> Parsed {
    let token = parser.peek();
    match token.text {
        _ if numeral(parser) => {}
        text if let Some((_, closer)) = CORNERS.iter().find(|pair| pair.0 == text) => {
            parser.node(Kind::Brackets, |parser| {
                parser.advance();
                if numeral(parser) {
                    parser.close(closer, token)
                } else {
                    Err(parser.expected("a numeral"))
                }
            })?
        }
        "skip" => parser.leaf(Kind::Skip),
        text if OPERATORS.contains(&text) => _ = parser.take(Kind::Operator),
        text if token.kind == Kind::Name && !is_keyword(text) => _ = parser.take(Kind::Name),
        _ => return Err(explained(parser, with_usage(parser.expected("a term"), token))),
    }
    Ok(())
}

/// Takes a numeral, if one comes next. A minus belongs to the digits that it touches.
fn numeral(parser: &mut Parser<'_>) -> bool {
    let (start, sign, digits) = (parser.mark(), parser.peek(), parser.peek_at(1));
    let is_negative = sign.touches(digits) && digits.kind == Kind::Number && parser.eat("-");
    let is_numeral = parser.eat_number();
    if is_negative {
        parser.wrap(start, Kind::Minus);
    }
    is_numeral
}

/// What follows `(`.
fn bracketed(parser: &mut Parser<'_>, opener: Token<'_>) -> Parsed<Kind> {
    let keyword = parser.peek();
    let is_dotted = keyword.text == "new" && parser.peek_at(3).text == ",";
    if is_dotted || matches!(keyword.text, "skip" | "do") || !is_keyword(keyword.text) {
        term(parser)?;
        let kind = if parser.is_at(")") { Kind::Brackets } else { Kind::Application };
        return rest(parser, opener).map(|()| kind);
    }
    parser.advance();
    let (kind, operands) = match keyword.text {
        "if0" => (Kind::IfZero, 3),
        "setref!" => (Kind::Assignment, 2),
        "deref" => (Kind::Dereference, 1),
        "rec" => (Kind::Fix, 1),
        "new" => (block(parser, keyword, false)?, 0),
        "begin" => {
            operand(parser, keyword)?;
            return rest(parser, opener).map(|()| Kind::Sequence);
        }
        "while" => {
            operand(parser, keyword)?;
            parser.eat("do");
            (Kind::While, 1)
        }
        "lambda" => {
            (parser.expect("(", "before the parameters"))
                .and_then(|()| parameters(parser))
                .and_then(|()| parser.expect(")", "after the parameters"))
                .map_err(|error| with_usage(error, keyword))?;
            (Kind::Lambda, 1)
        }
        _ => {
            let title = "a definition must stand at the top of the file, before the term";
            return Err(Diagnostic::error(title, keyword.span, "")
                .with_hint("move it up, or name the term with `((lambda (name) body) term)`"));
        }
    };
    (0..operands).try_for_each(|_| operand(parser, keyword))?;
    let has_body = matches!(kind, Kind::New | Kind::While | Kind::Lambda);
    let has_more = parser.is_at("(") && !parser.previous().touches(parser.peek());
    if has_body && has_more && parser.missing_closers() == 0 {
        let hint = format!("`{}` has one body; join commands with `(begin …)`", keyword.text);
        return Err(parser.expected("`)`").with_hint(hint));
    }
    close(parser, opener, keyword).map(|()| kind)
}

/// What follows `new`: `(x, M).N` if it is dotted, else `(x M) N`.
fn block(parser: &mut Parser<'_>, keyword: Token<'_>, is_dotted: bool) -> Parsed<Kind> {
    let (opener, usage) = (parser.peek(), |error| with_usage(error, keyword));
    parser.expect("(", "before the variable").map_err(usage)?;
    name(parser, "the variable's name").map_err(usage)?;
    if is_dotted {
        parser.expect(",", "after the variable's name").map_err(usage)?;
    }
    operand(parser, keyword)?;
    close(parser, opener, keyword)?;
    if is_dotted {
        parser.expect(".", "before the block")?;
    }
    operand(parser, keyword).map(|()| Kind::New)
}

fn parameters(parser: &mut Parser<'_>) -> Parsed {
    loop {
        name(parser, "a parameter's name")?;
        if parser.peek().kind != Kind::Name {
            return Ok(());
        }
    }
}

/// Any further terms, and the bracket that closes `opener`.
fn rest(parser: &mut Parser<'_>, opener: Token<'_>) -> Parsed {
    while !parser.is_at(")") && !is_at_item_end(parser) {
        term(parser)?;
    }
    parser.close(")", opener)
}

fn operand(parser: &mut Parser<'_>, keyword: Token<'_>) -> Parsed {
    if parser.is_at(")") || is_at_item_end(parser) {
        let error = parser.expected(&format!("another part of `{}`", keyword.text));
        return Err(with_usage(error, keyword));
    }
    term(parser)
}

fn close(parser: &mut Parser<'_>, opener: Token<'_>, keyword: Token<'_>) -> Parsed {
    let closed = parser.close(")", opener);
    closed.map_err(|error| match is_at_item_end(parser) {
        true => error,
        false => explained(parser, with_usage(error, keyword)),
    })
}

fn name(parser: &mut Parser<'_>, role: &str) -> Parsed {
    parser.name(role, &KEYWORDS.map(|(keyword, _)| keyword)).map(drop)
}

/// Reports the error of the form whose bracket is at `start`, and goes to its end.
fn skip_form(parser: &mut Parser<'_>, start: Mark, error: Diagnostic) {
    parser.fail(start, error);
    while parser.open_brackets(start) > 0 && !is_at_item_end(parser) {
        skip_token_or_form(parser);
    }
    if parser.missing_closers() != 0 {
        parser.doubt(start);
    }
    parser.wrap(start, Kind::Error);
}

/// What is surely a form is read, since it may have mistakes of its own.
fn skip_token_or_form(parser: &mut Parser<'_>) {
    let head = parser.peek_at(1).text;
    let is_form = parser.is_at("(") && (is_keyword(head) || OPERATORS.contains(&head));
    if !is_form || parser.nested(term).is_err() {
        parser.skip();
    }
}

fn is_at_definition(parser: &Parser<'_>) -> bool {
    parser.is_at("(") && parser.peek_at(1).text == "define"
}

/// Where a `)` is missing, a definition on a new line ends whatever is open.
fn is_at_item_end(parser: &Parser<'_>) -> bool {
    parser.is_at_end()
        || parser.peek().starts_line && is_at_definition(parser) && parser.missing_closers() > 0
}

fn is_keyword(text: &str) -> bool {
    KEYWORDS.iter().any(|(keyword, _)| *keyword == text)
}

fn with_usage(error: Diagnostic, keyword: Token<'_>) -> Diagnostic {
    match KEYWORDS.iter().find(|(known, _)| *known == keyword.text) {
        Some((_, usage)) => error.with_hint(format!("the form is `{usage}`")),
        None => error,
    }
}
