//! Comments in a definition that read as the rest of an expression. They are not copied to a use,
//! so the grammar never sees them there.

use super::lexemes::{CLOSERS, Lexeme, ends_operand, is_one_of};
use super::outline::Outline;
use crate::diagnostic::Diagnostic;
use crate::imperative::register_digits;
use crate::kind::Kind;
use crate::source::Span;

impl Outline<'_> {
    /// `a // 2`, `a # b` and `x##i` would silently lose their second half.
    pub(super) fn refuse_lookalikes(
        &self,
        body: &[Lexeme<'_>],
        parameters: &[Lexeme<'_>],
    ) -> Result<(), Diagnostic> {
        let operands =
            body.iter().filter(|it| ends_operand(**it) && !it.is(&["do", "then", "else"]));
        for operand in operands.filter(|operand| !operand.is(CLOSERS)) {
            let position = self.lexemes.partition_point(|lexeme| lexeme.span <= operand.span);
            let is_gap = |next: &&Lexeme<'_>| next.kind == Kind::Space && !next.breaks_line();
            let Some(comment) = self.lexemes[position..].iter().find(|next| !is_gap(next)) else {
                break;
            };
            let rest = comment.text.trim_start_matches(['#', '/']);
            let sign = &comment.text[..comment.text.len() - rest.len()];
            let (meaning, hint) = match sign {
                "//" if is_code(rest, parameters) => {
                    ("a division", "write `/` to divide, or put the comment in `/* */`")
                }
                // In a text with parameters, one word is more likely a variable than a remark.
                "#" if is_code(rest, parameters)
                    || !parameters.is_empty() && self.is_variable(rest) =>
                {
                    ("\"not equal\"", "write `!=` to compare, or put the comment in `/* */`")
                }
                "##" if is_code(rest, parameters)
                    || operand.span.after() == comment.span.before() =>
                {
                    ("C's joining of names", "`##` does not join names; pass the whole name")
                }
                _ => continue,
            };
            let title = format!("this `{sign}` could start a comment or be {meaning}");
            let place = Span::new(0..sign.len()).moved(comment.span.range().start);
            return Err(Diagnostic::error(title, place, "").with_hint(hint));
        }
        Ok(())
    }

    fn is_variable(&self, text: &str) -> bool {
        self.names
            .get_or_init(|| self.lexemes.iter().map(|it| it.text).collect())
            .contains(text.trim())
            && !text.trim().is_empty()
    }
}

/// Whether it has only numerals, registers and parameters. With `=`, it only repeats the code.
fn is_code(text: &str, parameters: &[Lexeme<'_>]) -> bool {
    let text = text.trim_end_matches([' ', '\t', '\\']);
    let words = text.split(|next: char| !next.is_alphanumeric() && next != '_');
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).take(20).collect();
    let is_operand = |word: &&str| {
        word.bytes().all(|byte| byte.is_ascii_digit())
            || register_digits(word).is_some()
            || parameters.iter().any(|parameter| parameter.text == *word)
    };
    let is_keyword = |word: &&str| is_one_of(word, &["do", "then"]) || is_one_of(word, CLOSERS);
    let is_short = words.len() == 1 && text.ends_with(';');
    !text.contains(['=', '←'])
        && (is_short
            || words.first().is_some_and(is_operand)
                && words.iter().all(|word| is_operand(word) || is_keyword(word)))
}
