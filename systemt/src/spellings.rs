//! Spellings that differ from all others in scope.

use loopc_memory::{FxHashMap, FxHashSet};

/// The spellings in use. What is valid, and how a variant looks, is the caller's to say.
#[derive(Clone, Debug, Default)]
pub struct Spellings {
    taken: FxHashSet<String>,
    /// How many variants of each spelling were tried, so that n equal names take linear time.
    tried: FxHashMap<String, usize>,
    history: Vec<Change>,
}

#[derive(Clone, Debug)]
enum Change {
    Took(String),
    Tried { wanted: String, earlier: usize },
}

impl Spellings {
    pub fn is_taken(&self, spelling: &str) -> bool {
        self.taken.contains(spelling)
    }

    /// Returns whether it was free.
    pub fn take(&mut self, spelling: &str) -> bool {
        let is_free = self.taken.insert(spelling.to_owned());
        if is_free {
            self.history.push(Change::Took(spelling.to_owned()));
        }
        is_free
    }

    /// Takes `wanted`, or else the first of `variant(1)`, `variant(2)`, … that is free. A later
    /// call for the same `wanted` goes on from the number where this one stopped.
    pub fn fresh(&mut self, wanted: &str, variant: impl Fn(usize) -> String) -> String {
        if self.take(wanted) {
            return wanted.to_owned();
        }
        let earlier = self.tried.get(wanted).copied().unwrap_or(0);
        let (number, spelling) = (earlier + 1..)
            .map(|number| (number, variant(number)))
            .find(|(_, spelling)| self.take(spelling))
            .expect("variants never run out");
        self.tried.insert(wanted.to_owned(), number);
        self.history.push(Change::Tried { wanted: wanted.to_owned(), earlier });
        spelling
    }

    /// Opens a scope, which [`Spellings::leave`] closes.
    pub fn enter(&self) -> usize {
        self.history.len()
    }

    /// Frees all that was taken since the scope was opened.
    pub fn leave(&mut self, scope: usize) {
        for change in self.history.drain(scope..).rev() {
            match change {
                Change::Took(spelling) => _ = self.taken.remove(&spelling),
                Change::Tried { wanted, earlier } => _ = self.tried.insert(wanted, earlier),
            }
        }
    }

    /// Frees a spelling of the innermost scope before that scope ends.
    pub fn release(&mut self, spelling: &str) {
        self.taken.remove(spelling);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::Spellings;

    fn numbered(spellings: &mut Spellings, wanted: &str) -> String {
        spellings.fresh(wanted, |number| format!("{wanted}_{number}"))
    }

    #[test]
    fn variants_and_wanted_spellings_never_collide() {
        let mut spellings = Spellings::default();
        let given = ["x", "x_1", "x", "x_2", "x"].map(|wanted| numbered(&mut spellings, wanted));
        assert_eq!(given, ["x", "x_1", "x_2", "x_2_1", "x_3"]);
    }

    #[test]
    fn a_scope_gives_back_only_its_own() {
        let mut spellings = Spellings::default();
        spellings.take("x");
        let scope = spellings.enter();
        assert!(!spellings.take("x"));
        let inside = ["x", "x", "y"].map(|wanted| numbered(&mut spellings, wanted));
        spellings.leave(scope);
        assert_eq!(inside, ["x_1", "x_2", "y"]);
        assert_eq!(["x", "x", "y"].map(|wanted| numbered(&mut spellings, wanted)), inside);
    }

    #[test]
    fn equal_names_cost_one_variant_each() {
        let (mut spellings, variants) = (Spellings::default(), Cell::new(0));
        for earlier in 0..100_000 {
            spellings.fresh("x", |number| {
                variants.update(|count| count + 1);
                format!("x_{number}")
            });
            assert_eq!(variants.get(), earlier);
        }
    }
}
