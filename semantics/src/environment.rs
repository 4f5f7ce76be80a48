//! The persistent environment of every reference interpreter.
//!
//! Adding a value takes constant time and shares the rest. Each entry also points to a far
//! ancestor, as in Myers' random-access stacks, so a look-up is logarithmic in a scope of any size.

use std::rc::Rc;

pub(crate) struct Environment<V: Holder>(Option<Rc<Entry<V>>>);

/// A value that may hold environments. A chain of closures can be millions long, so they are
/// dropped from a list and not by recursion.
pub(crate) trait Holder: Sized {
    /// Gives up the environments that would be dropped with this value.
    fn release(&mut self, garbage: &mut Vec<Environment<Self>>);
}

struct Entry<V: Holder> {
    value: V,
    /// How many entries are outside this one.
    level: u32,
    /// Which binder made it, where [`Levels`] is in use.
    binder: u32,
    parent: Environment<V>,
    ancestor: Environment<V>,
}

impl<V: Holder> Environment<V> {
    pub fn length(&self) -> usize {
        self.0.as_ref().map_or(0, |entry| entry.level as usize + 1)
    }

    pub fn push(&mut self, value: V) {
        self.push_for(0, value);
    }

    /// The value that has `level` others outside it.
    pub fn at(&self, level: usize) -> &V {
        &self.entry(level).expect("a variable is in scope").value
    }

    /// The value that has `distance` others inside it.
    pub fn back(&self, distance: usize) -> &V {
        self.at(self.length() - 1 - distance)
    }

    /// For [`Holder::release`].
    pub fn discard(&mut self, garbage: &mut Vec<Self>) {
        let taken = std::mem::take(self);
        if taken.is_sole_owner() {
            garbage.push(taken);
        }
    }

    fn push_for(&mut self, binder: usize, value: V) {
        let parent = std::mem::take(self);
        let (level, near) = (parent.length(), parent.ancestor());
        let far = near.ancestor();
        let is_balanced = level - near.length() == near.length() - far.length();
        let ancestor = if is_balanced { far } else { &parent }.clone();
        let (level, binder) = (level as u32, binder as u32);
        self.0 = Some(Rc::new(Entry { value, level, binder, parent, ancestor }));
    }

    /// The innermost entry that has at most `level` others outside it.
    fn entry(&self, level: usize) -> Option<&Entry<V>> {
        let mut entry = self.0.as_deref()?;
        while entry.level as usize > level {
            let next =
                if entry.ancestor.length() > level { &entry.ancestor } else { &entry.parent };
            entry = next.0.as_deref()?;
        }
        Some(entry)
    }

    fn ancestor(&self) -> &Self {
        self.0.as_ref().map_or(self, |entry| &entry.ancestor)
    }

    fn is_sole_owner(&self) -> bool {
        self.0.as_ref().is_some_and(|entry| Rc::strong_count(entry) == 1)
    }

    fn free(&mut self) {
        let (mut next, mut garbage) = (self.0.take(), Vec::new());
        loop {
            if let Some(mut entry) = next.and_then(Rc::into_inner) {
                // The parent keeps the ancestor alive, so this frees nothing.
                entry.ancestor.0 = None;
                entry.value.release(&mut garbage);
                next = entry.parent.0.take();
            } else if let Some(mut other) = garbage.pop() {
                next = other.0.take();
            } else {
                return;
            }
        }
    }
}

impl<V: Holder> Default for Environment<V> {
    fn default() -> Self {
        Environment(None)
    }
}

impl<V: Holder> Clone for Environment<V> {
    fn clone(&self) -> Self {
        Environment(self.0.clone())
    }
}

impl<V: Holder> Drop for Environment<V> {
    #[inline]
    fn drop(&mut self) {
        if self.is_sole_owner() {
            self.free();
        }
    }
}

/// Finds variables by their binders, for a tree that does not record their levels. Scoping is
/// lexical and binders are unique, so a binder has the same level every time that it is entered.
pub(crate) struct Levels(Vec<usize>);

impl Levels {
    /// Binders are numbered below `count`.
    pub fn new(count: usize) -> Levels {
        Levels(vec![usize::MAX; count])
    }

    pub fn bind<V: Holder>(&mut self, environment: &mut Environment<V>, binder: usize, value: V) {
        self.0[binder] = environment.length();
        environment.push_for(binder, value);
    }

    pub fn find<'e, V: Holder>(
        &self,
        environment: &'e Environment<V>,
        binder: usize,
    ) -> Option<&'e V> {
        let entry = environment.entry(self.0[binder])?;
        (entry.binder as usize == binder).then_some(&entry.value)
    }
}

#[cfg(test)]
mod tests {
    use super::{Environment, Holder, Levels};

    struct Link(usize, Environment<Link>);

    impl Holder for Link {
        fn release(&mut self, garbage: &mut Vec<Environment<Link>>) {
            self.1.discard(garbage);
        }
    }

    #[test]
    fn finds_exactly_what_is_in_scope() {
        let (mut levels, mut environment) = (Levels::new(201), Environment::default());
        let mut scopes = Vec::new();
        for binder in 0..200 {
            levels.bind(&mut environment, binder, Link(binder, Environment::default()));
            scopes.push(environment.clone());
        }
        for (last, scope) in scopes.iter().enumerate() {
            for binder in 0..=200 {
                let found = levels.find(scope, binder).map(|link| link.0);
                assert_eq!(found, (binder <= last).then_some(binder));
            }
        }
    }

    #[test]
    fn drops_a_long_chain_of_closures_without_recursion() {
        let (mut levels, mut chain) = (Levels::new(1), Environment::default());
        for number in 0..300_000 {
            let captured = std::mem::take(&mut chain);
            levels.bind(&mut chain, 0, Link(number, captured));
        }
        assert_eq!(levels.find(&chain, 0).map(|link| link.0), Some(299_999));
    }

    #[test]
    fn finds_every_level_of_a_long_scope() {
        let mut long = Environment::default();
        (0..100_000).for_each(|number| long.push(Link(number, Environment::default())));
        assert!((0..100_000).all(|level| long.at(level).0 == level));
        assert_eq!(long.back(1).0, 99_998);
    }
}
