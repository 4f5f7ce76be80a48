//! The user's comments, as C# comments whose text stays text.

use loopc_systemt::Heading;

use crate::printing::layout::{Doc, lines, on_one_line, text};

/// An ordinary comment.
pub fn comment(content: &str) -> Doc {
    lines(marked("//", safe_lines(content)).map(text))
}

/// What stands above a method, with its final line break.
pub fn heading(heading: Option<&Heading>) -> String {
    let Some(Heading { comments, documentation }) = heading else { return String::new() };
    let comments: String = marked("//", safe_lines(comments)).map(|line| line + "\n").collect();
    comments + &summary(documentation)
}

/// What stands above a local variable, where C# allows no documentation.
pub fn local_heading(heading: Option<&Heading>) -> impl Iterator<Item = Doc> {
    let parts = heading.into_iter().flat_map(|heading| [&heading.comments, &heading.documentation]);
    parts.filter(|part| !part.is_empty()).map(|part| comment(part))
}

/// A documentation comment with its final line break, or nothing for an empty text.
pub fn summary(documentation: &str) -> String {
    let escaped = documentation.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let xml = match &parts(&safe_lines(&escaped))[..] {
        [] => return String::new(),
        [Part::Prose(lines)] => element("summary", lines),
        parts => {
            let parts = parts.iter().flat_map(|part| match part {
                Part::Prose(lines) => element("para", lines),
                Part::Code(lines) => tall_element("code", lines),
            });
            tall_element("summary", &parts.collect::<Vec<String>>())
        }
    };
    marked("///", xml).map(|line| line + "\n").collect()
}

/// XML runs lines together, unless they are in different elements or are code.
enum Part {
    Prose(Vec<String>),
    Code(Vec<String>),
}

fn parts(mut lines: &[String]) -> Vec<Part> {
    let mut parts = Vec::new();
    while let [first, rest @ ..] = lines {
        let until =
            |ends: &dyn Fn(&str) -> bool| rest.iter().take_while(|line| !ends(line)).count();
        let length = if first.is_empty() {
            0
        } else if let Some(opening) = fence(first) {
            let length = until(&|line| line.trim_start().starts_with(opening));
            parts.push(Part::Code(rest[..length].to_vec()));
            rest.len().min(length + 1)
        } else if first.starts_with("    ") {
            let length = until(&|line| !line.is_empty() && !line.starts_with("    "));
            let code = lines[..=length].iter().map(|line| line.get(4..).unwrap_or(""));
            let code = code.collect::<Vec<&str>>().join("\n");
            parts.push(Part::Code(code.trim_end().lines().map(String::from).collect()));
            length
        } else {
            let length = until(&|line| line.is_empty() || fence(line).is_some() || is_item(line));
            parts.push(Part::Prose(lines[..=length].to_vec()));
            length
        };
        lines = &rest[length..];
    }
    parts
}

/// The marks that open a block of code, if that is all that the line does.
fn fence(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let language = line.trim_start_matches(['`', '~']);
    let marks = &line[..line.len() - language.len()];
    (marks.len() >= 3 && language.trim().chars().all(char::is_alphanumeric)).then_some(marks)
}

fn is_item(line: &str) -> bool {
    let mark = line.split_whitespace().next().unwrap_or("");
    let number = mark.strip_suffix(['.', ')']);
    matches!(mark, "-" | "*" | "+") || number.is_some_and(|number| number.parse::<u32>().is_ok())
}

fn element(tag: &str, lines: &[String]) -> Vec<String> {
    match lines {
        [only] => vec![format!("<{tag}>{only}</{tag}>")],
        _ => tall_element(tag, lines),
    }
}

fn tall_element(tag: &str, lines: &[String]) -> Vec<String> {
    [&[format!("<{tag}>")], lines, &[format!("</{tag}>")]].concat()
}

/// Without the characters that end a line in C#, or that XML forbids.
fn safe_lines(content: &str) -> Vec<String> {
    let content = content.replace('\t', "    ").replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    content.lines().map(|line| on_one_line(line).trim_end().into()).collect()
}

fn marked(marker: &str, lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(move |line| format!("{marker} {line}").trim_end().into())
}

#[cfg(test)]
mod tests {
    use super::summary;

    #[test]
    fn paragraphs_items_and_code_stay_apart() {
        let documentation =
            "Rule:\n\n    a < b\n\n      c\n\n```text\n* d\n```\n- e &\nf\n2. g\n~~~";
        let expected = "<summary>|<para>Rule:</para>|<code>|a &lt; b||  c|</code>|<code>|* d|</code>|\
            <para>|- e &amp;|f|</para>|<para>2. g</para>|<code>|</code>|</summary>|";
        let printed = summary(documentation).replace("/// ", "").replace("///", "");
        assert_eq!(printed.replace('\n', "|"), expected);
    }

    #[test]
    fn no_character_ends_the_comment_or_breaks_its_xml() {
        let printed = summary("a\u{2028}b\u{85}c\rd\u{1}e\u{FFFF}</summary>");
        assert_eq!(printed, "/// <summary>a b c d e\u{FFFD}&lt;/summary&gt;</summary>\n");
    }
}
