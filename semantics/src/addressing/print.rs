//! A table as text that reads back.

use loopc_frontend::addressing::{Address, Instruction, Machine, Table};

/// A longer operand gets a definition of its own, which also keeps nesting shallow.
const LONGEST_OPERAND: usize = 48;
const WIDTH: usize = 100;

/// The machines that `entry` can reach, and then `entry` as `main`. No other may have that name.
pub(crate) fn text(table: &mut Table, entry: &Address) -> String {
    let mut printer = Printer { operands: vec![None; table.entries.len()], table };
    let mut text = String::new();
    for position in printer.operands_of(entry) {
        let (address, stored) = (Address::Stored(position), &printer.table.entries[position]);
        let mut written = printer.definition(position);
        let is_short =
            matches!(*stored.machine, Machine::Applied(..)) && written.len() <= LONGEST_OPERAND;
        let is_built_in = stored.fixpoint.is_some();
        if stored.name.is_some() || !is_short {
            printer.table.name(&address, &format!("m{position}"));
            let name = printer.table.entries[position].name.clone().unwrap_or_default();
            if !is_built_in {
                text += &line(&name, &written);
            }
            written = name;
        }
        printer.operands[position] = Some(written);
    }
    match entry {
        Address::Stored(position) if printer.operands[*position].is_none() => {
            text + &line("main", &printer.definition(*position))
        }
        _ => text + &line("main", &printer.operand(entry)),
    }
}

struct Printer<'a> {
    table: &'a mut Table,
    /// How each machine is written where it is used.
    operands: Vec<Option<String>>,
}

impl Printer<'_> {
    /// The machines that need a text of their own, in the table's order. An unnamed one that is
    /// only ever extended is written as part of the longer tape.
    fn operands_of(&self, entry: &Address) -> Vec<usize> {
        let entries = &self.table.entries;
        let (mut is_reached, mut is_operand) =
            (vec![false; entries.len()], vec![false; entries.len()]);
        let mark = |marks: &mut Vec<bool>, address: &Address| {
            if let Address::Stored(position) = address {
                marks[*position] = true;
            }
        };
        mark(&mut is_reached, entry);
        for (position, stored) in entries.iter().enumerate().rev() {
            if !is_reached[position] && !is_operand[position] {
                continue;
            }
            is_operand[position] |= stored.name.is_some();
            match &*stored.machine {
                Machine::Applied(function, argument) => {
                    mark(&mut is_reached, function);
                    mark(&mut is_operand, argument);
                }
                Machine::Unapplied { registers, .. } => {
                    is_operand[position] = true;
                    registers.iter().flatten().for_each(|each| mark(&mut is_operand, each));
                }
            }
        }
        (0..entries.len()).filter(|&position| is_operand[position]).collect()
    }

    fn operand(&self, address: &Address) -> String {
        match address {
            Address::Numeral(number) => number.to_string(),
            // Only `Y_n` is used before it has a text, by itself.
            Address::Stored(position) => self.operands[*position].clone().unwrap_or_default(),
        }
    }

    fn definition(&self, position: usize) -> String {
        let mut machine = &*self.table.entries[position].machine;
        let mut tape = Vec::new();
        loop {
            match machine {
                Machine::Unapplied { registers, program } => {
                    let content = |each: &Option<Address>| {
                        each.as_ref().map_or("_".into(), |address| self.operand(address))
                    };
                    let registers: Vec<String> = registers.iter().map(content).collect();
                    return format!("<[{}], {}, []>", registers.join(", "), program_text(program));
                }
                Machine::Applied(function, argument) => {
                    tape.push(self.operand(argument));
                    if let Address::Stored(inner) = *function
                        && let entry = &self.table.entries[inner]
                        && matches!((&entry.name, &*entry.machine), (None, Machine::Applied(..)))
                    {
                        machine = &entry.machine;
                        continue;
                    }
                    tape.reverse();
                    return format!("{} @ [{}]", self.operand(function), tape.join(", "));
                }
            }
        }
    }
}

fn program_text(program: &[Instruction]) -> String {
    let loads: Vec<String> = (program.iter())
        .map_while(
            |each| if let Instruction::Load(register) = each { Some(register) } else { None },
        )
        .map(ToString::to_string)
        .collect();
    let merged = if loads.len() > 1 { loads.len() } else { 0 };
    let first = (merged > 0).then(|| format!("Load ({})", loads.join(", ")));
    let others = program[merged..].iter().map(ToString::to_string);
    first.into_iter().chain(others).collect::<Vec<_>>().join("; ")
}

/// A long program is broken after its semicolons.
fn line(name: &str, definition: &str) -> String {
    let mut text = format!("machine {name} =");
    let mut line_start = 0;
    for (index, piece) in definition.split_inclusive(';').map(str::trim_start).enumerate() {
        if index > 0 && text.len() - line_start + piece.len() >= WIDTH {
            line_start = text.len() + 1;
            text.push_str("\n ");
        }
        text.push(' ');
        text.push_str(piece);
    }
    text + "\n"
}
