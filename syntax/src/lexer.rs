//! From text to tokens. Every language has the same names, numerals, spaces and `//` and `/* */`
//! comments, and differs only by its [`Dialect`].

use loopc_memory::FxHashMap;
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::kind::Kind;
use crate::source::Span;

pub(crate) struct Dialect {
    /// The longest that matches is taken. They are tried before names, so `λ` can be one.
    pub symbols: &'static [&'static str],
    /// What may continue a name besides letters, digits, `_` and primes.
    pub more_name_characters: &'static str,
    /// Whether another kind of line comment starts between the text before and the text after.
    pub starts_comment: fn(before: &str, after: &str) -> bool,
    /// Whether `(* *)` is a comment.
    pub has_bracket_comments: bool,
}

/// Anything but a space or a comment. The lexer calls every word a `Name`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    /// As it is written, except that `−` is `-`, and for a [`Special::Symbol`].
    pub text: &'a str,
    pub span: Span,
    /// Whether a line break stands between this token and the one before.
    pub starts_line: bool,
    /// How many more round and square brackets open than close before it.
    pub brackets: i32,
}

impl Token<'_> {
    pub fn touches(self, next: Token<'_>) -> bool {
        self.span.after() == next.span.before()
    }
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    dialect: &'static Dialect,
    /// The dialect's symbols by their first byte, longest first.
    symbols: Vec<Vec<&'static str>>,
    /// Whether a `/*` inside a comment needs a `*/` of its own.
    has_nested_comments: bool,
    /// The length of each [`Special::Comment`], by its offset.
    special_comments: FxHashMap<usize, usize>,
}

/// What a grammar makes of some text because of where it stands.
pub(crate) enum Special {
    /// Of this length.
    Comment(usize),
    /// Of this length. The grammar sees it under this spelling.
    Symbol(usize, &'static str),
}

/// Is asked at each lexeme, with the tokens before it and its offset.
pub(crate) type Context<'c, 'a> =
    dyn FnMut(&Lexer<'a>, &[Token<'a>], usize) -> Option<Special> + 'c;

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: &'static Dialect) -> Self {
        let mut symbols = vec![Vec::new(); 256];
        for symbol in dialect.symbols {
            let alike: &mut Vec<&str> = &mut symbols[usize::from(symbol.as_bytes()[0])];
            alike.insert(alike.partition_point(|other| other.len() > symbol.len()), symbol);
        }
        let special_comments = FxHashMap::default();
        Lexer { text, dialect, symbols, has_nested_comments: false, special_comments }
    }

    /// The last token is the only `End`.
    pub fn tokens(&mut self, context: &mut Context<'_, 'a>) -> Vec<Token<'a>> {
        let tokens = self.scan(context);
        // `/* a /* b */` is a whole comment, unless that leaves a `*/` with nothing to close.
        let is_stray = |[star, slash]: &[Token<'_>; 2]| {
            star.text == "*" && slash.text == "/" && star.touches(*slash)
        };
        if self.has_nested_comments || !tokens.array_windows().any(is_stray) {
            return tokens;
        }
        self.has_nested_comments = true;
        self.scan(context)
    }

    fn scan(&mut self, context: &mut Context<'_, 'a>) -> Vec<Token<'a>> {
        let text = self.text;
        let mut tokens: Vec<Token<'a>> = Vec::new();
        let (mut offset, mut starts_line, mut brackets) = (0, true, 0);
        self.special_comments.clear();
        while offset < text.len() {
            let special = context(self, &tokens, offset);
            let (kind, length) = match special {
                None => self.lexeme(offset),
                Some(Special::Symbol(length, _)) => (Kind::Symbol, length),
                Some(Special::Comment(length)) => {
                    self.special_comments.insert(offset, length);
                    (Kind::BlockComment, length)
                }
            };
            let range = offset..offset + length;
            let written = &text[range.clone()];
            offset += length;
            if kind.is_trivia() {
                starts_line |=
                    written != " " && written.contains(['\n', '\u{85}', '\u{2028}', '\u{2029}']);
                continue;
            }
            let text = match special {
                Some(Special::Symbol(_, spelling)) => spelling,
                _ if kind == Kind::Symbol && written == "−" => "-",
                _ => written,
            };
            tokens.push(Token { kind, text, span: Span::new(range), starts_line, brackets });
            brackets += i32::from(matches!(text, "(" | "[")) - i32::from(matches!(text, ")" | "]"));
            starts_line = false;
        }
        // Pointing just after the last token says more than pointing at trailing blank lines.
        let span = tokens.last().map_or(Span::default(), |last| last.span.after());
        tokens.push(Token { kind: Kind::End, text: "", span, starts_line: true, brackets });
        tokens
    }

    /// The same as `lexeme`, between two tokens.
    pub fn trivia(&self, offset: usize) -> (Kind, usize) {
        let special = self.special_comments.get(&offset);
        special.map_or_else(|| self.lexeme(offset), |&length| (Kind::BlockComment, length))
    }

    /// The offset and the text of each token from this offset on, whatever its context.
    pub fn ahead(&self, mut offset: usize) -> impl Iterator<Item = (usize, &'a str)> {
        std::iter::from_fn(move || {
            while offset < self.text.len() {
                let (start, (kind, length)) = (offset, self.lexeme(offset));
                offset += length;
                if !kind.is_trivia() {
                    return Some((start, &self.text[start..offset]));
                }
            }
            None
        })
    }

    /// The kind and the length of the token, space or comment at an offset before the end.
    #[inline]
    pub fn lexeme(&self, offset: usize) -> (Kind, usize) {
        // Most of any file is single spaces between ASCII tokens.
        match self.text.as_bytes()[offset..] {
            [b' ', next, ..] if next.is_ascii_graphic() => (Kind::Space, 1),
            _ => self.any_lexeme(offset),
        }
    }

    fn any_lexeme(&self, offset: usize) -> (Kind, usize) {
        let ((before, rest), dialect) = (self.text.split_at(offset), self.dialect);
        let first = rest.chars().next().unwrap_or_default();
        let name = || rest.find(|next| !continues_name(next, dialect)).unwrap_or(rest.len());
        let symbols = &self.symbols[usize::from(rest.as_bytes()[0])];
        if first.is_ascii_alphabetic() {
            (Kind::Name, name())
        } else if is_space(first) {
            (Kind::Space, rest.find(|next| !is_space(next)).unwrap_or(rest.len()))
        } else if first.is_ascii_digit() {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            match rest[digits..].starts_with(|next| starts_name(next) && next != 'λ') {
                true => (Kind::Invalid, name()),
                false => (Kind::Number, digits),
            }
        } else if rest.starts_with("/*") {
            block_comment(rest, "*/", self.has_nested_comments)
        } else if dialect.has_bracket_comments && rest.starts_with("(*") {
            block_comment(rest, "*)", true)
        } else if rest.starts_with("//") || (dialect.starts_comment)(before, rest) {
            (Kind::LineComment, rest.find('\n').unwrap_or(rest.len()))
        } else if let Some(symbol) = symbols.iter().find(|symbol| rest.starts_with(**symbol)) {
            (Kind::Symbol, symbol.len())
        } else if first == '−' && dialect.symbols.contains(&"-") {
            (Kind::Symbol, first.len_utf8())
        } else if starts_name(first) {
            (Kind::Name, name())
        } else if rest == "\u{1a}" {
            // DOS ends a file with Ctrl-Z.
            (Kind::Space, 1)
        } else {
            (Kind::Invalid, string_length(rest).unwrap_or(first.len_utf8()))
        }
    }
}

