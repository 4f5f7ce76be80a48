//! The types of a machine and of its parts, in words.

use std::rc::Rc;

use super::check::{Inference, Scheme, infer};
use super::table::Table;
use super::tree::{Address, Instruction, Machine};
use crate::error::Error;
use crate::inference::Unifier;

/// Of each type in a [`Typing`].
const MOST_PARTS: usize = 40;

pub struct Typer<'a> {
    table: &'a Table,
    schemes: Vec<Rc<Scheme>>,
}

/// A machine as the paper sees it, with one tape. An unknown has one letter in all these types.
pub struct Typing {
    pub whole: String,
    pub registers: Vec<Option<(Address, String)>>,
    pub program: Vec<Line>,
    pub tape: Vec<(Address, String)>,
}

pub struct Line {
    pub instruction: Instruction,
    /// The type of what it writes or calls.
    pub written: String,
    /// That of the program from here on, with what is left of the tape.
    pub rest: String,
}

impl<'a> Typer<'a> {
    pub fn new(table: &'a Table) -> Result<Self, Error> {
        Ok(Typer { table, schemes: infer(table)? })
    }

    pub fn general_type(&self, address: &Address) -> Result<String, Error> {
        let mut inference = self.inference();
        let found = inference.address(address, Default::default())?;
        Ok(inference.unifier.show_at_length(found))
    }

    pub fn unfolded(&self, position: usize) -> Result<Typing, Error> {
        let (mut inference, mut entry) = (self.inference(), &self.table.entries[position]);
        let (span, mut tape) = (entry.span.unwrap_or_default(), Vec::new());
        let (registers, program) = loop {
            match &*entry.machine {
                Machine::Unapplied { registers, program } => break (registers, program),
                Machine::Applied(Address::Stored(head), input) => {
                    tape.push((input, inference.address(input, span)?));
                    entry = &self.table.entries[*head];
                }
                Machine::Applied(..) => unreachable!("a numeral with an input has no type"),
            }
        };
        tape.reverse();
        let parts = inference.unapplied(entry, registers, program)?;
        let mut rest = parts.whole;
        for &(_, input) in &tape {
            rest = inference.application((rest, span), (input, span))?;
        }
        let (unifier, mut writer) = (&inference.unifier, inference.unifier.writer());
        let mut show = |its_type| writer.show_parts(its_type, MOST_PARTS);
        let whole = show(rest);
        let registers = (registers.iter().zip(parts.registers))
            .map(|(content, its_type)| content.clone().zip(its_type.map(&mut show)))
            .collect();
        let mut lines = Vec::new();
        for (&instruction, written) in program.iter().zip(parts.instructions) {
            lines.push(Line { instruction, written: show(written), rest: show(rest) });
            // The `Load`s come first, and each one beyond the tape takes an argument.
            if let (Instruction::Load(_), Some((_, &[_, result]))) =
                (instruction, unifier.head(rest))
                && lines.len() > tape.len()
            {
                rest = result;
            }
        }
        let tape = tape.into_iter().map(|(input, its_type)| (input.clone(), show(its_type)));
        Ok(Typing { whole, registers, program: lines, tape: tape.collect() })
    }

    fn inference(&self) -> Inference<'_> {
        Inference { schemes: &self.schemes, unifier: Unifier::new(), copied_parts: 0 }
    }
}
