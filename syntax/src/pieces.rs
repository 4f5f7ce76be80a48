//! The trees of a program that has several files, or macros.

use crate::language::Grammar;
use crate::macros::Expanded;
use crate::parse::parse;
use crate::source::{Source, Span};
use crate::tree::Tree;

/// Parses one file of `source`, which notes that for [`parse_all`].
pub fn parse_part(source: &mut Source, file: &Expanded, grammar: Grammar) -> Tree {
    if !file.errors.is_empty() {
        // Half an expansion would only add errors.
        let empty = parse(&Source::of_text(""), grammar).moved(source, file.text.range().start);
        return Tree { errors: file.errors.clone(), has_lost_name: true, ..empty };
    }
    source.note_parsed(file.text, grammar);
    let mut tree = tree_of(source, file.text, grammar);
    let doubts = file.doubts(&tree);
    tree.warnings.extend(doubts);
    tree
}

/// The tree of each file again, the program's own first. `grammar` is for a lone text.
pub fn parse_all(source: &Source, grammar: Grammar) -> impl Iterator<Item = Tree> {
    let lone = source.parsed().is_empty().then(|| parse(source, grammar));
    let parts = source.parsed().iter().map(|&(text, grammar)| tree_of(source, text, grammar));
    lone.into_iter().chain(parts)
}

fn tree_of(source: &Source, text: Span, grammar: Grammar) -> Tree {
    parse(source.part(text), grammar).moved(source, text.range().start)
}
