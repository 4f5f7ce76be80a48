//! Persistent environments for the small-step machines.
//!
//! Adding a variable takes constant time and shares the rest. Each entry also points to a far
//! ancestor, as in Myers' random-access stacks, so a look-up is logarithmic in a scope of any size.

use std::rc::Rc;

pub struct Environment<V: Holder>(Option<Rc<Entry<V>>>);

/// A value that may hold environments. A chain of closures can be millions long, so they are
/// dropped from a list and not by recursion.
pub trait Holder: Sized {
    fn release(&mut self, garbage: &mut Vec<Environment<Self>>);
}

/// How many variables are in scope outside each binder. Scoping is lexical and binders are
/// unique, so this is the same every time a binder is entered.
pub struct Levels(Vec<u32>);

struct Entry<V: Holder> {
    binder: u32,
    level: u32,
    value: V,
    parent: Environment<V>,
    ancestor: Environment<V>,
}

impl Levels {
    /// Binders are numbered below `count`.
    pub fn new(count: usize) -> Levels {
        Levels(vec![u32::MAX; count])
    }

    pub fn bind<V: Holder>(&mut self, environment: &mut Environment<V>, binder: usize, value: V) {
        let parent = std::mem::take(environment);
        let level = parent.len();
        let near = parent.ancestor();
        let far = near.ancestor();
        let is_balanced = level - near.len() == near.len() - far.len();
        let ancestor = if is_balanced { far } else { &parent }.clone();
        self.0[binder] = level;
        let entry = Entry { binder: binder as u32, level, value, parent, ancestor };
        environment.0 = Some(Rc::new(entry));
    }

    pub fn find<'e, V: Holder>(
        &self,
        environment: &'e Environment<V>,
        binder: usize,
    ) -> Option<&'e V> {
        let level = self.0[binder];
        let mut entry = environment.0.as_deref()?;
        while entry.level > level {
            let next = if entry.ancestor.len() > level { &entry.ancestor } else { &entry.parent };
            entry = next.0.as_deref()?;
        }
        (entry.binder as usize == binder).then_some(&entry.value)
    }
}

impl<V: Holder> Environment<V> {
    /// For [`Holder::release`].
    pub fn discard(&mut self, garbage: &mut Vec<Self>) {
        let taken = std::mem::take(self);
        if taken.0.as_ref().is_some_and(|entry| Rc::strong_count(entry) == 1) {
            garbage.push(taken);
        }
    }

    fn len(&self) -> u32 {
        self.0.as_ref().map_or(0, |entry| entry.level + 1)
    }

    fn ancestor(&self) -> &Self {
        self.0.as_ref().map_or(self, |entry| &entry.ancestor)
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
        if self.0.as_ref().is_some_and(|entry| Rc::strong_count(entry) == 1) {
            self.free();
        }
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
}
