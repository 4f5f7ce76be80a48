//! The reader's state, and what a language tells it.

use loopc_syntax::{Cursor, Diagnostic, Dialect, Source, Span, Token};
use loopc_systemt::Binary;
use loopc_systemt::print::vocabulary::Precedence;

use super::tree::Term;
use super::types::Types;

pub type Read<T> = Result<T, Diagnostic>;

/// The syntax of a language, implemented by the type of its own forms.
pub trait Grammar: Copy + PartialEq {
    const DIALECT: Dialect;
    const KEYWORDS: &[&str];
    /// The form whose one operand is `λf. t`, where `t` knows itself as `f`.
    const FIX: Self;
    /// The form of a tuple, in a language that has tuples and cells.
    const TUPLE: Option<Self>;

    fn operator(token: Token<'_>) -> Option<(Binary, Precedence)>;

    /// Reads a form that reaches as far to the right as it can, if one starts here.
    fn open_form(reader: &mut Reader<'_, Self>) -> Read<Option<Term<Self>>>;

    /// Reads a form that can be applied or be an argument, if one starts here.
    fn atom(reader: &mut Reader<'_, Self>, is_argument: bool) -> Read<Option<Term<Self>>>;

    /// Reads what may follow the body of a binder, or a term in brackets.
    fn suffix(_reader: &mut Reader<'_, Self>, term: Term<Self>) -> Read<Term<Self>> {
        Ok(term)
    }

    /// Refuses a term that may not be defined recursively.
    fn check_recursive(_value: &Term<Self>) -> Read<()> {
        Ok(())
    }
}

pub struct Reader<'a, F> {
    pub cursor: Cursor<'a>,
    pub types: Types,
    /// How many binders, starting at this token, belong to a level that is already counted.
    spare_levels: (Span, usize),
    forms: std::marker::PhantomData<F>,
}

impl<'a, F: Grammar> Reader<'a, F> {
    pub(super) fn new(source: &'a Source) -> Read<Self> {
        Ok(Reader {
            cursor: Cursor::new(source, &F::DIALECT)?,
            types: Types::new(),
            spare_levels: (Span::default(), 0),
            forms: std::marker::PhantomData,
        })
    }

    /// Reads something one level of nesting deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.cursor.enter()?;
        let result = read(self)?;
        self.cursor.leave();
        Ok(result)
    }

    /// Says that this many binders, if they come next, are not to count as nesting. A loop of
    /// another language is one level there, and a bracket and two binders here.
    pub fn spare(&mut self, levels: usize) {
        self.spare_levels = (self.cursor.peek().span, levels);
    }

    pub(super) fn spare_levels(&self) -> usize {
        if self.spare_levels.0 == self.cursor.peek().span { self.spare_levels.1 } else { 0 }
    }

    /// Reads items between commas and the bracket after them, one level deeper.
    pub fn list<T>(
        &mut self,
        opener: Token<'_>,
        closer: &str,
        mut item: impl FnMut(&mut Self, usize) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.nested(|reader| {
            let mut items = Vec::new();
            while !reader.cursor.is_at(closer) && (items.is_empty() || reader.cursor.eat(",")) {
                items.push(item(reader, items.len())?);
            }
            reader.cursor.close(closer, opener)?;
            Ok(items)
        })
    }

    /// A form that started at `start` and ends with the token last taken.
    pub fn form(&mut self, form: F, operands: Vec<Term<F>>, start: Span) -> Term<F> {
        self.types.form(form, operands, self.cursor.span_from(start))
    }

    /// Whether the token after the next is a bracket that touches it, as in `succ(x)`.
    pub fn is_at_call(&self) -> bool {
        let (name, next) = (self.cursor.peek(), self.cursor.peek_at(1));
        next.text == "(" && name.span.range().end == next.span.range().start
    }

    /// Refuses brackets that hold no single item, in a language without tuples.
    pub(super) fn tuple_form(&self, span: Span) -> Read<F> {
        F::TUPLE.ok_or_else(|| {
            Diagnostic::error("PCF has no tuples", span, "these brackets must hold one item")
                .with_hint("take arguments one at a time, as in `\\x y. t` and `f x y`")
        })
    }
}
