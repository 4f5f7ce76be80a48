//! From labels and jumps to loops and conditionals.
//!
//! [`build`] makes a [`graph`] of a frame, and [`simplify`] removes the tests that it does not
//! need. Then, from the outside in, [`loops`] puts each cycle into a node of its own, and
//! [`layout`] orders what is left, which only goes forwards. [`write`] turns that into commands.

mod build;
mod cycles;
mod facts;
mod graph;
mod layout;
mod loops;
mod phrases;
mod reshape;
mod simplify;
mod write;

use loopc_syntax::{Diagnostic, Span};

use super::surface::{Frame, FreshNames, Name};

/// Commands may be copied up to this many times the frame's size, and [`FREE_COPYING`] more.
const COPYING_FACTOR: usize = 3;
const FREE_COPYING: usize = 1_000;

/// What the stages share.
struct Context<'a> {
    frame: &'a mut Frame,
    names: &'a mut FreshNames,
    fuel: Option<u64>,
    is_signed: bool,
    /// The size of what may still be copied.
    budget: usize,
}

impl Context<'_> {
    fn variable(&mut self, wanted: &str, span: Span) -> Name {
        self.frame.variable(wanted, span, self.names)
    }
}

/// Leaves no label and no jump in the frame. Only a cycle of jumps becomes a `while`.
pub(super) fn recover(
    frame: &mut Frame,
    names: &mut FreshNames,
    fuel: Option<u64>,
    is_signed: bool,
) -> Result<(), Diagnostic> {
    if !frame.commands.iter().any(build::has_jumps) {
        return Ok(());
    }
    let commands = std::mem::take(&mut frame.commands);
    let mut context = Context { frame, names, fuel, is_signed, budget: 0 };
    let graph = build::graph(commands, &mut context);
    context.budget = COPYING_FACTOR * graph.size() + FREE_COPYING;
    let layout = layout::lay_out(graph, &mut context)?;
    context.frame.commands = write::commands(layout, &mut context);
    Ok(())
}
