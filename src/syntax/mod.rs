//! The lexer and the token cursor that every reader shares.

mod cursor;
mod lexer;

pub(crate) use cursor::{Cursor, MAX_NESTING};
pub(crate) use lexer::{Dialect, Token, TokenKind};
