//! Finds the notes in a syntax tree, and the offset at which each is to be taken.

use loopc_syntax::{Kind, Node, Tree};

use super::{Note, Notes, Role, Roles, Sort, text};
use crate::language::Comments;

pub(super) fn gather(tree: &Tree, roles: Roles, notes: &mut Notes) {
    let start = tree.root().span().range().start;
    let is_own_file = notes.file_starts.is_empty();
    notes.file_starts.push(start);
    let mut walk = Walk {
        is_own_file,
        roles,
        notes,
        waiting: Vec::new(),
        latest: start,
        line_breaks: 0,
        line_start: start,
        on_this_line: None,
        open_head: None,
        open_body_end: None,
    };
    walk.children(tree.root());
    walk.place(None);
}

struct Walk<'a> {
    /// Only the program's own file has the opening comments, and the last ones.
    is_own_file: bool,
    roles: Roles,
    notes: &'a mut Notes,
    /// The comments since the last token, each with its offset and the statement that it trails.
    waiting: Vec<(usize, Option<usize>, Note)>,
    /// The start of the statement that began last.
    latest: usize,
    /// How many there are since the last token or comment.
    line_breaks: usize,
    line_start: usize,
    /// The start of the statement that a comment would trail here.
    on_this_line: Option<usize>,
    /// The start of the statement that the walk is in, until that has a body.
    open_head: Option<usize>,
    /// Set just after a body that has no brackets, and so goes on to the next token.
    open_body_end: Option<usize>,
}

impl Walk<'_> {
    fn children(&mut self, parent: Node<'_>) {
        for node in parent.children() {
            let range = node.span().range();
            match node.kind() {
                Kind::Space => self.space(node),
                Kind::LineComment | Kind::BlockComment => self.comment(node),
                _ => match (self.roles)(parent, node) {
                    role @ (Role::Statement | Role::Phrase) => {
                        if parent.kind() == Kind::File && self.is_own_file {
                            self.notes.last_item = range.start;
                        }
                        self.statement(node, role);
                    }
                    Role::Body => {
                        self.open_head = None;
                        self.node(node);
                        let is_open = text::brackets(node).is_none();
                        self.open_body_end = is_open.then_some(range.end.saturating_sub(1));
                    }
                    Role::Other => self.node(node),
                },
            }
        }
    }

    fn node(&mut self, node: Node<'_>) {
        if node.children().next().is_some() {
            self.children(node);
        } else if !node.text().is_empty() {
            self.place(self.open_body_end.or(self.open_head));
            if self.is_own_file {
                self.notes.end_of_code = node.span().range().end;
            }
            (self.line_breaks, self.open_body_end) = (0, None);
        }
    }

    fn statement(&mut self, node: Node<'_>, role: Role) {
        let start = node.span().range().start;
        let is_definition = matches!(
            node.kind(),
            Kind::Procedure
                | Kind::Constant
                | Kind::Definition
                | Kind::Binding
                | Kind::RecursiveBinding
        );
        if is_definition && let Some(name) = node.tokens().find(|it| it.kind() == Kind::Name) {
            self.notes.definitions.insert(name.span(), start);
            self.notes.titles.insert(start, name.text().to_owned());
        }
        for (offset, trailed, note) in &mut self.waiting {
            // What stands before a statement on its line is about that one.
            if *offset >= self.line_start || is_definition && note.sort == Sort::Documentation {
                *trailed = None;
            }
        }
        self.place(Some(start));
        let (outer_head, column) = (self.open_head, start - self.line_start);
        self.open_head = (node.kind() != Kind::Block).then_some(start);
        (self.on_this_line, self.latest, self.open_body_end) = (Some(start), start, None);
        self.node(node);
        if self.latest == start && self.open_head.is_some() || start >= self.line_start {
            self.on_this_line = Some(start);
        }
        self.open_head = outer_head;
        if role == Role::Statement && self.notes.comments == Comments::Statements {
            let text = text::quotation(node, column, self.roles);
            self.add(start, Note { sort: Sort::Quotation, text, starts_paragraph: false });
        }
    }

    fn space(&mut self, space: Node<'_>) {
        if let Some(last) = space.text().rfind('\n') {
            self.line_start = space.span().range().start + last + 1;
            self.line_breaks += space.text().matches('\n').count();
            self.on_this_line = None;
        }
    }

    fn comment(&mut self, comment: Node<'_>) {
        let (sort, text) = text::unmarked(comment);
        let note = Note { sort, text, starts_paragraph: self.line_breaks > 1 };
        self.waiting.push((comment.span().range().start, self.on_this_line, note));
        self.line_breaks = 0;
    }

    /// Settles the waiting comments. One that trails nothing goes to `inside`, or else stays.
    fn place(&mut self, inside: Option<usize>) {
        for (offset, trailed, note) in std::mem::take(&mut self.waiting) {
            if self.is_own_file && self.notes.end_of_code == 0 && note.sort == Sort::Ordinary {
                self.notes.opening.push(note);
            } else {
                self.add(trailed.or(inside).unwrap_or(offset), note);
            }
        }
    }

    /// A quotation stays next to its code, below the comments.
    fn add(&mut self, offset: usize, note: Note) {
        let notes = self.notes.placed.entry(offset).or_default();
        let quotations = notes.iter().rev().take_while(|last| last.sort == Sort::Quotation);
        notes.insert(notes.len() - quotations.count(), note);
    }
}
