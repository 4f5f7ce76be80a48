//! The lints that a file allows: those that the papers' form or the source itself would provoke.

use std::collections::BTreeSet;
use std::mem::discriminant;

use dashu_int::IBig;
use loopc_systemt::typing::type_of;
use loopc_systemt::{Binary, Binding, Name, Names, Program, Term, Type};

use super::layout::listed;
use crate::prepare::Case;
use crate::printing::layout::{render, text};
use crate::request::Integers;

/// Clippy's limit.
const MOST_PARAMETERS: usize = 7;

/// The attribute and its line break, or nothing.
pub fn allowed(program: &Program, integers: Integers) -> String {
    let is_word = integers == Integers::Word;
    let mut finder = Finder { names: &program.names, is_word, lints: BTreeSet::new() };
    // The host need not call every function.
    finder.allow("dead_code", program.exports.len() > 1);
    for (_, term) in &program.definitions {
        let (Term::Lambda(parameters, _) | Term::Fix { parameters, .. }) = term else { continue };
        finder.allow("clippy::too_many_arguments", parameters.len() > MOST_PARAMETERS);
        finder.allow("unconditional_recursion", matches!(term, Term::Fix { .. }));
        finder.allow("clippy::only_used_in_recursion", matches!(term, Term::Fix { .. }));
        finder.term(term);
    }
    if finder.lints.is_empty() {
        return String::new();
    }
    let lints = listed(finder.lints.into_iter().map(text).collect());
    render(&text("#![allow").append(lints).append("]"), 0) + "\n"
}

struct Finder<'a> {
    names: &'a Names,
    is_word: bool,
    lints: BTreeSet<&'static str>,
}

impl Finder<'_> {
    fn allow(&mut self, lint: &'static str, is_provoked: bool) {
        self.lints.extend(is_provoked.then_some(lint));
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Let(bindings, result) => {
                let last = bindings.iter().rfind(|binding| binding.comment.is_none());
                let is_returned = |name| last.is_some_and(|last| last.pattern == [name]);
                self.allow(
                    "clippy::let_and_return",
                    matches!(**result, Term::Variable(name) if is_returned(name)),
                );
                let statements: Vec<&Binding> =
                    bindings.iter().filter(|it| it.comment.is_none()).collect();
                statements.iter().for_each(|binding| self.binding(binding));
                let is_swap =
                    statements.array_windows().any(|[first, second]| self.undoes(first, second));
                self.allow("clippy::almost_swapped", is_swap);
            }
            Term::If { condition, then, otherwise } => {
                let mut next = &**otherwise;
                if let Term::If { then, .. } = next {
                    next = then;
                }
                self.allow("clippy::if_same_then_else", self.resembles(then, next));
                self.allow("clippy::needless_ifs", is_idle(then) && is_idle(otherwise));
                let is_lone_if = matches!(code(then)[..], [Term::If { .. }]);
                self.allow("clippy::collapsible_if", is_lone_if && is_idle(otherwise));
                next = otherwise;
                while let Term::If { condition: later, otherwise, .. } = next {
                    self.allow("clippy::ifs_same_cond", self.resembles(condition, later));
                    next = otherwise;
                }
            }
            Term::Binary(operator, left, right) => self.operation(*operator, left, right),
            Term::Apply(_, argument) if let Term::Tuple(arguments) = &**argument => {
                self.allow("clippy::unit_arg", arguments.iter().any(|it| self.is_unit(it)));
            }
            Term::Rec { base: state, .. } | Term::While { initial: state, .. } => {
                self.allow("clippy::unit_arg", self.is_unit(state));
            }
            _ => {}
        }
        term.children().for_each(|child| self.term(child));
    }

    fn binding(&mut self, Binding { pattern, value, .. }: &Binding) {
        let [name] = pattern[..] else { return };
        self.allow("clippy::let_unit_value", *self.names.type_of(name) == Type::unit());
        self.allow(
            "clippy::redundant_locals",
            matches!(value, Term::Variable(it) if self.is_alike(*it, name)),
        );
    }

    /// `a := b; b := a`
    fn undoes(&self, first: &Binding, second: &Binding) -> bool {
        matches!((&first.value, &second.pattern[..]), (Term::Variable(read), [set]) if self.is_alike(*read, *set))
            && second.value == Term::variables(&first.pattern)
    }

    fn operation(&mut self, operator: Binary, left: &Term, right: &Term) {
        let is_infix = operator.is_test() || operator == Binary::Subtract && !self.is_word;
        self.allow("clippy::eq_op", is_infix && self.resembles(left, right));
        let is_zero = |side: &Term| matches!(side, Term::Number(number) if number.is_zero());
        self.allow(
            "clippy::erasing_op",
            operator == Binary::Multiply && !self.is_word && is_zero(right),
        );
        let is_extreme = |side: &Term| {
            is_zero(side)
                || matches!(side, Term::Number(it) if *it >= i64::MAX.into() || *it == IBig::from(i64::MIN))
        };
        let is_ordering = (Binary::Less..=Binary::GreaterOrEqual).contains(&operator);
        if self.is_word && is_ordering && (is_extreme(left) || is_extreme(right)) {
            self.lints.extend(["unused_comparisons", "clippy::absurd_extreme_comparisons"]);
        }
        let is_step = |side: &Term| match side {
            Term::Binary(Binary::Add | Binary::Subtract, _, right) => **right == Term::number(1),
            _ => matches!(side, Term::Unary(..)),
        };
        self.allow(
            "clippy::int_plus_one",
            !self.is_word && is_ordering && (is_step(left) || is_step(right)),
        );
        let is_bound =
            |side: &Term| matches!(side, Term::Binary(Binary::Minimum | Binary::Maximum, ..));
        let is_clamp = matches!(operator, Binary::Minimum | Binary::Maximum)
            && (is_bound(left) || is_bound(right));
        self.allow("clippy::min_max", is_clamp);
    }

    fn is_unit(&self, term: &Term) -> bool {
        !matches!(term, Term::Tuple(_)) && type_of(self.names, term) == Type::unit()
    }

    fn is_alike(&self, one: Name, other: Name) -> bool {
        let [one, other] = [one, other].map(|name| self.names.spelling(name));
        Case::Snake.spell(one) == Case::Snake.spell(other)
    }

    /// Whether they may be printed alike, comments apart.
    fn resembles(&self, one: &Term, other: &Term) -> bool {
        let (ones, others) = (code(one), code(other));
        ones.len() == others.len()
            && ones.into_iter().zip(others).all(|pair| match pair {
                (Term::Variable(one), Term::Variable(other)) => self.is_alike(*one, *other),
                (Term::Number(one), Term::Number(other)) => one == other,
                // Clippy sees through `x < y` and `y > x`.
                (Term::Binary(one, a, b), Term::Binary(other, c, d)) => {
                    (one == other || one.is_test() && other.is_test())
                        && (self.resembles(a, c) && self.resembles(b, d)
                            || self.resembles(a, d) && self.resembles(b, c))
                }
                (one, other) => {
                    discriminant(one) == discriminant(other)
                        && one
                            .children()
                            .zip(other.children())
                            .all(|(one, other)| self.resembles(one, other))
                }
            })
    }
}

/// The parts of a block that are more than `()`.
fn code(term: &Term) -> Vec<&Term> {
    let parts = if let Term::Let(..) = term { term.children().collect() } else { vec![term] };
    parts.into_iter().filter(|part| !matches!(part, Term::Tuple(all) if all.is_empty())).collect()
}

fn is_idle(term: &Term) -> bool {
    code(term).is_empty()
}
