//! Finding `<a, b>` among the comparisons of a file, in one pass.

use loopc_memory::FxHashMap;

use crate::kind::Kind;
use crate::lexer::Token;

struct Open<'a> {
    sign: Token<'a>,
    has_comma: bool,
    /// How many `if`s and `let`s have started since, and not come to their `else` or `in`.
    forms: usize,
}

/// The offset of each `<` that has a comma and then a `>` at its own level, with whether an
/// operand follows that `>`.
pub(super) fn angle_brackets(tokens: &[Token<'_>]) -> FxHashMap<usize, bool> {
    let (mut found, mut stack) = (FxHashMap::default(), Vec::<Open<'_>>::new());
    for &[token, next] in tokens.array_windows() {
        let is_ended = |open: &mut Open<'_>| {
            open.sign.brackets == token.brackets
                && match token.text {
                    "then" | "else" | "in" => open.forms == 0,
                    text => matches!(text, ")" | ";" | "do"),
                }
        };
        while stack.pop_if(is_ended).is_some() {}
        let innermost = stack.last_mut().filter(|open| open.sign.brackets == token.brackets);
        match (token.text, innermost) {
            ("<" | "⟨", _) => stack.push(Open { sign: token, has_comma: false, forms: 0 }),
            (",", Some(open)) => open.has_comma = true,
            ("if" | "let", Some(open)) => open.forms += 1,
            ("else" | "in", Some(open)) => open.forms -= 1,
            (">" | "⟩", Some(open)) if open.has_comma && open.forms == 0 => {
                found.insert(open.sign.span.range().start, starts_operand(next));
                stack.pop();
            }
            _ => {}
        }
    }
    found
}

fn starts_operand(token: Token<'_>) -> bool {
    match token.text {
        "in" | "then" | "else" | "do" => false,
        "(" | "-" | "λ" | "\\" => true,
        _ => matches!(token.kind, Kind::Name | Kind::Number),
    }
}
