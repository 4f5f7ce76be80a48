//! The text of a translation.

use dashu_int::IBig;
use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::imperative::natural_order;
use loopc_syntax::{MAX_NESTING, MAX_SOURCE_BYTES};

use crate::Request;
use crate::body::Body;
use crate::code::{Atom, Command, does_nothing};
use crate::interface::Interface;
use crate::jumps::Instruction;
use crate::refusal::Refusal;
use crate::spelling::spell;
use crate::variables::{Role, Variable, Variables};

/// Deeper bodies are not indented further, so that the text stays linear.
const MOST_INDENTED: usize = 40;

struct Writer {
    names: FxHashMap<Variable, String>,
    text: String,
    /// Where the last command ends, if the next one needs a `;` there.
    open_end: Option<usize>,
}

pub(super) fn program(
    mut body: Body,
    interface: &Interface,
    variables: &Variables,
    request: &Request<'_>,
) -> Result<String, Refusal> {
    let (mentioned, prints) = body.survey();
    let mut seen = FxHashSet::default();
    let all = interface.parameters.iter().chain(&interface.results).chain(&mentioned);
    let registers: Vec<Variable> = all.copied().filter(|&register| seen.insert(register)).collect();
    let mut writer =
        Writer { names: spell(&registers, variables), text: String::new(), open_end: None };
    let declared = interface.declared(&writer.names);
    writer.header(interface, request);

    let shown: Vec<&str> = interface.results.iter().map(|result| &*writer.names[result]).collect();
    let shows_all = !prints
        && declared.is_none()
        && shown.len() == registers.len()
        && shown.is_sorted_by_key(|name| natural_order(name));
    let returned =
        (!shows_all && !shown.is_empty()).then(|| format!("return {}", shown.join(", ")));
    let mut mentioned: FxHashSet<Variable> = mentioned.into_iter().collect();
    // Without any `:=`, a GOTO program over `X` and `Y` would be taken for one of Davis's.
    if returned.is_some() && !mentioned.is_empty() {
        mentioned.extend(&interface.results);
    }
    match declared {
        Some(inputs) => {
            writer.inputs(&inputs);
            let inputs: FxHashSet<_> = inputs.into_iter().flatten().collect();
            body.drop_first_zeros(|it| {
                variables.roles[it.0] >= Role::Own(String::new()) && !inputs.contains(&it)
            });
        }
        None => writer.mention(registers.iter().filter(|it| !mentioned.contains(it))),
    }
    match &body {
        Body::Loops(commands) => {
            writer.block(commands, 0)?;
            // A `print` at the very end would be read as `return`.
            if matches!(commands.last(), Some(Command::Print(_))) {
                writer.line("", "skip");
            }
        }
        Body::Jumps(instructions) => writer.instructions(instructions),
    }
    returned.iter().for_each(|line| writer.line("", line));
    if writer.text.len() > MAX_SOURCE_BYTES { Err(Refusal::TooLong) } else { Ok(writer.text) }
}

impl Writer {
    fn header(&mut self, interface: &Interface, request: &Request<'_>) {
        let one_line = |name: &str| name.replace(char::is_control, " ");
        let (source, extension) =
            (one_line(request.source.file_name()), request.dialect.extension());
        let file = request.output_name.map_or_else(|| format!("FILE.{extension}"), one_line);
        let language = match file.ends_with(&format!(".{extension}")) {
            true => String::new(),
            false => format!(" --lang {extension}"),
        };
        let placed = interface.positions.iter().take(12);
        let inputs: String =
            placed.map(|it| format!(" {}", it.map_or("0", |it| &self.names[&it]))).collect();
        let by_name =
            if inputs.is_empty() && !interface.named.is_empty() { " NAME=N …" } else { "" };
        let form = if request.is_normal_form { ", in Kleene's normal form" } else { "" };
        self.text += &format!("// Translated by loopc from {source}{form}.\n");
        self.text +=
            &format!("// Run it with: loopc run --strict{language} {file}{inputs}{by_name}\n");
        if let Some(flag) = interface.out_of_fuel {
            let fuel = request.fuel.map_or("the fuel".into(), |fuel| format!("a fuel of {fuel}"));
            let flag = &self.names[&flag];
            self.text += &format!(
                "// If {flag} is 1, {fuel} was too little, and the other results mean nothing.\n"
            );
        }
        self.text.push('\n');
    }

