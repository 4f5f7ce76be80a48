//! Kleene's normal form: exactly one `WHILE`, with only `LOOP` inside it and around it.

use dashu_int::IBig;

use crate::code::{Command, contains, does_nothing, rewrite};
use crate::places::Places;
use crate::variables::Variables;

pub(super) fn normalise(commands: &mut Vec<Command>, variables: &mut Variables) {
    let has_while = |command: &Command| command.contains(&Command::is_while);
    if !is_normal(commands) {
        rewrite(commands, &mut |command, kept| kept.push(as_bounded(command)));
    }
    if is_normal(commands) {
        return;
    }
    let start = commands.iter().position(has_while).unwrap_or(0);
    let end = commands.iter().rposition(has_while).map_or(commands.len(), |last| last + 1);
    let mut places =
        Places::new(variables, |it| matches!(it, Command::While { .. } | Command::Jump { .. }));
    let (flag, stop) = (places.flag(), places.stop());
    places.add(flag, commands.drain(start..end).collect(), &stop);
    commands.splice(start..start, places.finish().into_while());
}

fn is_normal(commands: &[Command]) -> bool {
    let mut holders = commands.iter().filter(|command| command.contains(&Command::is_while));
    holders.next().is_some_and(|only| {
        only.is_while() && !only.blocks().any(|block| contains(block, &Command::is_while))
    }) && holders.next().is_none()
}

/// A `WHILE` that only counts its variable down is a `LOOP`, and so keeps its closed form.
fn as_bounded(command: Command) -> Command {
    let Command::While { before, test, body } = command else { return command };
    let counter = test.variable;
    let mut changes = body.iter().filter(|it| it.contains(&|inner| inner.assigns(counter)));
    let counts_down = matches!(changes.next(), Some(Command::Assign(_, value, offset))
        if value.variable() == Some(counter) && *offset == IBig::NEG_ONE);
    if counts_down
        && changes.next().is_none()
        && does_nothing(&before)
        && !contains(&body, &Command::is_while)
    {
        return Command::Loop { count: counter.into(), body, is_written: false };
    }
    Command::While { before, test, body }
}
