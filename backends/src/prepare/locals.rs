//! Gives each name of the flat form a variable, reusing one whose value is no longer wanted.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::flat::Lifetimes;
use loopc_systemt::{Name, Names, Type};

use super::tree::{Facts, Target};

/// "Name" here means a name of the flat program, and "variable" one of the prepared program.
pub struct Locals<'a> {
    source: &'a Names,
    lifetimes: &'a Lifetimes,
    pub variables: Names,
    pub facts: Vec<Facts>,
    /// Indexed by variable.
    slots: Vec<Slot>,
    /// Indexed by name: the variable that holds it.
    homes: Vec<Option<Name>>,
    /// The variable that a name's value is going to be assigned to.
    hints: FxHashMap<Name, Name>,
    latest_by_spelling: FxHashMap<&'a str, Name>,
    history: Vec<Change<'a>>,
    routine_depth: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    /// `None` if the variable must never be reused.
    occupant: Option<Name>,
    routine_depth: usize,
    /// Set before the assignments are made, which in a loop may come after a capture.
    may_change: bool,
}

enum Change<'a> {
    Occupant { variable: Name, earlier: Option<Name> },
    Home { name: Name, earlier: Option<Name> },
    Latest { spelling: &'a str, earlier: Option<Name> },
}

/// What [`Locals::leave`] goes back to.
pub struct Mark {
    changes: usize,
    routine_depth: usize,
}

impl<'a> Locals<'a> {
    pub fn new(source: &'a Names, lifetimes: &'a Lifetimes) -> Self {
        Locals {
            source,
            lifetimes,
            variables: Names::default(),
            facts: Vec::new(),
            slots: Vec::new(),
            homes: vec![None; source.count()],
            hints: FxHashMap::default(),
            latest_by_spelling: FxHashMap::default(),
            history: Vec::new(),
            routine_depth: 0,
        }
    }

    pub fn enter_block(&self) -> Mark {
        Mark { changes: self.history.len(), routine_depth: self.routine_depth }
    }

    pub fn enter_routine(&mut self) -> Mark {
        let mark = self.enter_block();
        self.routine_depth += 1;
        mark
    }

    pub fn leave(&mut self, mark: Mark) {
        self.routine_depth = mark.routine_depth;
        for change in self.history.drain(mark.changes..).rev() {
            match change {
                Change::Occupant { variable, earlier } => {
                    self.slots[variable.index()].occupant = earlier;
                }
                Change::Home { name, earlier } => self.homes[name.index()] = earlier,
                Change::Latest { spelling, earlier: Some(variable) } => {
                    self.latest_by_spelling.insert(spelling, variable);
                }
                Change::Latest { spelling, earlier: None } => {
                    self.latest_by_spelling.remove(spelling);
                }
            }
        }
    }

    /// A variable that is never reused.
    pub fn temporary(&mut self, spelling: &str, value_type: Type) -> Name {
        self.add_slot();
        self.variables.fresh(spelling, value_type)
    }

    /// The top-level function for this name, which keeps its heading.
    pub fn function(&mut self, name: Name, function_type: Type) -> Name {
        self.add_slot();
        self.variables.imported(self.source, name, function_type)
    }

    fn add_slot(&mut self) {
        self.facts.push(Facts::default());
        self.slots.push(Slot {
            occupant: None,
            routine_depth: self.routine_depth,
            may_change: false,
        });
    }

    /// A temporary that is called after a variable, and has its type.
    pub fn temporary_for(&mut self, prefix: &str, variable: Name) -> Name {
        let spelling = format!("{prefix} {}", self.variables.spelling(variable));
        self.temporary(&spelling, self.variables.type_of(variable).clone())
    }

    /// A variable that holds this name and no other.
    pub fn constant(&mut self, name: Name) -> Name {
        let variable = self.fresh(name);
        self.set_home(name, variable);
        variable
    }

    /// A variable for this name that nothing occupies yet.
    pub fn fresh(&mut self, name: Name) -> Name {
        self.temporary(self.source.spelling(name), self.source.type_of(name).clone())
    }

    pub fn hint(&mut self, name: Name, variable: Name) {
        self.hints.insert(name, variable);
    }

    pub fn pass_hint(&mut self, from: Name, to: Name) {
        if let Some(variable) = self.hints.remove(&from) {
            self.hint(to, variable);
        }
    }

    /// Finds a free variable for a name, or makes one. `origin` is a name whose variable would
    /// suit if it is spelt alike. `taken` holds the choices for the same statement.
    pub fn choose(
        &mut self,
        name: Name,
        origin: Option<Name>,
        taken: &mut FxHashSet<Name>,
    ) -> Target {
        let spelling = self.source.spelling(name);
        let origin = origin.filter(|&origin| self.source.spelling(origin) == spelling);
        let candidates = [
            self.hints.get(&name).copied(),
            origin.and_then(|origin| self.homes[origin.index()]),
            self.latest_by_spelling.get(spelling).copied(),
        ];
        let mut candidates = candidates.into_iter().flatten();
        match candidates
            .find(|&variable| self.is_free_for(variable, name) && taken.insert(variable))
        {
            Some(variable) => {
                self.expect_changes(variable);
                Target::Assign(variable)
            }
            None => Target::Declare(self.fresh(name)),
        }
    }

    fn is_free_for(&self, variable: Name, name: Name) -> bool {
        let slot = self.slots[variable.index()];
        slot.routine_depth == self.routine_depth
            && !self.facts[variable.index()].is_captured
            && self.variables.type_of(variable) == self.source.type_of(name)
            && slot.occupant.is_some_and(|older| !self.lifetimes.outlives_birth_of(older, name))
    }

    /// From here to the end of the block, the variable holds this name's value.
    pub fn occupy(&mut self, variable: Name, name: Name) {
        self.set_home(name, variable);
        let earlier = self.slots[variable.index()].occupant.replace(name);
        self.history.push(Change::Occupant { variable, earlier });
        let spelling = self.source.spelling(name);
        if spelling == self.variables.spelling(variable) {
            let earlier = self.latest_by_spelling.insert(spelling, variable);
            self.history.push(Change::Latest { spelling, earlier });
        }
    }

    pub fn set_home(&mut self, name: Name, variable: Name) {
        let earlier = self.homes[name.index()].replace(variable);
        self.history.push(Change::Home { name, earlier });
    }

    /// The variable that holds a name, for reading.
    pub fn read(&mut self, name: Name) -> Name {
        let variable = self.homes[name.index()].expect("a name is bound before it is used");
        self.facts[variable.index()].is_read = true;
        variable
    }

    pub fn expect_changes(&mut self, variable: Name) {
        self.slots[variable.index()].may_change = true;
    }

    pub fn may_change(&self, variable: Name) -> bool {
        self.slots[variable.index()].may_change
    }
}
