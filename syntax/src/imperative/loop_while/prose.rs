//! Text in braces that can be read as commands, but is as likely an assertion or a comment.

use loopc_memory::FxHashSet;

use super::spellings::{is_keyword, is_one_of};
use crate::kind::Kind;
use crate::node::Node;
use crate::tree::Tree;

/// Whether it calls one of the file's functions, jumps, returns or prints.
pub(super) fn has_effect(tree: &Tree, defined: &FxHashSet<&str>) -> bool {
    tree.root().descendants().any(|(_, node)| match node.kind() {
        Kind::Call => node.parts().next().is_some_and(|name| defined.contains(name.text())),
        Kind::Jump => node.parts().next().is_some(),
        Kind::Return | Kind::Print => {
            node.tokens().next().is_some_and(|word| is_keyword(word.text()))
        }
        _ => false,
    })
}

/// Assertions have calls and powers too, and prose has colons, words alone, and `if (c) x = 1`.
pub(super) fn may_be_prose(tree: &Tree) -> bool {
    let is_opener = |child: Node<'_>| match child.kind() {
        Kind::Space => child.text().contains('\n'),
        Kind::Block => {
            child.tokens().next().is_some_and(|it| is_one_of(it.text(), &["(", "begin"]))
        }
        _ => is_one_of(child.text(), &["then", "do"]),
    };
    tree.root().descendants().any(|(depth, node)| match node.kind() {
        Kind::Operator => matches!(node.text(), "^" | "**"),
        Kind::Return | Kind::Print => true,
        Kind::If | Kind::While => !node.children().any(is_opener),
        Kind::Variables => depth > 1,
        Kind::Call | Kind::Definition | Kind::Inclusion | Kind::Let | Kind::Local | Kind::Match => {
            true
        }
        Kind::Jump | Kind::Label | Kind::Outputs | Kind::Read | Kind::TruthValue => true,
        _ => false,
    })
}
