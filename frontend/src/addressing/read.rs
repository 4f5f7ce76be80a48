//! The text of machines.

use loopc_syntax::{Cursor, Diagnostic, Dialect, Source, Span, Token, closest, counted, shortened};
use rustc_hash::FxHashMap;

use super::table::{KEYWORDS, Table, fixpoint_digits};
use super::tree::{Address, Instruction, Register};
use super::validity;

const DIALECT: Dialect = Dialect {
    symbols: &["<-", "←", "<", ">", "⟨", "⟩", "[", "]", "(", ")", ",", ";", "=", "@", "#", "∅"],
    more_name_characters: "",
    starts_comment: |_, _| false,
};

/// Of the `n` of all the `Y_n` in a file, since each has a program of about `3n` instructions.
const MOST_FIXPOINT_ARGUMENTS: usize = 1_000_000;

type Read<T> = Result<T, Diagnostic>;

/// Adds a file's machines to the table, and gives their names and addresses in order.
pub fn read_machines<'a>(source: &'a Source, table: &mut Table) -> Read<Vec<(&'a str, Address)>> {
    let (cursor, defined) = (Cursor::new(source, &DIALECT)?, FxHashMap::default());
    let mut reader = Reader { cursor, table, defined, fixpoint_arguments: 0 };
    let mut machines = vec![reader.definition()?];
    while !reader.cursor.is_at_end() {
        machines.push(reader.definition()?);
    }
    Ok(machines)
}

struct Reader<'a, 't> {
    cursor: Cursor<'a>,
    table: &'t mut Table,
    defined: FxHashMap<&'a str, (Address, Span)>,
    fixpoint_arguments: usize,
}

