//! Executable memory, and the call into it. This is all of the crate's `unsafe`.

use memmap2::{Mmap, MmapMut};

use super::compiler::MachineCode;
use super::state::{self, State};
use crate::code::{Address, Code};
use crate::machine::{Exit, Machine};
use loopc_memory::FxHashMap;

pub struct Fragments {
    /// Leads from the host's calling convention to that of the fragments.
    gate: Mmap,
    mappings: FxHashMap<Address, Mmap>,
    /// For each address, the start of its mapping, or null.
    entries: Vec<*const u8>,
}

/// No page is ever both writable and executable. Gives nothing if the system refuses.
fn map(MachineCode(bytes): MachineCode<'_>) -> Option<Mmap> {
    let mut pages = MmapMut::map_anon(bytes.len()).ok()?;
    pages.copy_from_slice(bytes);
    pages.make_exec().ok()
}

impl Fragments {
    pub fn new(gate: MachineCode<'_>, instructions: usize) -> Option<Fragments> {
        let entries = vec![std::ptr::null(); instructions];
        Some(Fragments { gate: map(gate)?, mappings: FxHashMap::default(), entries })
    }

    pub fn has(&self, entry: Address) -> bool {
        !self.entries[entry as usize].is_null()
    }

    pub fn insert(&mut self, entry: Address, machine_code: MachineCode<'_>) -> Option<()> {
        let mapping = map(machine_code)?;
        self.entries[entry as usize] = mapping.as_ptr();
        self.mappings.insert(entry, mapping);
        Some(())
    }

    pub fn remove(&mut self, entry: Address) {
        self.entries[entry as usize] = std::ptr::null();
        self.mappings.remove(&entry);
    }

    /// `code` is what the fragments were compiled from, and the machine is at `entry` in it.
    pub fn run(&self, entry: Address, code: &Code, machine: &mut Machine) -> Option<Exit> {
        if !self.has(entry) || !machine.stack.has_room() {
            return None;
        }
        type Gate = unsafe extern "C" fn(&mut State<'_>, *const u8) -> u64;
        // SAFETY: Cranelift has compiled the gate for this host, with this signature.
        let gate = unsafe { std::mem::transmute::<*const u8, Gate>(self.gate.as_ptr()) };
        // SAFETY: the fragments touch only what the state lends them.
        // - Code: they reach each other through `entries` alone, and `&self` keeps those mapped.
        // - Frames: no register lies beyond the stack's margin, even in an inlined call. The margin
        //   and the place for a caller were checked above, and each call checks them again.
        // - Objects: the program is well typed, so what is called or read as a cell is an object,
        //   with the fields that its code expects. Allocation checks for room. Only the interpreter
        //   collects garbage.
        // - They neither trap nor unwind: divisors are checked, and a panic in `calculate` aborts.
        let run = |state: &mut State<'_>| unsafe { gate(state, self.entries[entry as usize]) };
        Some(state::lend(code, machine, &self.entries, run))
    }
}
