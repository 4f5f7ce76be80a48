//! Persistent environments for the reference interpreters.

use std::rc::Rc;

use crate::error::Error;

/// How many bindings or addresses a run may keep alive: about a gigabyte's worth.
const MOST_ALIVE: usize = 10_000_000;

/// A list that is extended in constant time and indexed in logarithmic time (Myers's jump
/// pointers), so that a long chain of `let`s stays cheap.
pub(crate) struct Environment<T: Holder>(Option<Rc<Entry<T>>>);

/// A value that may hold environments. Freeing goes through this, and not through recursion.
pub(crate) trait Holder: Sized {
    /// Gives up the environments that would be dropped with this value.
    fn release(self, environments: &mut Vec<Environment<Self>>);
}

/// Counts what a run keeps alive: each such thing holds a [`Census::member`].
#[derive(Default)]
pub(crate) struct Census(Rc<()>);

struct Entry<T: Holder> {
    value: T,
    length: usize,
    outer: Environment<T>,
    jump: Environment<T>,
    _member: Census,
}

impl Census {
    #[inline]
    pub fn member(&self) -> Result<Census, Error> {
        if Rc::strong_count(&self.0) > MOST_ALIVE {
            return Err(Error::limit(
                "the run holds more than the memory limit of 10,000,000 terms at once",
            ));
        }
        Ok(Census(self.0.clone()))
    }

    #[cfg(test)]
    pub fn count(&self) -> usize {
        Rc::strong_count(&self.0) - 1
    }
}

impl<T: Holder> Environment<T> {
    pub fn empty() -> Self {
        Environment(None)
    }

    pub fn length(&self) -> usize {
        self.0.as_ref().map_or(0, |entry| entry.length)
    }

    pub fn with(self, value: T, census: &Census) -> Result<Self, Error> {
        let jump = match &self.0 {
            Some(outer)
                if let Some(far) = &outer.jump.0
                    && outer.length - far.length == far.length - far.jump.length() =>
            {
                far.jump.clone()
            }
            _ => self.clone(),
        };
        let (length, _member) = (self.length() + 1, census.member()?);
        Ok(Environment(Some(Rc::new(Entry { value, length, outer: self, jump, _member }))))
    }

    /// The value that has `level` others outside it.
    pub fn at(&self, level: usize) -> &T {
        let mut environment = self;
        loop {
            let entry = environment.0.as_ref().expect("a variable is in scope");
            if entry.length == level + 1 {
                return &entry.value;
            }
            environment = if entry.jump.length() > level { &entry.jump } else { &entry.outer };
        }
    }
}

impl<T: Holder> Clone for Environment<T> {
    fn clone(&self) -> Self {
        Environment(self.0.clone())
    }
}

impl<T: Holder> Drop for Environment<T> {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        let mut next = self.0.take();
        loop {
            if let Some(Entry { value, mut outer, jump, .. }) = next.and_then(Rc::into_inner) {
                // What `jump` reaches, `outer` still holds.
                drop(jump);
                value.release(&mut pending);
                next = outer.0.take();
            } else if let Some(mut environment) = pending.pop() {
                next = environment.0.take();
            } else {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Link(usize, Environment<Link>);

    impl Holder for Link {
        fn release(self, environments: &mut Vec<Environment<Link>>) {
            environments.push(self.1);
        }
    }

    #[test]
    fn long_and_deep_environments_are_indexed_and_freed_on_a_small_stack() {
        let census = Census::default();
        let (mut long, mut deep) = (Environment::empty(), Environment::empty());
        for number in 0..100_000 {
            long = long.with(Link(number, Environment::empty()), &census).unwrap();
            deep = Environment::empty().with(Link(number, deep), &census).unwrap();
        }
        assert!((0..100_000).all(|level| long.at(level).0 == level));
        assert_eq!(census.count(), 200_000);
        drop((long, deep));
        assert_eq!(census.count(), 0);
    }
}