impl<'a> Reader<'a, '_> {
    fn definition(&mut self) -> Read<(&'a str, Address)> {
        self.cursor.expect("machine", "to start a definition").map_err(|error| {
            error.with_hint("write `machine name = <[registers], program, [tape]>`")
        })?;
        let name = self.cursor.name("the machine's name", KEYWORDS)?;
        let shown = shortened(name.text, 40);
        if fixpoint_digits(name.text).is_some() {
            return Err(Diagnostic::error(format!("`{shown}` is built in"), name.span, "")
                .with_hint("`Y0`, `Y1`, … are the fixed point machines; choose another name"));
        }
        if let Some((_, first)) = self.defined.get(name.text) {
            return Err(Diagnostic::error(format!("`{shown}` is defined twice"), name.span, "")
                .with_label(*first, "first defined here")
                .with_hint("rename one of them"));
        }
        self.cursor.expect("=", "after the machine's name")?;
        let address = self.address()?;
        self.cursor.eat(";");
        self.table.name(&address, name.text);
        self.defined.insert(name.text, (address.clone(), name.span));
        Ok((name.text, address))
    }

    fn address(&mut self) -> Read<Address> {
        self.cursor.eat("#");
        let start = self.cursor.peek();
        let mut address = if let Some(number) = self.cursor.number() {
            Address::Numeral(number)
        } else if self.cursor.eat_any(&["<", "⟨"]) {
            self.literal(start)?
        } else if self.cursor.eat("(") {
            self.cursor.enter()?;
            let inner = self.address()?;
            self.cursor.leave();
            self.cursor.close(")", start)?;
            inner
        } else {
            self.named()?
        };
        loop {
            let so_far = self.cursor.span_from(start.span);
            if !self.cursor.eat("@") {
                return Ok(address);
            }
            address = self.tape(address, so_far)?;
        }
    }

    fn named(&mut self) -> Read<Address> {
        let name = self.cursor.name("a machine", KEYWORDS).map_err(|error| {
            error.with_hint("a machine is a numeral, a name or `<[registers], program, [tape]>`")
        })?;
        if let Some((address, _)) = self.defined.get(name.text) {
            return Ok(address.clone());
        }
        let Some(digits) = fixpoint_digits(name.text) else {
            let title = format!("no machine is called `{}`", shortened(name.text, 40));
            let hint = match closest(name.text, self.defined.keys().copied()) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => "define it above this line; recursion is written `Y0 @ [round]`".into(),
            };
            return Err(Diagnostic::error(title, name.span, "").with_hint(hint));
        };
        let n = digits.parse().unwrap_or(usize::MAX);
        self.fixpoint_arguments = self.fixpoint_arguments.saturating_add(n);
        if self.fixpoint_arguments > MOST_FIXPOINT_ARGUMENTS {
            let title = "the built-in machines exceed the size limit of 1,000,000 arguments";
            return Err(Diagnostic::error(title, name.span, "")
                .with_hint("`Yn` passes n arguments along; `Y0` is the plain fixed point"));
        }
        let address = self.table.fixpoint(n);
        self.table.locate(&address, name.span, Vec::new());
        self.defined.insert(name.text, (address.clone(), name.span));
        Ok(address)
    }

    fn literal(&mut self, opener: Token<'_>) -> Read<Address> {
        let (registers, mut places): (Vec<_>, Vec<_>) = self
            .list(["[", "]"], "before the registers", |reader| {
                let is_empty = reader.cursor.eat_any(&["_", "∅"]);
                (!is_empty).then(|| reader.address()).transpose()
            })?
            .into_iter()
            .unzip();
        self.cursor.expect(",", "after the registers")?;
        let program = self.program()?;
        validity::check(&registers, &program)?;
        places.extend(program.iter().map(|(_, span)| *span));
        let machine =
            self.table.machine(registers, program.into_iter().map(|each| each.0).collect());
        let span = self.cursor.span_from(opener.span);
        self.table.locate(&machine, span, places);
        let address = self.tape(machine, span)?;
        if !self.cursor.eat("⟩") {
            self.cursor.close(">", opener)?;
        }
        Ok(address)
    }

    fn tape(&mut self, mut address: Address, mut so_far: Span) -> Read<Address> {
        for (argument, span) in self.list(["[", "]"], "before the tape", Self::address)? {
            address = self.table.apply(address, [argument]);
            self.table.locate(&address, so_far.to(span), vec![so_far, span]);
            so_far = so_far.to(span);
        }
        Ok(address)
    }

    /// Takes the comma after the program too. An empty program may leave that out.
    fn program(&mut self) -> Read<Vec<(Instruction, Span)>> {
        let mut program = Vec::new();
        while !self.cursor.eat("ε") && !self.cursor.is_at_any(&[",", "["]) {
            self.instruction(&mut program)?;
            if !self.cursor.eat(";") {
                break;
            }
        }
        if !self.cursor.eat(",") && !program.is_empty() {
            return Err(self.cursor.expected("`;` and an instruction, or `,` and the tape"));
        }
        Ok(program)
    }

    fn instruction(&mut self, program: &mut Vec<(Instruction, Span)>) -> Read<()> {
        let start = self.cursor.peek().span;
        let instruction = if self.cursor.eat("Load") {
            if self.cursor.is_at("(") {
                let loads = self.list(["(", ")"], "", Self::register)?;
                program
                    .extend(loads.into_iter().map(|(each, span)| (Instruction::Load(each), span)));
                return Ok(());
            }
            Instruction::Load(self.register()?)
        } else if self.cursor.eat("Call") {
            Instruction::Call(self.register()?)
        } else {
            self.assignment()?
        };
        program.push((instruction, self.cursor.span_from(start)));
        Ok(())
    }

    fn assignment(&mut self) -> Read<Instruction> {
        const USAGE: &str = "the instructions are `Load i`, `k <- App(i, j)`, \
                             `l <- Test(i, j, k)`, `j <- Pred(i)`, `j <- Succ(i)` and `Call i`";
        let target =
            self.register().map_err(|_| self.cursor.expected("an instruction").with_hint(USAGE))?;
        if !self.cursor.eat_any(&["<-", "←"]) {
            return Err(self.cursor.expected("`<-` after the register").with_hint(USAGE));
        }
        if !self.cursor.is_at_any(&["App", "Test", "Pred", "Succ"]) {
            return Err(self.cursor.expected("`App`, `Test`, `Pred` or `Succ`").with_hint(USAGE));
        }
        let name = self.cursor.advance();
        let operands = self.list(["(", ")"], "before the operands", Self::register)?;
        match (name.text, &operands.iter().map(|operand| operand.0).collect::<Vec<_>>()[..]) {
            ("App", &[i, j]) => Ok(Instruction::App(target, [i, j])),
            ("Test", &[i, j, k]) => Ok(Instruction::Test(target, [i, j, k])),
            ("Pred", &[i]) => Ok(Instruction::Pred(target, i)),
            ("Succ", &[i]) => Ok(Instruction::Succ(target, i)),
            (text, given) => {
                let title = format!("`{text}` cannot take {}", counted(given.len(), "register"));
                Err(Diagnostic::error(title, self.cursor.span_from(name.span), "").with_hint(USAGE))
            }
        }
    }

    /// No machine has so many registers that it matters which large number this is.
    fn register(&mut self) -> Read<Register> {
        let number =
            self.cursor.number().ok_or_else(|| self.cursor.expected("a register's number"))?;
        Ok(Register::try_from(number).unwrap_or(Register::MAX))
    }

    fn list<T>(
        &mut self,
        [opening, closing]: [&str; 2],
        context: &str,
        item: impl Fn(&mut Self) -> Read<T>,
    ) -> Read<Vec<(T, Span)>> {
        let opener = self.cursor.peek();
        self.cursor.expect(opening, context)?;
        self.cursor.enter()?;
        let mut items = Vec::new();
        while !self.cursor.is_at(closing) && (items.is_empty() || self.cursor.eat(",")) {
            let start = self.cursor.peek().span;
            items.push((item(self)?, self.cursor.span_from(start)));
        }
        self.cursor.leave();
        self.cursor.close(closing, opener)?;
        Ok(items)
    }
}
