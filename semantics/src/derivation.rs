//! Reports a big-step derivation root first.
//!
//! A node's value, and for some nodes the rule, are known only after its premises. So nodes wait
//! in a window, and one that is still unfinished when it has to leave goes without them. That
//! keeps an endless derivation streaming, in bounded memory.

use std::collections::VecDeque;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use loopc_frontend::Error;

use crate::environment::{Environment, Holder};
use crate::execution::{Execution, Step};

const WINDOW: usize = 4096;

pub(crate) struct Derivation<'a, 'e> {
    pub execution: &'a mut Execution<'e>,
    waiting: VecDeque<Step>,
    /// How many nodes have left the window.
    reported: u64,
    /// The waiting nodes that have no value yet, each with the height of the interpreter's stack.
    unfinished: VecDeque<(u64, usize)>,
}

impl<'a, 'e> Derivation<'a, 'e> {
    /// Runs an interpreter, and reports the nodes that are left however it ends.
    pub fn record<T>(
        execution: &'a mut Execution<'e>,
        interpret: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (waiting, unfinished) = Default::default();
        let mut derivation = Derivation { execution, waiting, reported: 0, unfinished };
        let result = interpret(&mut derivation);
        while !derivation.waiting.is_empty() {
            derivation.report_oldest()?;
        }
        result
    }

    /// Counts a node that starts with `height` frames on the stack.
    #[inline]
    pub fn open(&mut self, height: usize, describe: impl FnOnce() -> Step) -> Result<(), Error> {
        self.execution.meter.spend(1)?;
        if !self.execution.is_traced() {
            return Ok(());
        }
        self.unfinished.push_back((self.reported + self.waiting.len() as u64, height));
        self.waiting.push_back(describe());
        if self.waiting.len() > WINDOW { self.report_oldest() } else { Ok(()) }
    }

    /// A value has come back to a stack of this height, which finishes the nodes that started there.
    #[inline]
    pub fn close(&mut self, height: usize, value: impl Fn() -> String) {
        while let Some((node, _)) = self.unfinished.pop_back_if(|(_, start)| *start >= height) {
            let focus = &mut self.waiting[(node - self.reported) as usize].focus;
            *focus = format!("{focus} ⇓ {}", value());
        }
    }

    /// Settles the rule of the innermost unfinished node.
    pub fn rename(&mut self, rule: &str) {
        if let Some((node, _)) = self.unfinished.back() {
            self.waiting[(node - self.reported) as usize].rule = rule.into();
        }
    }

    fn report_oldest(&mut self) -> Result<(), Error> {
        self.unfinished.pop_front_if(|(node, _)| *node == self.reported);
        self.reported += 1;
        let (Some(step), Some(tracer)) = (self.waiting.pop_front(), &mut self.execution.tracer)
        else {
            return Ok(());
        };
        tracer.record(step).inspect_err(|_| self.waiting.clear())
    }
}

/// A number in a trace, in bounded time and space.
pub(crate) fn numeral_text(number: &IBig) -> String {
    match number.bit_len() {
        ..=256 => number.to_string(),
        bits => format!("<{bits} bits>"),
    }
}

/// The names and values of the few innermost variables that are not hidden, outermost first.
pub(crate) fn innermost<T: Holder>(
    environment: &Environment<T>,
    describe: impl Fn(&T) -> (String, String),
) -> Vec<(String, String)> {
    const MOST_VARIABLES: usize = 6;
    let mut store: Vec<(String, String)> = Vec::new();
    for level in (0..environment.length()).rev().take(MOST_VARIABLES) {
        let (name, value) = describe(environment.at(level));
        if store.iter().all(|(inner, _)| *inner != name) {
            store.insert(0, (name, value));
        }
    }
    store
}
