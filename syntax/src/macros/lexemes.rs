//! A file as tokens, spaces and comments. They are the grammar's, but for `#` and `;`, whose
//! meaning it finds only after expansion.

use loopc_memory::FxHashSet;

use crate::imperative::loop_while::{ASSIGNMENTS, DIALECT, UPDATES};
pub(super) use crate::imperative::loop_while::{CLOSERS, is_one_of};
use crate::kind::Kind;
use crate::lexer::Lexer;
use crate::source::Span;

#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

impl Lexeme<'_> {
    pub fn is(self, spellings: &[&str]) -> bool {
        is_one_of(self.text, spellings)
    }

    pub fn breaks_line(self) -> bool {
        self.kind == Kind::Space && self.text.contains('\n')
    }

    pub fn is_comment(self) -> bool {
        self.kind.is_trivia() && self.kind != Kind::Space
    }
}

/// Whether the text has a word that could define a macro or name a file. Most have none, and are
/// not split at all.
pub(super) fn has_directive(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_at = |offset: usize, word: &[u8]| {
        bytes[offset..].get(..word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word))
    };
    bytes.iter().enumerate().any(|(offset, byte)| match byte | 0x20 {
        b'#' => is_at(offset, b"#define"),
        b'm' => is_at(offset, b"macro"),
        b'i' => is_at(offset, b"include") || is_at(offset, b"import"),
        _ => false,
    })
}

/// `text` starts at the offset `start` of the program. `known` are macros from other files.
pub(super) fn split<'a>(text: &'a str, start: usize, known: &[String]) -> Vec<Lexeme<'a>> {
    let mut lexer = Lexer::new(text, &DIALECT);
    // This settles whether comments nest.
    lexer.tokens(&mut |_, _, _| None);
    let davis_macros = davis_macros(text, known);
    let (mut lexemes, mut offset) = (Vec::new(), 0);
    let (mut last, mut is_in_condition) = (None::<Lexeme<'_>>, false);
    while offset < text.len() {
        let (rest, follows_operand) = (&text[offset..], last.is_some_and(ends_operand));
        let (kind, length) = match (rest.as_bytes()[0], &davis_macros) {
            // It may be "not equal", and a macro expanded in a comment does no harm.
            (b'#', _) if is_in_condition && follows_operand => (Kind::Symbol, 1),
            (b';', Some(macros)) if last.is_none() || !is_instruction(&rest[1..], macros) => {
                let length = rest.find('\n').unwrap_or(rest.len());
                let is_bare = rest[1..length].trim().is_empty();
                if is_bare { (Kind::Symbol, 1) } else { (Kind::LineComment, length) }
            }
            _ => lexer.lexeme(offset),
        };
        let span = Span::new(offset..offset + length).moved(start);
        let lexeme = Lexeme { kind, text: &rest[..length], span };
        if lexeme.breaks_line() {
            (last, is_in_condition) = (None, false);
        } else if !kind.is_trivia() {
            last = Some(lexeme);
            is_in_condition = lexeme.is(&["if", "while", "test"])
                || is_in_condition && !lexeme.is(&["do", "then", "{", ";", "#"]);
        }
        lexemes.push(lexeme);
        offset += length;
    }
    lexemes
}

/// The signs that change the variable before them.
pub(super) fn changes() -> impl Iterator<Item = &'static str> {
    ASSIGNMENTS.iter().chain(UPDATES).copied()
}

/// Whether it is such a sign, and a value follows it.
pub(super) fn assigns_value(sign: &str) -> bool {
    changes().any(|it| it == sign) && !matches!(sign, "++" | "--")
}

pub(super) fn ends_operand(lexeme: Lexeme<'_>) -> bool {
    matches!(lexeme.kind, Kind::Name | Kind::Number) || lexeme.text == ")"
}

/// The names of the macros, if the file is in the language of Davis, where `;` starts a comment.
fn davis_macros<'a>(text: &'a str, known: &'a [String]) -> Option<FxHashSet<&'a str>> {
    let mut names = FxHashSet::from_iter(known.iter().map(String::as_str));
    let (mut has_labels, mut has_variables) = (false, false);
    for line in text.lines() {
        let code = line.split([';', '#']).next().unwrap_or_default();
        let code = code.split("//").next().unwrap_or_default().trim();
        let mut words = code.split(|next: char| !next.is_alphanumeric() && next != '_');
        has_labels |= code.starts_with('[');
        has_variables |= words.clone().any(|word| matches!(word, "X" | "Y" | "Z" | "Z1"));
        match words.next().unwrap_or_default() {
            word if is_one_of(word, &["loop", "while", "for", "x0"]) => return None,
            _ if code.contains(":=") || code.contains('{') => return None,
            word if is_one_of(word, &["macro"]) => names.extend(words.find(|it| !it.is_empty())),
            _ => {}
        }
    }
    (has_labels || has_variables && !names.is_empty()).then_some(names)
}

/// Whether what follows a `;` may be code.
fn is_instruction(rest: &str, macros: &FxHashSet<&str>) -> bool {
    let text = rest.split([';', '\n']).next().unwrap_or_default().trim();
    let end = text.find(|next: char| !next.is_alphanumeric() && next != '_');
    let (word, after) = text.split_at(end.unwrap_or(text.len()));
    let is_prose = |word: &str| word.chars().filter(|it| it.is_lowercase()).count() > 1;
    let has_keyword =
        is_one_of(word, &["goto", "print", "return"]) || matches!(word, "HALT" | "STOP");
    match word {
        "" => text.starts_with('['),
        _ if has_keyword || macros.contains(word) => !after.split_whitespace().any(is_prose),
        _ if is_one_of(word, &["loop", "while", "for"]) => {
            after.contains('(') || after.split_whitespace().any(|it| is_one_of(it, &["do"]))
        }
        _ if is_one_of(word, &["if"]) => after.contains(['=', '≠', '<', '>']),
        _ => after.starts_with('(') || changes().any(|it| after.trim_start().starts_with(it)),
    }
}
