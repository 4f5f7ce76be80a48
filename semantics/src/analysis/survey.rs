//! One pass over a term for the facts that its text decides.

use loopc_systemt::{Binary, Name, Names, Program, Term, Type, Unary, typing};

use super::depth::{Nest, has_function};

#[derive(Default)]
pub(super) struct Survey<'p> {
    /// Every `rec`, `while` and `if`, outermost and leftmost first.
    pub commands: Vec<&'p Term>,
    /// The one of them that decides the rank, with the type that it carries.
    pub highest: Option<(&'p Term, Type)>,
    /// The rank, if conditionals are not counted.
    pub rank_of_loops: usize,
    /// A loop that carries a function, though perhaps one of level 0.
    pub builds_procedures: Option<&'p Term>,
    /// The nesting of loops in the text.
    pub deepest: Nest<'p>,
    /// A `while`, a `fix` or an `out_of_fuel`.
    pub unbounded: Option<&'p Term>,
    /// A `fix`.
    pub recursion: Option<&'p Term>,
    /// An `if` or an operator that does the work of a loop in one step.
    pub shortcut: Option<&'p Term>,
    /// Apart from the tuple in which the entry takes its inputs.
    pub has_products: bool,
    pub has_cells: bool,
    pub prints: bool,
}

impl<'p> Survey<'p> {
    pub fn of(program: &'p Program) -> Self {
        let mut surveyor =
            Surveyor { names: &program.names, loops_around: 0, survey: Survey::default() };
        for (name, term) in &program.definitions {
            surveyor.visit(match term {
                Term::Lambda(_, body) if *name == program.entry().function => body,
                _ => term,
            });
        }
        surveyor.survey
    }
}

pub(super) fn has_product(value_type: &Type) -> bool {
    match value_type {
        Type::Function(argument, result) => has_product(argument) || has_product(result),
        other => matches!(other, Type::Tuple(_)),
    }
}

/// Adding or subtracting a numeral is so many `succ`s or `pred`s, and needs no loop.
fn is_shift(operator: Binary, left: &Term, right: &Term) -> bool {
    matches!(
        (left, operator, right),
        (_, Binary::Add | Binary::Subtract, Term::Number(_)) | (Term::Number(_), Binary::Add, _)
    )
}

struct Surveyor<'p> {
    names: &'p Names,
    loops_around: usize,
    survey: Survey<'p>,
}

impl<'p> Surveyor<'p> {
    fn visit(&mut self, term: &'p Term) {
        // There is no last arm for the rest: a construct that is overlooked would count as total.
        match term {
            Term::Variable(_) | Term::Number(_) | Term::Apply(..) => {}
            Term::Tuple(_) | Term::Delay(_) => self.survey.has_products = true,
            Term::Print(_) => (self.survey.has_products, self.survey.prints) = (true, true),
            Term::Lambda(pattern, _) => self.note_pattern(pattern),
            Term::Let(bindings, _) => {
                self.survey.has_products |= bindings.iter().any(|each| each.pattern.len() != 1);
            }
            Term::Binary(operator, left, right) if is_shift(*operator, left, right) => {}
            Term::Binary(..) | Term::Unary(Unary::Not, _) => {
                self.survey.shortcut.get_or_insert(term);
            }
            Term::Unary(..) => {}
            Term::If { .. } => {
                self.survey.shortcut.get_or_insert(term);
                self.note_command(term);
            }
            Term::Rec { count, base, step } => {
                return self.visit_loop(term, &[count, base], &[step]);
            }
            Term::While { state, initial, condition, body } => {
                self.survey.unbounded.get_or_insert(term);
                self.note_pattern(state);
                return self.visit_loop(term, &[initial], &[condition, body]);
            }
            Term::Fix { parameters, .. } => {
                self.survey.unbounded.get_or_insert(term);
                self.survey.recursion.get_or_insert(term);
                self.note_pattern(parameters);
            }
            Term::Halt(_, its_type) => {
                self.survey.unbounded.get_or_insert(term);
                self.survey.has_products |= has_product(its_type);
            }
            Term::New(_) | Term::Get(_) | Term::Set(..) => {
                self.survey.has_cells = true;
                self.survey.has_products |= matches!(term, Term::Set(..));
            }
        }
        term.children().for_each(|child| self.visit(child));
    }

    fn note_pattern(&mut self, pattern: &[Name]) {
        self.survey.has_products |= has_product(&self.names.pattern_type(pattern));
    }

    /// Gives the type that it carries.
    fn note_command(&mut self, term: &'p Term) -> Type {
        self.survey.commands.push(term);
        let state = typing::type_of(self.names, term);
        let parts = state.components().iter().rev();
        let carried = parts.max_by_key(|part| part.level()).unwrap_or(&state);
        // Of a loop and an `if` that carry the same level, the loop is the better reason.
        let weight = |term: &Term, of: &Type| (of.level(), !matches!(term, Term::If { .. }));
        let highest = self.survey.highest.as_ref();
        if highest.is_none_or(|(other, its_type)| weight(term, carried) > weight(other, its_type)) {
            self.survey.highest = Some((term, carried.clone()));
        }
        state
    }

    fn visit_loop(&mut self, term: &'p Term, before: &[&'p Term], inside: &[&'p Term]) {
        let state = self.note_command(term);
        self.survey.rank_of_loops = self.survey.rank_of_loops.max(state.level());
        if has_function(&state) {
            self.survey.builds_procedures.get_or_insert(term);
        }
        before.iter().for_each(|part| self.visit(part));
        self.loops_around += 1;
        self.survey.deepest =
            self.survey.deepest.deeper(Nest { depth: self.loops_around, innermost: Some(term) });
        inside.iter().for_each(|part| self.visit(part));
        self.loops_around -= 1;
    }
}
