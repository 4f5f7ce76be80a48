//! Rust's brackets and comments, as documents.

use crate::printing::layout::{Doc, commas, joined, lines, text};
use crate::rust::comments;

pub const INDENT: isize = 4;
const WIDTH: usize = 100;
/// However deep a comment stands, its lines may be so long.
const NARROWEST_COMMENT: usize = 40;

/// `//` lines. One that would pass the margin is broken at spaces.
pub fn comment(written: &str) -> Doc {
    let marked = comments::comment(written);
    Doc::nesting(move |indent| {
        let room = WIDTH.saturating_sub(indent).max(NARROWEST_COMMENT);
        lines(marked.lines().flat_map(|line| broken(line, room)).map(text))
    })
}

fn broken(line: &str, room: usize) -> Vec<String> {
    let (mut pieces, mut width) = (Vec::<String>::new(), 0);
    for word in line.split(' ') {
        let length = word.chars().count();
        match pieces.last_mut() {
            None => pieces.push(word.to_owned()),
            Some(piece) if width + 1 + length <= room || width <= "//".len() => {
                piece.extend([" ", word])
            }
            Some(_) => {
                pieces.push(format!("// {word}"));
                width = "//".len();
            }
        }
        width += length + usize::from(width > 0);
    }
    pieces.iter().map(|piece| piece.trim_end().to_owned()).collect()
}

/// In round brackets: on the line, or else filling lines of their own.
pub fn listed(items: Vec<Doc>) -> Doc {
    bracketed(commas(items))
}

/// In round brackets: on the line, or else one under another.
pub fn stacked(items: Vec<Doc>) -> Doc {
    bracketed(joined(items, &text(",").append(Doc::line())))
}

fn bracketed(inside: Doc) -> Doc {
    text("(")
        .append(Doc::line_().append(inside).nest(INDENT))
        .append(Doc::line_())
        .append(")")
        .group()
}

/// A value or a pattern of any number of components.
pub fn tuple(mut components: Vec<Doc>) -> Doc {
    if components.len() == 1 { components.remove(0) } else { listed(components) }
}

/// What goes on over several lines before a `{` stands further in than what follows that.
pub fn continued(items: Vec<Doc>) -> Doc {
    commas(items).nest(2 * INDENT)
}

pub fn arrow(result: String) -> Doc {
    text(format!(" -> {result}"))
}

/// The inside of a pair of braces.
#[derive(Default)]
pub struct Body {
    pub statements: Vec<Doc>,
    /// None for `()`.
    pub result: Option<Doc>,
}

impl Body {
    pub fn is_empty(&self) -> bool {
        self.statements.is_empty() && self.result.is_none()
    }

    /// A lone result stays on the line if the enclosing group does.
    pub fn braced(self) -> Doc {
        let gap = if self.statements.is_empty() { Doc::line() } else { Doc::hardline() };
        self.between(gap)
    }

    /// In braces only if it has statements.
    pub fn into_expression(mut self) -> Doc {
        self.result.take_if(|_| self.statements.is_empty()).unwrap_or_else(|| self.braced())
    }

    pub fn on_its_own_lines(self) -> Doc {
        self.between(Doc::hardline())
    }

    fn between(self, gap: Doc) -> Doc {
        if self.is_empty() {
            return text("{}");
        }
        let inside = gap.clone().append(lines(self.statements.into_iter().chain(self.result)));
        text("{").append(inside.nest(INDENT)).append(gap).append("}")
    }
}
