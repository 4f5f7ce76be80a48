//! One pass over a term for the facts that its text decides.

use loopc_systemt::{Name, Names, Program, Term, Type, typing};

use super::copies::Copies;
use super::depth::{Nest, expansion_depth, has_function};

#[derive(Default)]
pub(super) struct Survey<'p> {
    /// Every `rec` and `while`, outermost and leftmost first.
    pub loops: Vec<&'p Term>,
    /// The loop that decides the rank, with the type that it carries.
    pub highest: Option<(&'p Term, Type)>,
    /// A loop that carries a function, though perhaps one of level 0.
    pub builds_procedures: Option<&'p Term>,
    /// The nesting of loops in the text.
    pub deepest: Nest<'p>,
    /// A `while`, a `fix` or an `out_of_fuel`.
    pub unbounded: Option<&'p Term>,
    /// A loop, or an operator that expands to one, whose bound depends on more than the inputs.
    pub computed_bound: Option<&'p Term>,
    pub has_products: bool,
    pub has_cells: bool,
}

/// The level of the outermost λ whose variable a term depends on, through any number of `let`s.
/// The restriction of Theorem 6.1 is that a loop's bound depends on none.
type Dependence = usize;

const INPUTS_ALONE: Dependence = usize::MAX;

impl<'p> Survey<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut surveyor = Surveyor {
            names: &program.names,
            copies: Copies::of(program),
            dependences: vec![INPUTS_ALONE; program.names.count()],
            level: 0,
            loops_around: 0,
            survey: Survey::default(),
        };
        for (name, term) in &program.definitions {
            let term = match term {
                Term::Lambda(_, body) if *name == program.entry().function => body,
                _ => term,
            };
            surveyor.dependences[name.index()] = surveyor.visit(term);
        }
        surveyor.survey
    }
}

struct Surveyor<'p> {
    names: &'p Names,
    copies: Copies,
    dependences: Vec<Dependence>,
    level: usize,
    loops_around: usize,
    survey: Survey<'p>,
}

impl<'p> Surveyor<'p> {
    fn bind(&mut self, pattern: &[Name], dependence: Dependence) {
        self.survey.has_products |= pattern.len() != 1;
        pattern.iter().for_each(|name| self.dependences[name.index()] = dependence);
    }

    fn visit_all(&mut self, terms: impl IntoIterator<Item = &'p Term>) -> Dependence {
        terms.into_iter().map(|term| self.visit(term)).min().unwrap_or(INPUTS_ALONE)
    }

    fn visit_under(
        &mut self,
        pattern: &[Name],
        bodies: impl IntoIterator<Item = &'p Term>,
    ) -> Dependence {
        self.level += 1;
        self.bind(pattern, self.level);
        let dependence = self.visit_all(bodies);
        self.level -= 1;
        if dependence > self.level { INPUTS_ALONE } else { dependence }
    }

    fn visit(&mut self, term: &'p Term) -> Dependence {
        if matches!(term, Term::While { .. } | Term::Fix { .. } | Term::Halt(..)) {
            self.survey.unbounded.get_or_insert(term);
        }
        match term {
            Term::Variable(name) => self.dependences[self.copies.original(*name).index()],
            Term::Lambda(parameters, body) | Term::Fix { parameters, body, .. } => {
                self.visit_under(parameters, [&**body])
            }
            Term::Let(bindings, body) => {
                for binding in bindings {
                    let dependence = self.visit(&binding.value);
                    self.bind(&binding.pattern, dependence);
                }
                self.visit(body)
            }
            Term::Rec { count, base, step } => {
                self.note_loop(term);
                let bound = self.visit(count);
                if bound != INPUTS_ALONE {
                    self.survey.computed_bound.get_or_insert(term);
                }
                bound.min(self.visit(base)).min(self.in_loop(term, |this| this.visit(step)))
            }
            Term::While { state, initial, condition, body } => {
                self.note_loop(term);
                let initial = self.visit(initial);
                initial
                    .min(self.in_loop(term, |this| this.visit_under(state, [&**condition, body])))
            }
            Term::Binary(operator, left, right) => {
                let dependences = [self.visit(left), self.visit(right)];
                let is_given = dependences.map(|each| each == INPUTS_ALONE);
                if is_given != [true; 2] && expansion_depth(*operator, is_given) > 0 {
                    self.survey.computed_bound.get_or_insert(term);
                }
                dependences[0].min(dependences[1])
            }
            Term::New(_) | Term::Get(_) | Term::Set(..) => {
                self.survey.has_cells = true;
                self.visit_all(term.children());
                0
            }
            _ => {
                self.survey.has_products |= matches!(term, Term::Tuple(_) | Term::Delay(_));
                self.visit_all(term.children())
            }
        }
    }

    fn note_loop(&mut self, term: &'p Term) {
        self.survey.loops.push(term);
        let state = typing::type_of(self.names, term);
        if has_function(&state) {
            self.survey.builds_procedures.get_or_insert(term);
        }
        for carried in state.components() {
            if self
                .survey
                .highest
                .as_ref()
                .is_none_or(|(_, highest)| carried.level() > highest.level())
            {
                self.survey.highest = Some((term, carried.clone()));
            }
        }
        self.survey.highest.get_or_insert((term, state));
    }

    fn in_loop(
        &mut self,
        term: &'p Term,
        visit: impl FnOnce(&mut Self) -> Dependence,
    ) -> Dependence {
        self.loops_around += 1;
        self.survey.deepest =
            self.survey.deepest.deeper(Nest { depth: self.loops_around, innermost: Some(term) });
        let dependence = visit(self);
        self.loops_around -= 1;
        dependence
    }
}
