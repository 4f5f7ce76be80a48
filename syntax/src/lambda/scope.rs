//! The names that are bound where the parser stands. Words such as `end`, `val` and `π1` are not
//! reserved: they have their own meaning only where nothing binds them.

use loopc_memory::FxHashMap;

use crate::parser::Mark;

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// Innermost last, each with whether it has been used.
    binders: Vec<(&'a str, bool)>,
    /// The positions in that list, for each spelling.
    holders: FxHashMap<&'a str, Vec<usize>>,
    /// Where each name from `a` to `z` was last used, and last used without a binder.
    letters: [[Option<Mark>; 2]; 26],
}

impl<'a> Scope<'a> {
    pub fn size(&self) -> usize {
        self.binders.len()
    }

    pub fn has(&self, name: &str) -> bool {
        self.holder(name).is_some()
    }

    pub fn bind(&mut self, name: &'a str) {
        self.holders.entry(name).or_default().push(self.binders.len());
        self.binders.push((name, false));
    }

    /// Goes back to an earlier size.
    pub fn shrink(&mut self, size: usize) {
        for (name, _) in self.binders.drain(size..) {
            self.holders.get_mut(name).and_then(Vec::pop);
        }
    }

    /// The names that have been bound since the scope had this size.
    pub fn since(&self, size: usize) -> Vec<&'a str> {
        self.binders[size..].iter().map(|&(name, _)| name).collect()
    }

    /// Gives whether the name is bound.
    pub fn note_use(&mut self, name: &str, place: Mark) -> bool {
        let holder = self.holder(name);
        if let Some(position) = holder {
            self.binders[position].1 = true;
        }
        if let &[letter @ b'a'..=b'z'] = name.as_bytes() {
            let [used, free] = &mut self.letters[usize::from(letter - b'a')];
            *used = Some(place);
            *free = if holder.is_none() { Some(place) } else { *free };
        }
        holder.is_some()
    }

    pub fn is_used(&self, position: usize) -> bool {
        self.binders.get(position).is_some_and(|&(_, is_used)| is_used)
    }

    /// Whether the last binder, like that of `λfx. f x`, can only be several variables: it has not
    /// been used since `start`, each of its letters has, and one of those has no binder.
    pub fn ends_with_joined_letters(&self, start: Mark) -> bool {
        let Some(&(name, false)) = self.binders.last() else { return false };
        let is_met = |letter: u8, way: usize| {
            letter.is_ascii_lowercase()
                && self.letters[usize::from(letter - b'a')][way] > Some(start)
        };
        (2..=26).contains(&name.len())
            && name.bytes().all(|letter| is_met(letter, 0))
            && name.bytes().any(|letter| is_met(letter, 1))
    }

    fn holder(&self, name: &str) -> Option<usize> {
        self.holders.get(name)?.last().copied()
    }
}
