//! The errors for text that is no token.

use crate::diagnostic::{Diagnostic, shortened};
use crate::lexer::Token;
use crate::source::Span;

/// What is wrong with an `Invalid` token.
pub(super) fn fault(token: Token<'_>) -> Diagnostic {
    let start = token.span.range().start;
    match token.text.chars().next().unwrap_or_default() {
        first @ ('/' | '(') if token.text[1..].starts_with('*') => {
            let opener = Span::new(start..start + 2);
            Diagnostic::error("this comment is never closed", opener, "it starts here")
                .with_hint(if first == '/' { "end it with `*/`" } else { "end it with `*)`" })
        }
        '"' | '\'' | '“' if token.text.chars().count() > 1 => {
            Diagnostic::error("strings are not part of this language", token.span, "").with_hint(
                "the only data are whole numbers; for a remark, write a comment after `//`",
            )
        }
        '0'..='9' => {
            let title = format!("`{}` is neither a number nor a name", shortened(token.text, 40));
            Diagnostic::error(title, token.span, "a name cannot start with a digit")
                .with_hint("write numbers in plain decimal digits, and products with `*`")
        }
        character => stray_character(character, token.span),
    }
}

fn stray_character(character: char, span: Span) -> Diagnostic {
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
    Diagnostic::error(title, span, "not part of this language").with_hint(hint)
}
