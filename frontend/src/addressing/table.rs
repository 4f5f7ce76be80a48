//! The address table (Definition 2.6): equal machines have one address. A machine is stored after
//! all that it mentions, except that `Y_n` mentions itself.

use std::sync::Arc;

use loopc_memory::FxHashMap;
use loopc_syntax::Span;
use loopc_syntax::addressing::KEYWORDS;
use loopc_systemt::Spellings;

use super::tree::{Address, Instruction, Machine};

#[derive(Default)]
pub struct Table {
    pub entries: Vec<Entry>,
    positions: FxHashMap<Arc<Machine>, usize>,
    fixpoints: FxHashMap<usize, usize>,
    spellings: Spellings,
    size: usize,
}

pub struct Entry {
    pub machine: Arc<Machine>,
    pub name: Option<String>,
    /// The `n` of `Y_n`.
    pub fixpoint: Option<usize>,
    /// Where a file first wrote its parts: the registers and then the instructions, or the
    /// machine that is applied and then its argument.
    places: Vec<Span>,
    /// Where it wrote the whole.
    pub span: Option<Span>,
}

impl Entry {
    pub fn place(&self, part: usize) -> Option<Span> {
        self.places.get(part).copied()
    }
}

impl Table {
    /// The address of a machine with an empty tape. Its program must be valid.
    pub fn machine(
        &mut self,
        registers: Vec<Option<Address>>,
        program: Vec<Instruction>,
    ) -> Address {
        match (&registers[..], &program[..]) {
            ([Some(numeral @ Address::Numeral(_))], []) => numeral.clone(),
            _ => self.store(Machine::Unapplied { registers, program }),
        }
    }

    /// The application map, once for each address of the tape.
    pub fn apply(&mut self, machine: Address, tape: impl IntoIterator<Item = Address>) -> Address {
        tape.into_iter().fold(machine, |so_far, next| self.store(Machine::Applied(so_far, next)))
    }

    /// `Y_n` (Definition 2.5), which holds its own address.
    pub fn fixpoint(&mut self, n: usize) -> Address {
        let position = *self.fixpoints.entry(n).or_insert(self.entries.len());
        if position == self.entries.len() {
            let mut registers = vec![None; n + 2];
            registers[0] = Some(Address::Stored(position));
            let program = ((1..=n + 1).map(Instruction::Load))
                .chain((1..=n + 1).map(|register| Instruction::App(0, [0, register])))
                .chain((2..=n + 1).map(|register| Instruction::App(1, [1, register])))
                .chain([Instruction::App(1, [1, 0]), Instruction::Call(1)]);
            self.machine(registers, program.collect());
            self.entries[position].fixpoint = Some(n);
            self.entries[position].name = Some(format!("Y{n}"));
        }
        Address::Stored(position)
    }

    /// Names a machine that has no name yet, with a prime and a number if the name is not free.
    pub fn name(&mut self, address: &Address, wanted: &str) {
        let Address::Stored(position) = *address else { return };
        if self.entries[position].name.is_some() {
            return;
        }
        let wanted = if is_reserved(wanted) { format!("{wanted}'") } else { wanted.to_owned() };
        let variant =
            |number| if number == 1 { format!("{wanted}'") } else { format!("{wanted}'{number}") };
        self.entries[position].name = Some(self.spellings.fresh(&wanted, variant));
    }

    /// How many registers, instructions and tape entries it holds.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn forget_places(&mut self) {
        for entry in &mut self.entries {
            (entry.span, entry.places) = Default::default();
        }
    }

    pub fn locate(&mut self, address: &Address, whole: Span, parts: Vec<Span>) {
        if let Address::Stored(position) = *address
            && let entry @ Entry { span: None, .. } = &mut self.entries[position]
        {
            (entry.span, entry.places) = (Some(whole), parts);
        }
    }

    pub fn find(&self, machine: &Machine) -> Option<usize> {
        self.positions.get(machine).copied()
    }

    fn store(&mut self, machine: Machine) -> Address {
        Address::Stored(self.find(&machine).unwrap_or_else(|| {
            self.size += match &machine {
                Machine::Unapplied { registers, program } => registers.len() + program.len(),
                Machine::Applied(..) => 1,
            };
            let (machine, position) = (Arc::new(machine), self.entries.len());
            self.positions.insert(machine.clone(), position);
            let (name, fixpoint, places, span) = Default::default();
            self.entries.push(Entry { machine, name, fixpoint, places, span });
            position
        }))
    }
}

/// The digits of a name such as `Y2`.
pub fn fixpoint_digits(name: &str) -> Option<&str> {
    let digits = name.strip_prefix('Y')?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

fn is_reserved(name: &str) -> bool {
    KEYWORDS.contains(&name) || fixpoint_digits(name).is_some()
}
