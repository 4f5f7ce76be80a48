//! What the text of a program says about how each name is used.

use std::ops::Range;
use std::rc::Rc;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Name;

use crate::by_name::tree::{Program, Term};

pub(super) struct Usage {
    pub size: usize,
    /// Whether the program declares any variable.
    pub has_state: bool,
    occurrences: Vec<usize>,
    /// For each name, bit n says that it stands somewhere with n arguments.
    argument_counts: Vec<u64>,
    /// For a recursive procedure, each parameter that every recursive call passes on unchanged.
    unchanged: FxHashMap<Name, Vec<Option<Name>>>,
    outlines: FxHashMap<*const Term, Rc<Outline>>,
}

/// What must be known of a term to decide whether to copy it.
pub(super) struct Outline {
    pub size: usize,
    pub free: Vec<Name>,
}

impl Usage {
    pub fn of(program: &Program) -> Usage {
        let mut usage = Usage {
            size: 0,
            has_state: false,
            occurrences: vec![0; program.names.count()],
            argument_counts: vec![0; program.names.count()],
            unchanged: FxHashMap::default(),
            outlines: FxHashMap::default(),
        };
        usage.count(&program.term, &[]);
        usage
    }

    pub fn is_used_once_at_most(&self, name: Name) -> bool {
        self.occurrences[name.index()] <= 1
    }

    pub fn is_applied_to(&self, name: Name, mut counts: Range<usize>) -> bool {
        counts.any(|count| count < 64 && self.argument_counts[name.index()] >> count & 1 == 1)
    }

    pub fn is_passed_unchanged(&self, procedure: Name, position: usize) -> bool {
        self.unchanged[&procedure].get(position).is_some_and(Option::is_some)
    }

    pub fn outline(&mut self, term: &Term) -> Rc<Outline> {
        if let Some(outline) = self.outlines.get(&std::ptr::from_ref(term)) {
            return outline.clone();
        }
        let mut outline = Outline { size: 0, free: Vec::new() };
        self.extend(&mut outline, &mut FxHashSet::default(), term);
        let outline = Rc::new(outline);
        self.outlines.insert(term, outline.clone());
        outline
    }

    /// `seen` has the names that are bound inside, or are in the outline already.
    fn extend(&mut self, outline: &mut Outline, seen: &mut FxHashSet<Name>, term: &Term) {
        outline.size += usize::from(!matches!(term, Term::Noted(..)));
        match term {
            Term::Variable(name) if seen.insert(*name) => outline.free.push(*name),
            Term::Lambda(parameters, _) => seen.extend(parameters),
            Term::Let(bindings, _) => seen.extend(bindings.iter().map(|(name, _)| name)),
            Term::New(name, ..) => seen.extend([name]),
            _ => {}
        }
        // Arguments will be asked about themselves, so they are worth remembering.
        for child in term.children() {
            if matches!((term, child), (Term::Apply(..), Term::Apply(..) | Term::Lambda(..))) {
                let inner = self.outline(child);
                outline.size += inner.size;
                outline.free.extend(inner.free.iter().filter(|&&name| seen.insert(name)));
            } else {
                self.extend(outline, seen, child);
            }
        }
    }

    fn count(&mut self, term: &Term, arguments: &[Term]) {
        self.size += 1;
        match term {
            Term::Variable(name) => {
                self.occurrences[name.index()] += 1;
                self.argument_counts[name.index()] |= 1 << arguments.len().min(63);
                let unchanged = self.unchanged.get_mut(name).into_iter().flatten();
                for (position, parameter) in unchanged.enumerate() {
                    let passed = arguments.get(position);
                    parameter.take_if(|own| !matches!(passed, Some(Term::Variable(x)) if x == own));
                }
            }
            Term::Apply(function, arguments) => {
                self.count(function, arguments);
                return arguments.iter().for_each(|argument| self.count(argument, &[]));
            }
            Term::Fix(function) if let Term::Lambda(binders, _) = &**function => {
                self.unchanged.insert(binders[0], binders[1..].iter().copied().map(Some).collect());
            }
            Term::New(..) => self.has_state = true,
            _ => {}
        }
        term.children().into_iter().for_each(|child| self.count(child, &[]));
    }
}
