//! The notes of a functional program. Its statements are its definitions and its final term.

use loopc_syntax::{Grammar, Kind, Node};

use super::check::Typing;
use super::file::File;
use crate::language::Comments;
use crate::notes::{Notes, Role};

impl<F: Typing> File<F> {
    pub(crate) fn notes(&self, grammar: Grammar, comments: Comments) -> Notes {
        let mut notes = Notes::of(&self.source, grammar, role, comments);
        if let Some(position) = self.entry_definition() {
            notes.reserve_definition(self.definitions[position].pattern.span);
        }
        if self.entry_preamble.is_some() {
            notes.reserve_final_term();
        }
        notes
    }
}

fn role(parent: Node<'_>, node: Node<'_>) -> Role {
    match (parent.kind(), node.kind()) {
        (_, Kind::Keyword | Kind::Symbol) => Role::Other,
        (Kind::File, _) => Role::Statement,
        (_, Kind::Binding | Kind::RecursiveBinding) => Role::Phrase,
        _ => Role::Other,
    }
}
