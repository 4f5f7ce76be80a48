//! Which use of a variable may move it. The printer goes through a function from its end to its
//! start, so the first use that it meets is the last one.

use loopc_memory::FxHashSet;
use loopc_systemt::Name;

pub struct Ownership {
    is_needed_later: Vec<bool>,
    /// The names for which that has been set, in order.
    trail: Vec<Name>,
    /// For each variable, how many closures are around its binder. A top-level function has 0.
    homes: Vec<usize>,
    /// For each closure around the present place, the outer variables that it uses.
    closures: Vec<Vec<Name>>,
    /// The state of a `while` as its test sees it.
    pub references: FxHashSet<Name>,
}

impl Ownership {
    pub fn new(names: usize) -> Self {
        Ownership {
            is_needed_later: vec![false; names],
            trail: Vec::new(),
            homes: vec![0; names],
            closures: Vec::new(),
            references: FxHashSet::default(),
        }
    }

    pub fn declare(&mut self, pattern: &[Name]) {
        pattern.iter().for_each(|name| self.homes[name.index()] = self.closures.len());
    }

    pub fn is_function(&self, name: Name) -> bool {
        self.homes[name.index()] == 0
    }

    /// Notes a use, and gives whether it may be a move. A closure may run again, so it keeps what
    /// it has captured.
    pub fn take(&mut self, name: Name) -> bool {
        if self.is_function(name) {
            return false;
        }
        if self.homes[name.index()] < self.closures.len() {
            self.closures.last_mut().into_iter().for_each(|captures| captures.push(name));
            return false;
        }
        let is_last = !std::mem::replace(&mut self.is_needed_later[name.index()], true);
        self.trail.extend(is_last.then_some(name));
        is_last && !self.references.contains(&name)
    }

    pub fn enter_closure(&mut self) {
        self.closures.push(Vec::new());
    }

    /// Gives its captures, for the caller to [`take`](Self::take).
    pub fn leave_closure(&mut self) -> Vec<Name> {
        let mut captures = self.closures.pop().unwrap_or_default();
        captures.sort_unstable();
        captures.dedup();
        captures
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets the uses since the mark, which are in another branch, and gives them back.
    pub fn rewind(&mut self, mark: usize) -> Vec<Name> {
        let mut forgotten = self.trail.split_off(mark);
        forgotten.iter().for_each(|name| self.is_needed_later[name.index()] = false);
        forgotten.retain(|name| self.homes[name.index()] <= self.closures.len());
        forgotten
    }
}
