//! What both semantics have still to evaluate. It is a list, so that calls cost no stack.

use dashu_int::IBig;
use loopc_frontend::imperative::tree::{Command, Variable};
use loopc_memory::make_room;
use loopc_syntax::{Source, Span, shortened};
use loopc_systemt::{Limit, MAX_CALL_DEPTH};

use crate::execution::{FRAMES_AHEAD, Step};
use crate::imperative::store::Store;

pub(super) enum Goal<'a> {
    Commands(&'a [Command]),
    /// A `while` that has made so many tests.
    Again(&'a Command, u64),
    /// The end of this call.
    Return(&'a Command),
}

/// Each goal has its distance from the root. The last one added is the next.
pub(super) struct Agenda<'a>(Vec<(Entry<'a>, u64)>);

enum Entry<'a> {
    Once(Goal<'a>),
    Rounds(Box<Rounds<'a>>),
}

struct Rounds<'a> {
    index: Variable,
    body: &'a [Command],
    done: IBig,
    bound: IBig,
}

impl<'a> Agenda<'a> {
    pub fn new(commands: &'a [Command]) -> Self {
        Agenda(vec![(Entry::Once(Goal::Commands(commands)), 0)])
    }

    pub fn add(&mut self, goal: Goal<'a>, depth: u64) {
        self.0.push((Entry::Once(goal), depth));
    }

    /// Adds the body once for each value of the index from 1 to the bound.
    pub fn add_rounds(&mut self, index: Variable, bound: IBig, body: &'a [Command], depth: u64) {
        self.0.push((
            Entry::Rounds(Box::new(Rounds { index, body, done: IBig::ZERO, bound })),
            depth,
        ));
    }

    pub fn next(&mut self, store: &mut Store<'a>) -> Result<Option<(Goal<'a>, u64)>, Limit> {
        if self.0.len() > MAX_CALL_DEPTH {
            return Err(Limit::Depth);
        }
        make_room(&mut self.0, FRAMES_AHEAD)?;
        while let Some((entry, depth)) = self.0.pop() {
            match entry {
                Entry::Once(goal) => return Ok(Some((goal, depth))),
                Entry::Rounds(mut rounds) if rounds.done < rounds.bound => {
                    rounds.done += 1;
                    store.set(rounds.index, rounds.done.clone());
                    let body = Goal::Commands(rounds.body);
                    self.0.push((Entry::Rounds(rounds), depth));
                    return Ok(Some((body, depth)));
                }
                Entry::Rounds(_) => {}
            }
        }
        Ok(None)
    }
}

/// A node of a derivation about these commands, with the store as it is now.
pub(super) fn node(
    rule: &str,
    depth: u64,
    commands: &[Command],
    store: &Store<'_>,
    source: &Source,
) -> Step {
    let span: Option<Span> =
        commands.first().zip(commands.last()).map(|(first, last)| first.span.to(last.span));
    let store = store.shown(usize::MAX, None);
    let store = store.map(|(name, value)| (name, shortened(&value.to_string(), 40).into_owned()));
    let focus = span.map_or("skip".into(), |span| source.summary(span));
    let depth = usize::try_from(depth).unwrap_or(usize::MAX);
    Step { rule: rule.into(), depth, span, focus, store: store.collect(), term: None }
}
