//! The state of a run in words, of bounded length, with machines under their names.

use loopc_frontend::addressing::{Address, Machine, Table};
use loopc_syntax::shortened;

use super::state::{Frame, Live, State};
use crate::derivation::numeral_text;
use crate::execution::Step;

const MOST_REGISTERS: usize = 16;
const MOST_INPUTS: usize = 8;
/// Of one address.
const MOST_PARTS: usize = 10;

/// The step that has just taken the machine `before` to this state.
pub(super) fn step(state: &State<'_>, before: Frame<'_>) -> Step {
    let registers =
        state.registers().iter().take(MOST_REGISTERS).enumerate().map(|(index, each)| {
            let content =
                each.as_ref().map_or("_".into(), |address| address_text(state.table, address));
            (format!("R{index}"), content)
        });
    let inputs = state.tape().iter().rev().take(MOST_INPUTS);
    let mut tape: Vec<String> = inputs.map(|input| address_text(state.table, input)).collect();
    tape.extend((state.tape().len() > MOST_INPUTS).then(|| "…".into()));
    let next = state.frame.program.first().map_or("ε".into(), ToString::to_string);
    let mut store = vec![("machine".to_owned(), owner(state.table, state.frame))];
    store.extend(registers);
    store.extend([("next".into(), next), ("tape".into(), format!("[{}]", tape.join(", ")))]);
    if let Some(outer) = state.waiting.last() {
        let (register, name) = (outer.program[0].read()[0], owner(state.table, *outer));
        let place = format!("R{register} of {name}, depth {}", state.waiting.len());
        store.push(("inside".into(), place));
    }
    Step { store, ..instruction_step(state.table, before) }
}

/// The step to `err`, when a register's machine has halted and is no numeral.
pub(super) fn error_step(state: &State<'_>) -> Step {
    Step { rule: "err".into(), ..instruction_step(state.table, waiting(state)) }
}

pub(super) fn error_message(state: &State<'_>) -> String {
    let outer = waiting(state);
    let ending = match state.frame.program {
        [] => "halted without being a numeral",
        _ => "waits for an input",
    };
    format!(
        "err: `{}` in {} needs a numeral, but the machine in that register {ending}\n\
         hint: `loopc check` finds the place, since a typable machine never raises err on inputs of its type",
        outer.program[0],
        owner(state.table, outer)
    )
}

fn waiting<'a>(state: &State<'a>) -> Frame<'a> {
    *state.waiting.last().expect("only a register's machine raises an error")
}

fn instruction_step(table: &Table, frame: Frame<'_>) -> Step {
    let span = frame.position.and_then(|position| {
        let entry = &table.entries[position];
        let Machine::Unapplied { registers, program } = &*entry.machine else { return None };
        entry.place(registers.len() + program.len() - frame.program.len()).or(entry.span)
    });
    let instruction = frame.program[0];
    Step {
        rule: instruction.name().into(),
        span,
        focus: instruction.to_string(),
        ..Step::default()
    }
}

/// The machine whose program this frame runs.
fn owner(table: &Table, frame: Frame<'_>) -> String {
    frame.position.map_or("numeral".into(), |position| address_text(table, &Live::Stored(position)))
}

fn address_text(table: &Table, address: &Live) -> String {
    Writer { table, parts_left: MOST_PARTS }.address(address)
}

struct Writer<'a> {
    table: &'a Table,
    parts_left: usize,
}

impl Writer<'_> {
    fn address(&mut self, address: &Live) -> String {
        let (mut head, mut tape) = (address.clone(), Vec::new());
        let head = loop {
            if self.parts_left == 0 {
                break "…".to_owned();
            }
            let [function, argument] = match (self.stored(&head, &mut (2 * MOST_PARTS)), &head) {
                (Some(Address::Numeral(number)), _) => break numeral_text(&number),
                (Some(Address::Stored(position)), _) => {
                    let entry = &self.table.entries[position];
                    match (&entry.name, &*entry.machine) {
                        (Some(name), _) => break shortened(name, 40).into_owned(),
                        (_, Machine::Unapplied { .. }) => break format!("#{position}"),
                        (_, Machine::Applied(function, last)) => [function.into(), last.into()],
                    }
                }
                (None, Live::Applied(application)) => application.parts.clone(),
                (None, _) => break "…".to_owned(),
            };
            self.parts_left -= 1;
            tape.push(argument);
            head = function;
        };
        if tape.is_empty() {
            return head;
        }
        let tape: Vec<String> = tape.iter().rev().map(|input| self.address(input)).collect();
        format!("{head} @ [{}]", tape.join(", "))
    }

    /// The table's address for a machine that the run has built again, if a short search finds it.
    fn stored(&self, address: &Live, effort: &mut usize) -> Option<Address> {
        *effort = effort.checked_sub(1)?;
        match address {
            Live::Numeral(number) => Some(Address::Numeral(number.clone())),
            Live::Stored(position) => Some(Address::Stored(*position)),
            Live::Applied(application) => {
                let [function, argument] = &application.parts;
                let machine = Machine::Applied(
                    self.stored(function, effort)?,
                    self.stored(argument, effort)?,
                );
                self.table.find(&machine).map(Address::Stored)
            }
        }
    }
}
