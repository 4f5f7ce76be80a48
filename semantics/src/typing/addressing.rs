//! Figure 4 of Intrigila, Manzonetto and Münnich. Each machine is derived once, at its most general
//! type, and a use of it is a leaf.

use std::collections::BTreeMap;
use std::fmt::{Display, from_fn};

use loopc_frontend::addressing::{Address, Instruction, Machine, Program, Table, Typer, Typing};
use loopc_memory::FxHashSet;

use super::judgement::{DEFINED, DEFINITION, Derived, Judge, brief, separated};
use crate::derivation::numeral_text;

const MOST_REGISTERS: usize = 6;
/// Of the registers, the program and the tape, each.
const LONGEST_PART: usize = 44;

pub(super) fn derive(Program { table, machines, .. }: &Program, judge: Judge<'_>) -> Derived {
    let mut deriver = Deriver { table, typer: Typer::new(table)?, judge };
    let mut operands = FxHashSet::default();
    for entry in &table.entries {
        match &*entry.machine {
            Machine::Unapplied { registers, .. } => operands.extend(registers.iter().flatten()),
            Machine::Applied(_, argument) => operands.extend([argument]),
        }
    }
    let (mut derived, mut next) = (FxHashSet::default(), 0);
    for (name, address) in machines {
        let position = if let Address::Stored(position) = *address { position } else { 0 };
        // Those that are written inside it come first.
        for inner in next..position {
            let address = Address::Stored(inner);
            if table.entries[inner].name.is_none() && operands.contains(&address) {
                deriver.definition(label(table, &address), &address, true)?;
            }
        }
        next = next.max(position);
        deriver.definition(name, address, derived.insert(address))?;
    }
    Ok(())
}

struct Deriver<'a, 't> {
    table: &'a Table,
    typer: Typer<'a>,
    judge: Judge<'t>,
}

impl Deriver<'_, '_> {
    fn definition(&mut self, name: impl Display, address: &Address, is_first: bool) -> Derived {
        (self.judge.depth, self.judge.span) = (0, None);
        if let Address::Stored(position) = *address {
            let entry = &self.table.entries[position];
            self.judge.span = entry.span;
            if is_first && entry.fixpoint.is_none() {
                let typing = self.typer.unfolded(position)?;
                self.judge.conclude(DEFINITION, "", name, &typing.whole)?;
                return self.machine(&typing);
            }
        }
        let its_type = self.typer.general_type(address)?;
        self.judge.conclude(DEFINITION, "", name, &its_type)?;
        self.leaf(address, &its_type, 1)
    }

    fn machine(&mut self, Typing { whole, registers, program, tape }: &Typing) -> Derived {
        let (table, mut context, mut later) = (self.table, BTreeMap::new(), Vec::new());
        let state = |done: usize, loaded: usize| {
            let instructions = separated(program[done..].iter().map(|line| line.instruction), "; ");
            let inputs = separated(tape[loaded..].iter().map(|input| label(table, &input.0)), ", ");
            format!("{}, [{}]", brief(instructions, LONGEST_PART), brief(inputs, LONGEST_PART))
        };
        for count in (0..=registers.len()).rev() {
            let contents = (registers[..count].iter())
                .map(|content| content.as_ref().map_or("_".into(), |full| label(table, &full.0)));
            let (contents, rest) = (brief(separated(contents, ", "), LONGEST_PART), state(0, 0));
            let judgement = format!("{} ⊢ <[{contents}], {rest}> : {whole}", assumptions(&context));
            match registers[..count].last() {
                None => self.judge.report("R_()", judgement)?,
                Some(None) => self.judge.report("R_∅", judgement)?,
                Some(Some(content)) => {
                    self.judge.report("R_T", judgement)?;
                    context.insert(count - 1, &content.1);
                    later.push((content, self.judge.depth));
                }
            }
        }
        let mut loaded = 0;
        for (done, line) in program.iter().enumerate() {
            let (assumed, rest) = (assumptions(&context).to_string(), state(done, loaded));
            let rule = match line.instruction {
                Instruction::Load(_) if loaded < tape.len() => {
                    later.push((&tape[loaded], self.judge.depth + 1));
                    loaded += 1;
                    "load_T".into()
                }
                Instruction::Load(_) => "load_∅".into(),
                other => other.name().to_lowercase(),
            };
            self.judge.report(&rule, format!("{assumed} ⊩ ({rest}) : {}", line.rest))?;
            context.extend(line.instruction.written().map(|register| (register, &line.written)));
        }
        later.extend(tape[loaded..].iter().rev().map(|input| (input, self.judge.depth)));
        (later.into_iter().rev())
            .try_for_each(|((address, its_type), depth)| self.leaf(address, its_type, depth))
    }

    fn leaf(&mut self, address: &Address, its_type: &str, depth: usize) -> Derived {
        let rule = match *address {
            Address::Numeral(_) => "nat".into(),
            Address::Stored(position) => {
                self.table.entries[position].fixpoint.map_or(DEFINED.into(), |n| format!("fix_{n}"))
            }
        };
        self.judge.depth = depth;
        self.judge.conclude(&rule, "", label(self.table, address), its_type)
    }
}

/// The figure's Δ, or its first few registers.
fn assumptions(context: &BTreeMap<usize, &String>) -> impl Display {
    let shown = context.iter().take(MOST_REGISTERS + 1).enumerate();
    let shown = shown.map(|(position, (register, its_type))| {
        from_fn(move |to| match position {
            MOST_REGISTERS => to.write_str("…"),
            _ => write!(to, "R{register}: {its_type}"),
        })
    });
    separated(shown, ", ")
}

/// As in a trace, a machine without a name goes by its place in the table.
fn label(table: &Table, address: &Address) -> String {
    match *address {
        Address::Numeral(ref number) => numeral_text(number),
        Address::Stored(position) => match &table.entries[position].name {
            Some(name) => brief(name, LONGEST_PART),
            None => format!("#{position}"),
        },
    }
}
