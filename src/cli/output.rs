//! The standard output of `loopc run`: the lines as they are printed, and then the results.
//! Compiled programs write the same text.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use loopc_frontend::{Error, ErrorKind};

use super::{allocator, terminal};
use crate::Results;
use crate::printed::Receiver;

const OPENING: &str = r#"{"printed":["#;
/// What ends the object if the run has no results: before the first number, and after it.
const ENDINGS: [&str; 2] = ["{\"printed\":[]}\n", "]}\n"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Text,
    Json,
    /// The object starts with the array `"printed"`, which grows while the program runs.
    JsonWithPrinted,
}

pub(super) struct Output {
    form: Form,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Whether a number has been written to the array.
    has_begun: bool,
    /// Why a line could not be written.
    failure: Option<Error>,
}

impl Output {
    pub fn new(form: Form) -> Arc<Output> {
        if form == Form::JsonWithPrinted {
            allocator::end_output_with(ENDINGS[0]);
        }
        Arc::new(Output { form, state: Mutex::default() })
    }

    /// Writes each line at once, and keeps none.
    pub fn receiver(self: &Arc<Self>) -> Receiver {
        let output = self.clone();
        Arc::new(move |line| output.line(line))
    }

    fn line(&self, line: &str) -> ControlFlow<()> {
        let state = &mut *self.state();
        let text = match self.form {
            Form::Text => format!("{line}\n"),
            _ if line.is_empty() => return ControlFlow::Continue(()),
            _ => {
                let before = if state.has_begun { "," } else { OPENING };
                let text = format!(r#"{before}"{}""#, line.replace(' ', r#"",""#));
                state.has_begun = true;
                allocator::end_output_with(ENDINGS[1]);
                text
            }
        };
        state.failure = terminal::print(&text).err();
        if state.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// A run that meets a limit has no results, but what it has printed stays valid JSON.
    pub fn finish(&self, outcome: Result<&Results, &Error>) -> Result<(), Error> {
        let State { has_begun, failure } = std::mem::take(&mut *self.state());
        failure.map_or(Ok(()), Err)?;
        let text = match (outcome, self.form) {
            (Ok(results), Form::Text) => results.to_string(),
            (Ok(results), Form::Json) => {
                let members: Vec<String> = results.iter().map(member).collect();
                format!("{{{}}}\n", members.join(","))
            }
            (Ok(results), Form::JsonWithPrinted) => {
                let members = results.iter().map(|(name, value)| {
                    let name = if name == "printed" { "printed result" } else { name };
                    format!(",{}", member((name, value)))
                });
                format!(
                    "{}]{}}}\n",
                    if has_begun { "" } else { OPENING },
                    String::from_iter(members)
                )
            }
            (Err(error), Form::JsonWithPrinted)
                if has_begun || error.kind() == ErrorKind::Limit =>
            {
                ENDINGS[usize::from(has_begun)].into()
            }
            (Err(_), _) => return Ok(()),
        };
        allocator::end_output_with("");
        terminal::print(&text)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn member((name, value): (&str, String)) -> String {
    format!("{}:{}", serde_json::Value::from(name), serde_json::Value::from(value))
}
