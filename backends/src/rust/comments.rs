//! The user's text as comments. rustdoc reads a `///` comment as Markdown about Rust: it would run
//! an example as a test, follow brackets as links, and drop what looks like a tag.

/// `//` lines, each with its line break.
pub fn comment(text: &str) -> String {
    marked("//", text.lines().map(comment_line))
}

/// `///` lines that rustdoc shows as they were written. Only lists and `code` keep their meaning.
pub fn documentation(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(comment_line).collect();
    let (mut rest, mut written) = (without_blank_ends(&lines), Vec::new());
    // How far the lines that go on with a list's item are indented.
    let mut margin = 0;
    while let [line, after @ ..] = rest {
        let content = line.trim();
        let marker = list_marker(content);
        let (verbatim, next) = if let Some(fence) = opening_fence(content) {
            let closes = |line: &String| {
                line.trim().starts_with(fence) && line.trim().chars().all(|it| fence.contains(it))
            };
            let end = after.iter().position(closes).unwrap_or(after.len());
            (&after[..end], after.get(end + 1..).unwrap_or_default())
        } else if is_laid_out(line) && (margin == 0 || marker.is_some()) {
            let end = rest.iter().position(|line| !is_laid_out(line)).unwrap_or(rest.len());
            rest.split_at(end)
        } else {
            let (marker, content) = content.split_at(marker.unwrap_or(0));
            if !marker.is_empty() || content.is_empty() {
                margin = marker.len();
            }
            written.push(format!("{marker:margin$}{}", prose(content.trim_start())));
            rest = after;
            continue;
        };
        written.extend(fenced(verbatim));
        (rest, margin) = (next, 0);
    }
    marked("///", written.into_iter())
}

/// One line. rustc refuses controls that reorder text.
pub fn comment_line(text: &str) -> String {
    let is_unsafe = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace('\t', "    ").replace(is_unsafe, "\u{fffd}")
}

fn marked(marker: &str, lines: impl Iterator<Item = String>) -> String {
    lines.map(|line| format!("{marker} {line}").trim_end().to_owned() + "\n").collect()
}

fn without_blank_ends(lines: &[String]) -> &[String] {
    let has_text = |line: &String| !line.trim().is_empty();
    let end = lines.iter().rposition(has_text).map_or(0, |last| last + 1);
    &lines[lines.iter().position(has_text).unwrap_or(0)..end]
}

fn opening_fence(content: &str) -> Option<&str> {
    let sign = content.chars().next().filter(|sign| "`~".contains(*sign))?;
    let (fence, language) = content.split_at(run_of(sign, content));
    (fence.len() >= 3 && !language.contains(sign)).then_some(fence)
}

/// An indented line, or a row of a table.
fn is_laid_out(line: &str) -> bool {
    !line.trim().is_empty() && (line.starts_with("  ") || line.starts_with('|'))
}

fn fenced(lines: &[String]) -> Vec<String> {
    let longest = lines.iter().map(|line| run_of('`', line.trim_start())).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    [&[format!("{fence}text")], lines, &[fence]].concat()
}

/// The length of `- ` or `12. `.
fn list_marker(content: &str) -> Option<usize> {
    let after_number = content.trim_start_matches(|it: char| it.is_ascii_digit());
    let digits = content.len() - after_number.len();
    let signs: &[&str] = if digits == 0 { &["- ", "* ", "+ "] } else { &[". ", ") "] };
    (digits < 10 && signs.iter().any(|sign| after_number.starts_with(sign))).then_some(digits + 2)
}

/// One line, with a backslash before each character that would mean something.
fn prose(line: &str) -> String {
    let (mut written, mut position) = (String::new(), 0);
    while let Some(character) = line[position..].chars().next() {
        let (before, rest) = line.split_at(position);
        if let Some(address) = web_address(rest) {
            written.extend(["<", address, ">"]);
            position += address.len();
        } else if character == '`' {
            let ticks = run_of('`', rest);
            let span = code_span(rest, ticks);
            written += &span.map_or_else(|| r"\`".repeat(ticks), str::to_owned);
            position += span.map_or(ticks, str::len);
        } else {
            position += character.len_utf8();
            written.extend(is_active(before, character, &line[position..]).then_some('\\'));
            written.push(character);
        }
    }
    written
}

fn is_active(before: &str, character: char, after: &str) -> bool {
    let is_between = |test: fn(char) -> bool| before.ends_with(test) && after.starts_with(test);
    let is_last_of_word = after.is_empty() || after.starts_with(' ');
    match character {
        '\\' | '[' | ']' => true,
        '#' | '>' | '-' | '+' | '=' | ':' | '|' => before.is_empty(),
        '*' | '~' => !is_between(|it| it == ' '),
        '_' => !is_between(char::is_alphanumeric),
        '<' | '&' => !is_last_of_word,
        '.' | ')' => is_last_of_word && before.parse::<u64>().is_ok(),
        _ => false,
    }
}

fn web_address(text: &str) -> Option<&str> {
    text.strip_prefix("http://").or(text.strip_prefix("https://"))?;
    let end = text.find(|it: char| it.is_whitespace() || "<>`\"\\".contains(it));
    Some(text[..end.unwrap_or(text.len())].trim_end_matches(['.', ',', ';', ')']))
}

/// From so many backticks to the next run of as many.
fn code_span(text: &str, ticks: usize) -> Option<&str> {
    let mut end = ticks;
    loop {
        end += text[end..].find('`')?;
        let run = run_of('`', &text[end..]);
        end += run;
        if run == ticks {
            return Some(&text[..end]);
        }
    }
}

fn run_of(sign: char, text: &str) -> usize {
    text.len() - text.trim_start_matches(sign).len()
}

#[cfg(test)]
mod tests {
    use super::documentation;

    #[test]
    fn nothing_is_a_test_a_link_or_a_tag() {
        for (text, markdown) in [
            ("a < b & `v[i]` * x_1", "a < b & `v[i]` * x_1"),
            ("[a] <b> x*y*z `", r"\[a\] \<b> x\*y\*z \`"),
            ("Rule:\n\n    f(x)\nso", "Rule:\n\n```text\n    f(x)\n```\nso"),
            ("~~~rust\n```\n", "````text\n```\n````"),
            (
                "- one\ngoes on\n10. two\n      too\n\n# end",
                "- one\n  goes on\n10. two\n    too\n\n\\# end",
            ),
            ("See https://example.org/a_b_.", "See <https://example.org/a_b_>."),
        ] {
            let written = documentation(text);
            let lines: Vec<&str> = written.lines().map(|it| it.get(4..).unwrap_or("")).collect();
            assert_eq!(lines.join("\n"), markdown);
        }
    }
}
