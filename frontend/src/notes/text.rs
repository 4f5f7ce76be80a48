//! The words of a note.

use loopc_syntax::{Kind, Node};

use super::{Role, Roles, Sort};

/// A comment without its markers and its margin.
pub(super) fn unmarked(comment: Node<'_>) -> (Sort, String) {
    let text = comment.text().trim_end();
    // Davis's `;` is a line comment that the lexer does not know.
    if comment.kind() == Kind::BlockComment && !text.starts_with(';') {
        return (Sort::Ordinary, block(text));
    }
    let rest = text.trim_start_matches(text.chars().next().unwrap_or_default());
    // A row of more slashes is only a rule.
    let is_documentation = text.starts_with("///") && text.len() - rest.len() == 3;
    let sort = if is_documentation { Sort::Documentation } else { Sort::Ordinary };
    (sort, rest.strip_prefix(' ').unwrap_or(rest).to_owned())
}

fn block(comment: &str) -> String {
    let between = |opener, closer| comment.strip_prefix(opener)?.strip_suffix(closer);
    let starred = between("/*", "*/").or(between("(*", "*)")).map(|text| text.trim_matches('*'));
    // An assertion that implies the next keeps its braces.
    let mut lines = starred.or(between("{", "}")).unwrap_or(comment).lines();
    let first = lines.next().unwrap_or_default().trim();
    let mut rest: Vec<&str> = lines.map(str::trim_end).collect();
    if rest.iter().all(|line| line.is_empty() || line.trim_start().starts_with('*')) {
        rest.iter_mut().for_each(|line| *line = line.trim_start().get(1..).unwrap_or_default());
    }
    let indentation = |line: &&str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = rest.iter().filter(|line| !line.is_empty()).map(indentation).min().unwrap_or(0);
    let rest = rest.iter().map(|line| line.get(margin..).unwrap_or_default());
    [first].into_iter().chain(rest).collect::<Vec<_>>().join("\n").trim_matches('\n').to_owned()
}

/// The tokens that open and close a body, if it has any of its own.
pub(super) fn brackets(body: Node<'_>) -> Option<[Node<'_>; 2]> {
    let is_sign = |child: &Node<'_>| matches!(child.kind(), Kind::Keyword | Kind::Symbol);
    let opener = body.children().next().filter(|first| is_sign(first) && first.text() != ";")?;
    Some([opener, body.children().skip(1).filter(is_sign).last()?])
}

/// A statement as it is written, but without comments, and with `…` for its bodies. It starts so
/// many bytes into its line.
pub(super) fn quotation(statement: Node<'_>, column: usize, roles: Roles) -> String {
    let mut quotation =
        Quotation { roles, column, text: String::new(), gap: String::new(), follows_body: false };
    match statement.kind() {
        Kind::Block => quotation.body(statement, Role::Body),
        _ => quotation.node(statement),
    }
    quotation.text.trim_end_matches([';', ' ', '\n']).to_owned()
}

struct Quotation {
    roles: Roles,
    column: usize,
    text: String,
    /// What stands for the spaces since the last word.
    gap: String,
    follows_body: bool,
}

impl Quotation {
    fn node(&mut self, parent: Node<'_>) {
        if parent.children().next().is_none() {
            return self.word(parent.text());
        }
        for node in parent.children() {
            if node.kind().is_trivia() {
                let is_break = node.kind() == Kind::Space && !self.follows_body;
                if is_break && let Some((_, margin)) = node.text().rsplit_once('\n') {
                    self.gap = format!(
                        "\n{}",
                        " ".repeat(margin.len().saturating_sub(self.column).max(2))
                    );
                } else if self.gap.is_empty() {
                    self.gap.push(' ');
                }
                continue;
            }
            match (self.roles)(parent, node) {
                Role::Other | Role::Phrase => self.node(node),
                role => self.body(node, role),
            }
        }
    }

    fn body(&mut self, body: Node<'_>, role: Role) {
        self.gap = if self.text.is_empty() { "" } else { " " }.to_owned();
        match brackets(body).filter(|_| role == Role::Body) {
            Some([opener, closer]) => {
                let inside = if body.parts().next().is_some() { " … " } else { " " };
                self.word(&[opener.text(), inside, closer.text()].concat());
                body.parts()
                    .filter(|part| part.kind() == Kind::Annotation)
                    .for_each(|part| self.node(part));
            }
            None if self.text.ends_with('…') => self.gap.clear(),
            None => self.word("…"),
        }
        self.follows_body = true;
    }

    fn word(&mut self, word: &str) {
        self.text.push_str(&std::mem::take(&mut self.gap));
        self.text.push_str(word);
        self.follows_body = false;
    }
}