/// `rest` starts with an opener of two bytes. A comment that is never closed is `Invalid`.
fn block_comment(rest: &str, closer: &str, can_nest: bool) -> (Kind, usize) {
    let (bytes, mut depth, mut end) = (rest.as_bytes(), 1, 2);
    while let Some(pair) = bytes.get(end..end + 2) {
        let change =
            i32::from(can_nest && *pair == bytes[..2]) - i32::from(pair == closer.as_bytes());
        depth += change;
        end += if change == 0 { 1 } else { 2 };
        if depth == 0 {
            return (Kind::BlockComment, end);
        }
    }
    (Kind::Invalid, rest.len())
}

/// No language has strings, but one that ends on its line is a single mistake.
fn string_length(rest: &str) -> Option<usize> {
    const LONGEST: usize = 200;
    let closer = match rest.chars().next()? {
        '“' => '”',
        quote @ ('"' | '\'') => quote,
        _ => return None,
    };
    let mut line = rest.char_indices().skip(1).take(LONGEST).take_while(|pair| pair.1 != '\n');
    line.find(|pair| pair.1 == closer).map(|(offset, _)| offset + closer.len_utf8())
}

/// How far the line at this offset is indented.
pub(crate) fn indentation(text: &str, offset: usize) -> usize {
    let line = text[..offset].rsplit('\n').next().unwrap_or_default();
    let margin = line.chars().take_while(|character| character.is_whitespace());
    margin.map(|character| if character == '\t' { 4 } else { 1 }).sum()
}

/// Editors and web pages leave zero-width spaces behind.
fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

fn starts_name(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// Unicode lets the middle dot continue a name, but here it is an operator.
fn continues_name(character: char, dialect: &Dialect) -> bool {
    is_xid_continue(character) && character != '·'
        || character == '\''
        || dialect.more_name_characters.chars().any(|more| more == character)
}
