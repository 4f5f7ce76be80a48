//! How each variable is written: as the source spells it, unless that would read back as
//! something else.

use std::borrow::Cow;

use dashu_int::ops::BitTest;
use loopc_memory::{FxHashMap, FxHashSet};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::vocabulary::{KEYWORDS, primitive_name};
use crate::{Name, Names, Spellings, Term};

/// A longer numeral keeps its `let`, since each use would repeat it.
const LONGEST_SUBSTITUTED_BITS: usize = 128;

pub(super) struct Naming<'a> {
    spellings: FxHashMap<Name, Cow<'a, str>>,
    substitutes: FxHashMap<Name, &'a Term>,
}

impl<'a> Naming<'a> {
    /// `steps` has indices and previous values. A value that is ignored for its index is `_`.
    pub fn new(
        names: &'a Names,
        definitions: &'a [(Name, Term)],
        result: &'a Term,
        steps: impl IntoIterator<Item = (Name, &'a [Name])>,
    ) -> Self {
        let mut survey = Survey::default();
        for (name, term) in definitions {
            survey.visit(term);
            survey.open(std::slice::from_ref(name));
        }
        survey.visit(result);
        survey.close(0);
        let is_used = |name: &Name| survey.uses.contains_key(name);
        let ignored = (steps.into_iter())
            .filter(|(index, previous)| is_used(index) && !previous.iter().any(is_used))
            .flat_map(|(_, previous)| previous.iter().map(|&name| (name, "_".into())));
        let spellings = choose_spellings(names, &survey, ignored.collect());
        Naming { spellings, substitutes: survey.substitutes }
    }

    pub fn spelling(&self, name: Name) -> &str {
        &self.spellings[&name]
    }

    /// The numeral or variable that is written in place of this name, whose binding is left out.
    pub fn substitute(&self, name: Name) -> Option<&'a Term> {
        self.substitutes.get(&name).copied()
    }
}

/// Places in the text are counted in uses of variables.
struct Scope<'a> {
    pattern: &'a [Name],
    start: usize,
    end: usize,
}

#[derive(Default)]
struct Survey<'a> {
    place: usize,
    /// In the order in which they start.
    scopes: Vec<Scope<'a>>,
    open_scopes: Vec<usize>,
    /// The places of each name, in order.
    uses: FxHashMap<Name, Vec<usize>>,
    substitutes: FxHashMap<Name, &'a Term>,
    primitives: FxHashSet<&'static str>,
}

impl<'a> Survey<'a> {
    fn open(&mut self, pattern: &'a [Name]) {
        self.open_scopes.push(self.scopes.len());
        self.scopes.push(Scope { pattern, start: self.place, end: self.place });
    }

    fn close(&mut self, kept: usize) {
        for index in self.open_scopes.drain(kept..) {
            self.scopes[index].end = self.place;
        }
    }

    fn resolved(&self, term: &'a Term) -> &'a Term {
        match term {
            Term::Variable(name) => self.substitutes.get(name).copied().unwrap_or(term),
            _ => term,
        }
    }

    fn visit(&mut self, term: &'a Term) {
        let outer_scopes = self.open_scopes.len();
        self.primitives.extend(primitive_name(term));
        match self.resolved(term) {
            Term::Variable(name) => {
                self.uses.entry(*name).or_default().push(self.place);
                self.place += 1;
            }
            Term::Lambda(parameters, body) => {
                self.open(parameters);
                self.visit(body);
            }
            Term::Fix { name, parameters, body } => {
                self.open(std::slice::from_ref(name));
                self.open(parameters);
                self.visit(body);
            }
            Term::While { state, initial, condition, body } => {
                self.visit(initial);
                self.open(state);
                self.visit(condition);
                self.visit(body);
            }
            Term::Let(bindings, body) => {
                for binding in bindings {
                    let value = self.resolved(&binding.value);
                    match binding.pattern[..] {
                        [name] if binding.is_substitution && is_short(value) => {
                            self.substitutes.insert(name, value);
                        }
                        _ => {
                            self.visit(&binding.value);
                            self.open(&binding.pattern);
                        }
                    }
                }
                self.visit(body);
            }
            other => other.children().for_each(|child| self.visit(child)),
        }
        self.close(outer_scopes);
    }

    fn is_used_in(&self, name: Name, scope: &Scope<'_>) -> bool {
        let uses = self.uses.get(&name).map_or(&[][..], Vec::as_slice);
        let first = uses.partition_point(|&place| place < scope.start);
        uses.get(first).is_some_and(|&place| place < scope.end)
    }

    fn free_names(&self) -> Vec<Name> {
        let bound: FxHashSet<Name> =
            self.scopes.iter().flat_map(|scope| scope.pattern).copied().collect();
        let mut free: Vec<Name> =
            self.uses.keys().copied().filter(|name| !bound.contains(name)).collect();
        free.sort_unstable();
        free
    }
}

fn is_short(value: &Term) -> bool {
    match value {
        Term::Number(number) => number.bit_len() <= LONGEST_SUBSTITUTED_BITS,
        other => matches!(other, Term::Variable(_)),
    }
}

/// A binder keeps its spelling unless it would hide a name that is used in its scope. Only the
/// innermost holder of the spelling can be such a name, or that holder would have been renamed.
fn choose_spellings<'a>(
    names: &'a Names,
    survey: &Survey<'a>,
    mut spellings: FxHashMap<Name, Cow<'a, str>>,
) -> FxHashMap<Name, Cow<'a, str>> {
    let free = survey.free_names();
    let outermost = Scope { pattern: &free, start: 0, end: survey.place };
    let scopes = || std::iter::once(&outermost).chain(&survey.scopes);
    let mut taken = Spellings::default();
    for &name in scopes().flat_map(|scope| scope.pattern) {
        taken.take(&made_valid(names.spelling(name)));
    }
    // For each spelling, its holders with the number and end of their scopes.
    let mut holders: FxHashMap<Cow<'a, str>, Vec<(Name, usize, usize)>> = FxHashMap::default();
    for (number, scope) in scopes().enumerate() {
        for &name in scope.pattern {
            // A term under reduction may hold several copies of one binder.
            let known = spellings.get(&name).cloned();
            let mut spelling = known.unwrap_or_else(|| made_valid(names.spelling(name)));
            let rivals = holders.entry(spelling.clone()).or_default();
            while rivals.pop_if(|(_, other, end)| *other != number && *end <= scope.start).is_some()
            {
            }
            let is_ambiguous = rivals.last().is_some_and(|&(rival, rival_number, _)| {
                let is_repeated =
                    rival_number == number && (spelling != "_" || survey.is_used_in(name, scope));
                rival != name && (is_repeated || survey.is_used_in(rival, scope))
            });
            if is_ambiguous
                || KEYWORDS.contains(&&*spelling)
                || survey.primitives.contains(&*spelling)
            {
                spelling = taken.fresh(&spelling, |number| format!("{spelling}_{number}")).into();
            } else {
                rivals.push((name, number, scope.end));
            }
            spellings.insert(name, spelling);
        }
    }
    spellings
}

fn made_valid(spelling: &str) -> Cow<'_, str> {
    let continues = |next: char| is_xid_continue(next) && next != '·' || next == '\'';
    let is_started =
        spelling.starts_with(|first| first == '_' || is_xid_start(first) && first != 'λ');
    if is_started && spelling.chars().all(continues) {
        return spelling.into();
    }
    let rest = spelling.replace(|next| !continues(next), "_");
    if is_started { rest.into() } else { format!("v{rest}").into() }
}
