//! From text to tokens. Every language has the same names, numerals, spaces and `//` and `/* */`
//! comments, and differs only by its [`Dialect`].

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::diagnostic::{Diagnostic, shortened};
use crate::source::Span;

pub struct Dialect {
    /// The longest that matches is taken. They are tried before names, so `λ` can be one.
    pub symbols: &'static [&'static str],
    /// What may continue a name besides letters, digits, `_` and primes.
    pub more_name_characters: &'static str,
    /// Whether another kind of line comment starts between the text before and the text after.
    pub starts_comment: fn(before: &str, after: &str) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name or a keyword.
    Word,
    /// Decimal digits.
    Number,
    Symbol,
    /// The end of the text.
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub span: Span,
    /// Whether a line break stands between this token and the one before.
    pub starts_line: bool,
}

/// The last token is the only `End`.
pub(crate) fn tokenize<'a>(text: &'a str, dialect: &Dialect) -> Result<Vec<Token<'a>>, Diagnostic> {
    let mut tokens: Vec<Token<'a>> = Vec::new();
    let (mut offset, mut starts_line) = (0, true);
    while let Some(first) = text[offset..].chars().next() {
        let (before, rest) = text.split_at(offset);
        if let Some(length) = blank_length(before, rest, first, dialect)? {
            starts_line |= rest[..length].contains(['\n', '\u{85}', '\u{2028}', '\u{2029}']);
            offset += length;
            continue;
        }
        let name =
            || &rest[..rest.find(|next| !continues_name(next, dialect)).unwrap_or(rest.len())];
        let (kind, token_text, length) = if let Some(symbol) = longest_symbol(rest, dialect) {
            (TokenKind::Symbol, symbol, symbol.len())
        } else if first == '−' && dialect.symbols.contains(&"-") {
            (TokenKind::Symbol, "-", first.len_utf8())
        } else if first.is_ascii_digit() {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            if rest[digits..].starts_with(|next| next == '_' || is_xid_start(next) && next != 'λ')
            {
                return Err(malformed_number(name(), offset));
            }
            (TokenKind::Number, &rest[..digits], digits)
        } else if first == '_' || is_xid_start(first) {
            let name = name();
            (TokenKind::Word, name, name.len())
        } else {
            return Err(stray_character(first, offset));
        };
        tokens.push(Token {
            kind,
            text: token_text,
            span: Span::new(offset..offset + length),
            starts_line,
        });
        (offset, starts_line) = (offset + length, false);
    }
    // Pointing just after the last token says more than pointing at trailing blank lines.
    let span = tokens.last().map_or(Span::default(), |last| last.span.after());
    tokens.push(Token { kind: TokenKind::End, text: "", span, starts_line: true });
    Ok(tokens)
}

/// The length of the space or comment that starts `rest`.
fn blank_length(
    before: &str,
    rest: &str,
    first: char,
    dialect: &Dialect,
) -> Result<Option<usize>, Diagnostic> {
    // Editors and web pages leave zero-width spaces behind, and DOS ends a file with Ctrl-Z.
    if first.is_whitespace() || matches!(first, '\u{200b}' | '\u{feff}') || rest == "\u{1a}" {
        return Ok(Some(first.len_utf8()));
    }
    if let Some(comment) = rest.strip_prefix("/*") {
        return comment.find("*/").map(|end| Some(end + 4)).ok_or_else(|| {
            let span = Span::new(before.len()..before.len() + 2);
            Diagnostic::error("this comment is never closed", span, "it starts here")
                .with_hint("end it with `*/`")
        });
    }
    let is_comment = rest.starts_with("//") || (dialect.starts_comment)(before, rest);
    Ok(is_comment.then(|| rest.find('\n').unwrap_or(rest.len())))
}

fn longest_symbol(rest: &str, dialect: &Dialect) -> Option<&'static str> {
    let first = rest.as_bytes()[0];
    if first.is_ascii_alphanumeric() {
        return None;
    }
    let matching = dialect
        .symbols
        .iter()
        .filter(|symbol| symbol.as_bytes()[0] == first && rest.starts_with(**symbol));
    matching.copied().max_by_key(|symbol| symbol.len())
}

/// Unicode lets the middle dot continue a name, but here it is an operator.
fn continues_name(character: char, dialect: &Dialect) -> bool {
    is_xid_continue(character) && character != '·'
        || character == '\''
        || dialect.more_name_characters.contains(character)
}

fn malformed_number(text: &str, offset: usize) -> Diagnostic {
    let title = format!("`{}` is neither a number nor a name", shortened(text, 40));
    Diagnostic::error(
        title,
        Span::new(offset..offset + text.len()),
        "a name cannot start with a digit",
    )
    .with_hint("write numbers in plain decimal digits, and products with `*`")
}

fn stray_character(character: char, offset: usize) -> Diagnostic {
    let (name, hint) = match character {
        '‘' | '’' | '′' | '´' => {
            ("curly quote", "for a prime, type the plain apostrophe `'`")
        }
        '“' | '”' | '„' => ("curly quote", "programs have no strings; remove it"),
        '"' => ("quotation mark", "programs have no strings; remove it"),
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '\u{ad}' => {
            ("dash", "for a minus, type the plain hyphen `-`")
        }
        '₀'..='₉' => ("subscript digit", "type a plain digit, as in `x1`"),
        '≔' => ("assignment sign", "type `:=`"),
        '∗' | '×' | '·' | '⋅' => ("multiplication sign", "type `*`"),
        // Where Windows-1252 has curly quotes and dashes, Latin-1 has these controls.
        '\u{91}'..='\u{94}' => ("curly quote", "for a prime, type the plain apostrophe `'`"),
        '\u{96}' | '\u{97}' => ("dash", "for a minus, type the plain hyphen `-`"),
        '\0' | char::REPLACEMENT_CHARACTER => {
            ("character", "is this a text file? Save it as UTF-8")
        }
        _ => ("character", "remove it, or put it in a comment"),
    };
    let code = format!("U+{:04X}", u32::from(character));
    let title = match character.escape_debug().len() == 1 || character.is_ascii_graphic() {
        true => format!("unexpected {name} `{character}` ({code})"),
        false => format!("unexpected {name} {code}"),
    };
    Diagnostic::error(
        title,
        Span::new(offset..offset + character.len_utf8()),
        "not part of this language",
    )
    .with_hint(hint)
}
