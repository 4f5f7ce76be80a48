//! Where a body ends in a file that has no closers.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::LoopWhile;
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::lexer::Token;

/// Further along, a line has no layout to go by. That keeps the time linear.
const LONGEST_LINE: usize = 2000;

impl LoopWhile<'_, '_> {
    /// Whether the next command belongs to the body that `keyword` heads and `first` starts.
    /// `None` if the layout does not say.
    pub fn is_inside(&self, keyword: Token<'_>, first: Token<'_>) -> Option<bool> {
        let next = self.parser.peek();
        if first.starts_line && self.compare_margins(first, keyword)? != Greater {
            return None;
        }
        if self.compare_margins(next, keyword)? != Greater {
            return next.starts_line.then_some(false);
        }
        if first.starts_line {
            return (self.compare_margins(next, first)? != Less).then_some(true);
        }
        // With several headers on one line, only the columns tell them apart.
        let (head, margin) = (self.before_on_line(keyword)?, self.margin(next)?);
        match margin.chars().count().cmp(&head.chars().count()) {
            _ if head.trim().is_empty() || head.trim().eq_ignore_ascii_case("else") => Some(true),
            _ if margin.contains('\t') || !next.starts_line => None,
            Greater => Some(true),
            Equal => Some(false),
            Less => None,
        }
    }

    /// After the one statement of `while (c) a;`, an indented line looks like more of the body.
    pub fn refuse_misleading_line(&mut self, keyword: Token<'_>) {
        let next = self.parser.peek_at(usize::from(self.is_at(&[";"])));
        let is_command = !matches!(next.text, "" | "}" | ")" | "else" | "ELSE");
        if is_command && next.starts_line && self.compare_margins(next, keyword) == Some(Greater) {
            let title = format!("this could be inside the `{}` or after it", keyword.text);
            let error = Diagnostic::error(title, next.span, "it is indented as more of the body")
                .with_label(keyword.span, "with no `do` or `then`, this takes one statement");
            self.parser.object(error.with_hint("put the body in brackets: `{ … }`"));
        }
    }

    /// Whether the next jump has a line of its own, and is not all of the branch that `keyword` heads.
    pub fn is_jump_followed_inside(&self, keyword: Token<'_>) -> bool {
        let (jump, length) = (self.parser.peek(), if self.is_at(&["goto"]) { 2 } else { 1 });
        let next =
            self.parser.peek_at(length + usize::from(self.parser.peek_at(length).text == ";"));
        jump.starts_line
            && self.survey.has_closers
            && next.kind != Kind::End
            && self.compare_margins(next, keyword) == Some(Greater)
            && self.compare_margins(next, jump) != Some(Less)
    }

    /// An `else` goes to the nearest `if`, which the layout may belie.
    pub fn doubt_else(&mut self, keyword: Token<'_>, otherwise: Token<'_>) {
        if otherwise.starts_line && self.compare_margins(otherwise, keyword) == Some(Less) {
            let title = "this `else` is indented for an `if` further out";
            let warning = Diagnostic::warning(title, otherwise.span, "")
                .with_label(keyword.span, "it belongs to this one, the nearest");
            self.parser.report(warning.with_hint("put the inner `if` in brackets: `{ … }`"));
        }
    }

    /// `None` if the answer depends on how wide a tab is.
    fn compare_margins(&self, left: Token<'_>, right: Token<'_>) -> Option<Ordering> {
        let (left, right) = (self.margin(left)?, self.margin(right)?);
        let is_spaces = !left.contains('\t') && !right.contains('\t');
        (is_spaces || left.starts_with(right) || right.starts_with(left))
            .then(|| left.chars().count().cmp(&right.chars().count()))
    }

    fn margin(&self, token: Token<'_>) -> Option<&str> {
        self.before_on_line(token).map(|head| &head[..head.len() - head.trim_start().len()])
    }

    fn before_on_line(&self, token: Token<'_>) -> Option<&str> {
        let (text, end) = (self.parser.text, token.span.range().start);
        let start = text.floor_char_boundary(end.saturating_sub(LONGEST_LINE));
        let near = &text[start..end];
        near.rsplit_once('\n').map(|(_, head)| head).or((start == 0).then_some(near))
    }
}
