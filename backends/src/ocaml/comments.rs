//! The user's text as comments. OCaml's lexer reads strings and comments inside a comment, and
//! odoc reads markup, so whatever either would act on is changed, and nothing else.

use crate::printing::layout::on_one_line;

/// The lines of an ordinary comment. Blank text has none.
pub fn comment(text: &str) -> Vec<String> {
    enclosed("(*", &lines_of(text))
}

/// The lines of a doc comment. Fenced or indented code becomes a verbatim block.
pub fn documentation(text: &str) -> Vec<String> {
    let lines = lines_of(text);
    let (mut rest, mut marked) = (&lines[..], Vec::<String>::new());
    while let [line, after @ ..] = rest {
        if let Some(fence) = fence(line) {
            let closes = |line: &String| line.trim().starts_with(fence) && is_bare_fence(line);
            let end = after.iter().position(closes).unwrap_or(after.len());
            // A fence that says more than the name of a language is text too.
            let label = line.trim_start().trim_start_matches(['`', '~']);
            marked.extend((!label.chars().all(char::is_alphanumeric)).then(|| prose(line)));
            marked.extend(verbatim(&after[..end]));
            rest = after.get(end + 1..).unwrap_or_default();
        } else if is_indented(line) && marked.last().is_none_or(String::is_empty) {
            let length = rest.iter().take_while(|line| line.is_empty() || is_indented(line));
            let length = without_blank_ends(&rest[..length.count()]).len();
            marked.extend(verbatim(&rest[..length]));
            rest = &rest[length..];
        } else {
            marked.push(prose(line));
            rest = after;
        }
    }
    enclosed("(**", &marked)
}

/// One line that neither ends its comment nor leaves a comment or a string open inside it.
pub fn comment_line(text: &str) -> String {
    let line = on_one_line(text).replace("(*", "( *").replace("*)", "* )");
    let (mut safe, mut is_in_string) = (String::new(), false);
    for (place, character) in line.char_indices() {
        let after = &line[place + character.len_utf8()..];
        match character {
            '"' if is_in_string || (!safe.ends_with(['\'', '\\']) && has_string_end(after)) => {
                is_in_string = !is_in_string;
                safe.push('"');
            }
            '"' => safe.push('”'),
            '{' if !is_in_string && starts_quoted_string(after) => safe.push_str("{ "),
            _ => safe.push(character),
        }
    }
    safe
}

/// Whether the next quote surely ends a string that starts here, and the lexer accepts that string.
fn has_string_end(text: &str) -> bool {
    text.split_once('"')
        .is_some_and(|(inside, _)| !inside.ends_with('\\') && !inside.contains("\\u{"))
}

/// For the text after a `{`, as in `{id|` and `{%extension id|`.
fn starts_quoted_string(text: &str) -> bool {
    let is_letter =
        |letter: char| letter.is_ascii_alphabetic() || letter == '_' || !letter.is_ascii();
    text.trim_start_matches(is_letter).starts_with('|')
        || text.starts_with('%') && text.contains('|')
}

fn lines_of(text: &str) -> Vec<String> {
    text.lines().map(|line| on_one_line(&line.replace('\t', "    ")).trim_end().into()).collect()
}

fn without_blank_ends(lines: &[String]) -> &[String] {
    let end = lines.iter().rposition(|line| !line.is_empty()).map_or(0, |last| last + 1);
    &lines[lines.iter().position(|line| !line.is_empty()).unwrap_or(end)..end]
}

fn enclosed(opening: &str, lines: &[String]) -> Vec<String> {
    let mut enclosed: Vec<String> = Vec::new();
    for line in without_blank_ends(lines) {
        let margin = if enclosed.is_empty() { opening } else { "" };
        let line = format!("{margin:width$} {}", comment_line(line), width = opening.len());
        enclosed.push(line.trim_end().into());
    }
    if let Some(last) = enclosed.last_mut() {
        last.push_str(" *)");
    }
    enclosed
}

fn is_indented(line: &str) -> bool {
    line.starts_with("    ")
}

/// The run of marks that opens a block of code. With more backticks after it, it is inline code.
fn fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let (fence, label) = line.split_at(line.len() - line.trim_start_matches(mark).len());
    (fence.len() >= 3 && !label.contains('`')).then_some(fence)
}

fn is_bare_fence(line: &str) -> bool {
    fence(line) == Some(line.trim())
}

fn verbatim(lines: &[String]) -> Vec<String> {
    let lines = without_blank_ends(lines);
    if lines.is_empty() {
        return Vec::new();
    }
    let lines = lines.iter().map(|line| line.replace("v}", "v }"));
    ["{v".into()].into_iter().chain(lines).chain(["v}".into()]).collect()
}

/// An item of a list stays one. Any other sign at the start of a line would be lost as a bullet,
/// and has no escape, so it is set as code.
fn prose(line: &str) -> String {
    let mut escaped = String::new();
    for character in line.chars() {
        escaped.extend("{}[]@".contains(character).then_some('\\'));
        escaped.push(character);
    }
    let mut words = line.split(' ').filter(|word| !word.is_empty());
    match (words.next(), words.next()) {
        (Some(sign @ "+"), _) | (Some(sign @ "-"), None | Some("-" | "+")) => {
            escaped.replacen(sign, &format!("[{sign}]"), 1)
        }
        _ => escaped,
    }
}

#[cfg(test)]
mod tests {
    use super::{comment, documentation};

    #[test]
    fn only_what_the_lexer_would_act_on_is_changed() {
        for (text, expected) in [
            (r#"say "a\n {|" in {x} and it's {a | b}"#, r#"say "a\n {|" in {x} and it's {a | b}"#),
            ("(*) {id| {%a b|", "( * ) { id| { %a b|"),
            (r#"'"' "one" "two\" 5""#, r#"'”' "one" ”two\” 5”"#),
            (r#""\u{110000}""#, r"”\u{110000}”"),
        ] {
            assert_eq!(comment(text), [format!("(* {expected} *)")]);
        }
        assert!(comment(" \n").is_empty());
    }

    #[test]
    fn markup_is_escaped_and_code_is_verbatim() {
        let text = "{a} [b] @c\n+ d\n- e\n\n    f[0] v}\n\n```rust\n{g}\n```";
        let expected = "(** \\{a\\} \\[b\\] \\@c\n    [+] d\n    - e\n\n    {v\n        f[0] v }\n    v}\n\n    {v\n    {g}\n    v} *)";
        assert_eq!(documentation(text).join("\n"), expected);
    }
}