    fn inputs(&mut self, inputs: &[Option<Variable>]) {
        let taken: FxHashSet<&String> = self.names.values().collect();
        let mut unused =
            (1..).map(|number| format!("unused{number}")).filter(|name| !taken.contains(name));
        let names = inputs
            .iter()
            .filter_map(|input| input.map(|it| self.names[&it].clone()).or_else(|| unused.next()));
        self.line("", &format!("input {}", names.collect::<Vec<_>>().join(", ")));
    }

    /// A variable exists only if it is mentioned.
    fn mention<'a>(&mut self, registers: impl Iterator<Item = &'a Variable>) {
        for (position, register) in registers.enumerate() {
            if position == 0 {
                self.text += "// kept as an input\n";
            }
            self.line("", &format!("{0} := {0}", self.names[register]));
        }
    }

    fn line(&mut self, margin: &str, command: &str) {
        if let Some(end) = self.open_end {
            self.text.insert(end, ';');
        }
        self.text += &format!("{margin}{command}\n");
        self.open_end = Some(self.text.len() - 1);
    }

    fn atom(&self, atom: &Atom) -> String {
        match atom {
            Atom::Variable(variable) => self.names[variable].clone(),
            Atom::Number(number) => number.to_string(),
        }
    }

    /// The text of an assignment or a `print`.
    fn plain(&self, command: &Command) -> Option<String> {
        match command {
            Command::Assign(target, value, offset) => {
                let start = format!("{} := {}", self.names[target], self.atom(value));
                Some(match offset.cmp(&IBig::ZERO) {
                    std::cmp::Ordering::Less => format!("{start} - {}", -offset),
                    std::cmp::Ordering::Equal => start,
                    std::cmp::Ordering::Greater => format!("{start} + {offset}"),
                })
            }
            Command::Print(values) if values.is_empty() => Some("print()".into()),
            Command::Print(values) => Some(format!(
                "print {}",
                Vec::from_iter(values.iter().map(|it| self.atom(it))).join(", ")
            )),
            _ => None,
        }
    }

    fn block(&mut self, commands: &[Command], depth: usize) -> Result<(), Refusal> {
        if depth >= MAX_NESTING - 2 {
            return Err(Refusal::TooDeep);
        }
        let margin = "  ".repeat(depth.min(MOST_INDENTED));
        for command in commands {
            let (head, body) = match command {
                Command::Loop { count, body, .. } => {
                    (format!("LOOP {} DO", self.atom(count)), body)
                }
                Command::While { test, body, .. } => {
                    (format!("WHILE {} != 0 DO", self.names[&test.variable]), body)
                }
                _ => {
                    self.simple(&margin, command);
                    continue;
                }
            };
            let lines: Option<Vec<String>> = body.iter().map(|inner| self.plain(inner)).collect();
            match lines {
                Some(lines)
                    if (1..=2).contains(&lines.len())
                        && !command.is_while()
                        && lines.concat().len() < 32 + 32 * (2 - lines.len()) =>
                {
                    self.line(&margin, &format!("{head} {} END", lines.join("; ")));
                }
                _ => {
                    self.line(&margin, &head);
                    self.open_end = None;
                    self.block(body, depth + 1)?;
                    self.open_end = None;
                    self.line(&margin, "END");
                }
            }
        }
        if does_nothing(commands) {
            self.line(&margin, "skip");
        }
        Ok(())
    }

    fn simple(&mut self, margin: &str, command: &Command) {
        match command {
            Command::Comment(text) => self.text += &format!("{margin}// {text}\n"),
            _ => self.line(margin, &self.plain(command).expect("control has been lowered")),
        }
    }

    fn instructions(&mut self, instructions: &[(Option<usize>, Instruction)]) {
        let last = instructions.iter().rev().find_map(|(label, _)| *label);
        let width = last.map_or(0, |last| format!("M{last}: ").len());
        for (label, instruction) in instructions {
            let margin =
                format!("{:width$}", label.map(|label| format!("M{label}:")).unwrap_or_default());
            match instruction {
                Instruction::Plain(command) => self.simple(&margin, command),
                Instruction::Jump(None, label) => self.line(&margin, &format!("GOTO M{label}")),
                Instruction::Jump(Some((variable, numeral)), label) => {
                    self.line(
                        &margin,
                        &format!("IF {} = {numeral} THEN GOTO M{label}", self.names[variable]),
                    );
                }
                Instruction::Halt => self.line(&margin, "HALT"),
            }
        }
    }
}
