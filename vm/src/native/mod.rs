//! Compiles hot register code with Cranelift, one fragment at a time, and runs it.
//!
//! A fragment has one entry, at any address, and works on the interpreter's own frames and heap.
//! It ends by jumping to another, or by handing the machine back. It never calls one, so a
//! program's recursion takes none of the host's stack. `docs/native.md` has the design.

mod carried;
mod compiler;
mod emit;
#[allow(unsafe_code)]
mod executable;
mod interval;
mod plan;
mod profile;
mod state;

use crate::code::{Address, Code};
use crate::jit::Jit;
use crate::machine::{Exit, Machine, Reason};
use crate::slot::Slot;
use crate::words::WINDOW;
use compiler::Compiler;
use executable::Fragments;
use profile::Profile;

pub struct Native<'a> {
    code: &'a Code,
    jit: &'a Jit,
    profile: Profile,
    /// Made when the first code is hot, so that a short run pays nothing for it.
    compiled: Option<Compiled<'a>>,
}

struct Compiled<'a> {
    compiler: Compiler<'a>,
    fragments: Fragments,
    /// Each fragment's entry, and the addresses at which it hopes for small numbers, in order.
    hopes: Vec<(Address, Vec<Address>)>,
    count: usize,
}

impl<'a> Native<'a> {
    pub fn new(code: &'a Code, jit: &'a Jit) -> Option<Self> {
        let profile = || Profile::new(code.instructions.len(), jit.threshold);
        Jit::is_available().then(|| Native { code, jit, profile: profile(), compiled: None })
    }

    /// The interpreter's call at `address` goes to the function at `start`.
    pub fn note_call(&mut self, address: Address, start: Address) {
        self.profile.note_call(address, start);
    }

    /// The instruction has met a number that is not small, which may have become a habit.
    pub fn note_miss(&mut self, address: Address) {
        if self.profile.note_miss(address) {
            self.give_up_hope(address);
        }
    }

    /// Drops the fragments that have a hope there. They are compiled anew when they are hot again.
    fn give_up_hope(&mut self, address: Address) {
        let Some(Compiled { fragments, hopes, .. }) = &mut self.compiled else { return };
        for (entry, _) in hopes.extract_if(.., |(_, at)| at.binary_search(&address).is_ok()) {
            fragments.remove(entry);
        }
    }

    /// Counts an arrival, and compiles from there if it is hot. Gives nothing if the host has no
    /// back end or refuses executable memory, and the interpreter must then do the rest.
    pub fn warm(&mut self, address: Address, frame: &[Slot], is_from_native: bool) -> Option<()> {
        let is_compiled = self.compiled.as_ref().is_some_and(|it| it.fragments.has(address));
        if is_compiled || !self.profile.note_arrival(address, is_from_native) {
            return Some(());
        }
        self.profile.note_frame(self.code.surroundings(address).start, &frame[..WINDOW]);
        self.compile(address)
    }

    #[cold]
    fn compile(&mut self, entry: Address) -> Option<()> {
        if self.compiled.is_none() {
            let mut compiler = Compiler::new(self.code)?;
            let fragments = Fragments::new(compiler.gate()?, self.code.instructions.len())?;
            self.compiled = Some(Compiled { compiler, fragments, hopes: Vec::new(), count: 0 });
        }
        let compiled = self.compiled.as_mut().filter(|it| it.count < self.jit.granted_fragments)?;
        let (machine_code, hopes) = compiled.compiler.fragment(entry, &self.profile)?;
        compiled.fragments.insert(entry, machine_code)?;
        compiled.hopes.push((entry, hopes));
        compiled.count += 1;
        self.jit.count_fragment();
        Some(())
    }

    /// Runs the machine from this address, if there is native code for it.
    pub fn run(&mut self, address: Address, machine: &mut Machine) -> Option<Exit> {
        let exit = self.compiled.as_ref()?.fragments.run(address, self.code, machine)?;
        match exit.reason {
            Reason::Miss => self.note_miss(exit.address),
            Reason::Outgrown => {
                self.profile.distrust_sample(self.code.surroundings(exit.address).start);
                self.give_up_hope(exit.address);
            }
            Reason::Arrival | Reason::Service => {}
        }
        Some(exit)
    }
}
