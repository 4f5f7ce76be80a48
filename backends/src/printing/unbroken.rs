//! Documents for code that only a compiler reads: no line is broken for its length, or indented.

use std::borrow::Cow;
use std::fmt;

/// It has the methods of `pretty`'s documents that the Rust printer uses.
#[derive(Clone)]
pub struct Doc(Cow<'static, str>);

impl Doc {
    pub fn text(text: impl Into<Cow<'static, str>>) -> Doc {
        Doc(text.into())
    }

    pub fn nil() -> Doc {
        Doc::text("")
    }

    pub fn hardline() -> Doc {
        Doc::text("\n")
    }

    pub fn line() -> Doc {
        Doc::text(" ")
    }

    pub fn softline() -> Doc {
        Doc::line()
    }

    pub fn line_() -> Doc {
        Doc::nil()
    }

    pub fn append(self, next: impl Into<Doc>) -> Doc {
        Doc::text(self.0.into_owned() + &next.into().0)
    }

    pub fn nest(self, _columns: isize) -> Doc {
        self
    }

    pub fn group(self) -> Doc {
        self
    }

    pub fn flat_alt(self, flat: Doc) -> Doc {
        flat
    }

    pub fn render_fmt(&self, _width: usize, output: &mut impl fmt::Write) -> fmt::Result {
        output.write_str(&self.0)
    }
}

impl<Text: Into<Cow<'static, str>>> From<Text> for Doc {
    fn from(text: Text) -> Doc {
        Doc::text(text)
    }
}
