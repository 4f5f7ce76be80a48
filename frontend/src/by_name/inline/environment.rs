//! What each source name stands for while a program is inlined.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use loopc_memory::FxHashMap;
use loopc_systemt::Name;

use crate::by_name::tree::Term;

#[derive(Default)]
pub(super) struct Environment<'a> {
    entries: Vec<Entry<'a>>,
    /// The scope around each scope.
    parents: Vec<Option<Scope>>,
    bindings: FxHashMap<(Scope, Name), EntryId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Scope(usize);

#[derive(Clone, Copy)]
pub(super) struct EntryId(usize);

/// A stretch of the output. Whatever stands in it runs at most once each time that it runs.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Region(pub usize);

pub(super) struct Entry<'a> {
    pub meaning: Meaning<'a>,
    /// Whether it mentions a variable, so that a closure made of it would need a cell.
    pub is_stateful: bool,
    pub claim: Claim,
    /// The first source name bound to it.
    pub binder: Option<Name>,
}

#[derive(Clone)]
pub(super) enum Meaning<'a> {
    Location(Name),
    Parameter(Name),
    Procedure(Callee),
    /// A term that waits to be copied to where it is used, or to be defined where it was written.
    Suspended(Suspension<'a>),
}

#[derive(Clone)]
pub(super) struct Suspension<'a> {
    pub term: &'a Term,
    pub scope: Scope,
    pub region: Region,
    pub definition: Option<Definition>,
}

#[derive(Clone)]
pub(super) enum Definition {
    Let(Name),
    Procedure(Callee),
}

/// A defined procedure of the output.
#[derive(Clone)]
pub(super) struct Callee {
    pub name: Name,
    /// For each argument that a call consumes, whether it is passed. The others are built in.
    pub passes: Rc<[bool]>,
}

/// Who may evaluate an entry.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    /// Only whoever holds it now, and only once.
    Exclusive,
    /// A name with one occurrence, which is exclusive if it is met in this region.
    BoundIn(Region),
    Shared,
}

/// What is about to be done with a term.
#[derive(Clone, Default)]
pub(super) struct Spine {
    /// The next argument is the last.
    pub arguments: Vec<EntryId>,
    /// What then happens to the variable that the term gives, if it gives one.
    pub access: Option<Access>,
}

#[derive(Clone, Copy)]
pub(super) enum Access {
    Read,
    Write(EntryId),
}

impl Spine {
    pub fn of(arguments: &[EntryId]) -> Spine {
        Spine { arguments: arguments.iter().rev().copied().collect(), access: None }
    }

    pub fn entries(&self) -> impl Iterator<Item = EntryId> {
        let written = match self.access {
            Some(Access::Write(value)) => Some(value),
            _ => None,
        };
        self.arguments.iter().copied().chain(written)
    }
}

impl<'a> Environment<'a> {
    pub fn add(&mut self, meaning: Meaning<'a>, is_stateful: bool) -> EntryId {
        self.entries.push(Entry { meaning, is_stateful, claim: Claim::Exclusive, binder: None });
        EntryId(self.entries.len() - 1)
    }

    pub fn open_scope(&mut self, parent: Option<Scope>) -> Scope {
        self.parents.push(parent);
        Scope(self.parents.len() - 1)
    }

    pub fn bind(&mut self, scope: Scope, name: Name, entry: EntryId) {
        self[entry].binder.get_or_insert(name);
        self.bindings.insert((scope, name), entry);
    }

    pub fn find(&self, scope: Scope, name: Name) -> EntryId {
        let mut scopes = std::iter::successors(Some(scope), |scope| self.parents[scope.0]);
        *scopes.find_map(|scope| self.bindings.get(&(scope, name))).expect("the program is closed")
    }

    /// For a spine that will be copied, or used inside a procedure.
    pub fn share(&mut self, spine: &Spine) {
        spine.entries().for_each(|entry| self[entry].claim = Claim::Shared);
    }
}

impl<'a> Index<EntryId> for Environment<'a> {
    type Output = Entry<'a>;

    fn index(&self, id: EntryId) -> &Entry<'a> {
        &self.entries[id.0]
    }
}

impl IndexMut<EntryId> for Environment<'_> {
    fn index_mut(&mut self, id: EntryId) -> &mut Self::Output {
        &mut self.entries[id.0]
    }
}
