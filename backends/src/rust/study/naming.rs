//! Identifiers. A binder hides the last one of its spelling, as in the papers, unless that one is
//! still to be read.

use std::ops::Range;

use loopc_memory::FxHashMap;
use loopc_systemt::{Name, Program, Term};

use crate::prepare::{Case, Scope};
use crate::rust::setting::is_reserved;

/// After so many variants of a spelling, the next is one that is sure to be free.
const MOST_TRIES: usize = 16;

pub struct Identifiers(Vec<String>);

impl Identifiers {
    /// Also gives the scope in which they are all taken.
    pub fn choose(program: &Program) -> (Identifiers, Scope) {
        let names = &program.names;
        let mut scope = Scope::new(is_reserved, Case::Snake);
        let mut identifiers = vec![String::new(); names.count()];
        let mut holders: FxHashMap<String, Vec<(Name, Range<usize>)>> = FxHashMap::default();
        let exports = program.exports.iter().map(|export| export.function);
        for function in exports.chain(program.definitions.iter().map(|(name, _)| *name)) {
            if identifiers[function.index()].is_empty() {
                let identifier = scope.claim(names.spelling(function));
                holders.insert(identifier.clone(), vec![(function, 0..usize::MAX)]);
                identifiers[function.index()] = identifier;
            }
        }

        let mut survey =
            Survey { now: 0, reads: vec![Vec::new(); names.count()], binders: Vec::new() };
        program.definitions.iter().for_each(|(_, term)| survey.term(term));
        let is_read_in = |name: Name, stretch: &Range<usize>| {
            let reads = &survey.reads[name.index()];
            reads
                .get(reads.partition_point(|&at| at < stretch.start))
                .is_some_and(|&at| at < stretch.end)
        };
        for (name, stretch) in &survey.binders {
            let stem = Case::Snake.spell(names.spelling(*name));
            let mark = if survey.reads[name.index()].is_empty() { "_" } else { "" };
            let first = format!("{mark}{stem}{}", if is_reserved(&stem) { "_" } else { "" });
            let numbers = (2..MOST_TRIES).chain(MOST_TRIES + name.index()..);
            let variants = numbers.map(|number| format!("{mark}{stem}_{number}"));
            let chosen = [first].into_iter().chain(variants).find(|candidate| {
                // Clippy objects to `x` beside `_x`.
                let twin =
                    candidate.strip_prefix('_').map_or(format!("_{candidate}"), str::to_owned);
                let beside = holders.get(&twin).and_then(|earlier| earlier.last());
                if beside.is_some_and(|(_, its)| its.start == stretch.start) {
                    return false;
                }
                let Some(earlier) = holders.get_mut(candidate) else { return true };
                while earlier.pop_if(|(_, its)| its.end <= stretch.start).is_some() {}
                // Those of one pattern start together.
                earlier.last().is_none_or(|(other, its)| {
                    its.start != stretch.start && !is_read_in(*other, stretch)
                })
            });
            let chosen = chosen.expect("variants never run out");
            holders.entry(chosen.clone()).or_default().push((*name, stretch.clone()));
            scope.taken.take(&chosen);
            identifiers[name.index()] = chosen;
        }
        (Identifiers(identifiers), scope)
    }

    pub fn of(&self, name: Name) -> &str {
        &self.0[name.index()]
    }
}

/// Numbers the places of a program in the order of its text.
struct Survey {
    now: usize,
    reads: Vec<Vec<usize>>,
    /// Each with its scope.
    binders: Vec<(Name, Range<usize>)>,
}

impl Survey {
    fn term(&mut self, term: &Term) {
        let mut opened = Vec::new();
        match term {
            Term::Variable(name) => self.reads[name.index()].push(self.now),
            Term::Lambda(parameters, body) => {
                opened.extend(self.bind(parameters));
                self.term(body);
            }
            Term::Fix { name, parameters, body } => {
                opened.extend(self.bind(&[&parameters[..], &[*name]].concat()));
                self.term(body);
            }
            Term::Rec { count, base, step } => {
                let (index, state, body) = super::shape::step(step);
                [count, base].into_iter().for_each(|part| self.term(part));
                opened.extend(self.bind(&[&[index], state].concat()));
                self.term(body);
            }
            Term::While { state, initial, condition, body } => {
                [initial, condition].into_iter().for_each(|part| self.term(part));
                opened.extend(self.bind(state));
                self.term(body);
            }
            Term::Let(bindings, body) => {
                for binding in bindings {
                    self.term(&binding.value);
                    opened.extend(self.bind(&binding.pattern));
                }
                self.term(body);
            }
            _ => term.children().for_each(|child| self.term(child)),
        }
        self.now += 1;
        opened.into_iter().for_each(|index| self.binders[index].1.end = self.now);
    }

    fn bind(&mut self, pattern: &[Name]) -> Range<usize> {
        self.now += 1;
        let first = self.binders.len();
        self.binders.extend(pattern.iter().map(|&name| (name, self.now..self.now)));
        first..self.binders.len()
    }
}
