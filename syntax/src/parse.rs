//! Chooses the grammar.

use crate::language::Grammar;
use crate::parser::Parser;
use crate::source::Source;
use crate::tree::Tree;
use crate::{addressing, algol, imperative, lambda};

/// The source must be within [`MAX_SOURCE_BYTES`](crate::MAX_SOURCE_BYTES). Parsing recurses over
/// nesting, so the caller provides stack for [`MAX_NESTING`](crate::MAX_NESTING) levels.
pub fn parse(source: &Source, grammar: Grammar) -> Tree {
    let (dialect, file): (_, fn(&mut Parser<'_>)) = match grammar {
        Grammar::LoopOmega => (&imperative::loop_omega::DIALECT, imperative::loop_omega::file),
        Grammar::Goto => (&imperative::loop_while::DIALECT, imperative::loop_while::goto_file),
        Grammar::LoopWhile => (&imperative::loop_while::DIALECT, imperative::loop_while::file),
        Grammar::Algol => (&algol::DIALECT, algol::file),
        Grammar::Pcf => (&lambda::pcf::DIALECT, lambda::pcf::file),
        Grammar::SystemT => (&lambda::t_text::DIALECT, lambda::t_text::file),
        Grammar::Addressing => (&addressing::DIALECT, addressing::file),
    };
    let mut parser = Parser::new(source.text(), dialect);
    file(&mut parser);
    parser.finish(source)
}
