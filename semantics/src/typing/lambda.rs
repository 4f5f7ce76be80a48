//! The derivations of PCF and System T, which differ only in their [`Rules`].

use std::fmt::Display;

use loopc_frontend::Error;
use loopc_frontend::lambda::{Binding, File, Kind, Pattern, Term, Variable};
use loopc_memory::FxHashSet;
use loopc_systemt::Type;

use super::forms::Rules;
use super::judgement::{Context, DEFINED, DEFINITION, Derived, Judge, MOST_ASSUMPTIONS, brief};
use super::lambda_text::Text;

const LONGEST_SUBSTITUTION: usize = 60;

pub(super) fn derive<F: Rules>(file: &File<F>, judge: Judge<'_>) -> Derived {
    let defined = file.definitions.iter().flat_map(|each| each.pattern.variables()).collect();
    let mut deriver = Deriver { file, defined, context: Context::default(), judge };
    for Binding { pattern, value } in &file.definitions {
        (deriver.judge.depth, deriver.judge.span) = (0, Some(pattern.span));
        deriver.conclude(
            DEFINITION,
            Text(file).pattern(pattern),
            &file.types[pattern.value_type],
        )?;
        deriver.term(value, 1)?;
    }
    deriver.term(&file.entry, 0)
}

struct Deriver<'a, 't, F> {
    file: &'a File<F>,
    defined: FxHashSet<Variable>,
    context: Context,
    judge: Judge<'t>,
}

impl<F: Rules> Deriver<'_, '_, F> {
    /// A list of arguments, operators or bindings is a nest in the paper, with a node for each.
    fn term(&mut self, term: &Term<F>, depth: usize) -> Derived {
        let (text, whole, outer) = (Text(self.file), self.type_of(term), self.context.0.len());
        (self.judge.depth, self.judge.span) = (depth, Some(term.span));
        let mut conclude = |rule| self.judge.conclude(rule, &self.context, text.term(term), &whole);
        match &term.kind {
            Kind::Variable(variable) if self.defined.contains(variable) => conclude(DEFINED)?,
            Kind::Variable(_) => conclude(F::VARIABLE)?,
            Kind::Number(number) => conclude(if number.is_zero() { F::ZERO } else { "numeral" })?,
            Kind::Lambda(parameter, body) => {
                conclude(F::ABSTRACTION)?;
                let body = self.substitute(body, depth + 1)?;
                self.assume(parameter);
                self.term(body, depth + 1)?;
            }
            Kind::Substituted(..) => {
                conclude("substituted")?;
                let body = self.substitute(term, depth + 1)?;
                self.term(body, depth + 1)?;
            }
            Kind::Form { form, operands, .. } => {
                conclude(form.names().0)?;
                operands.iter().try_for_each(|operand| self.term(operand, depth + 1))?;
            }
            Kind::Apply(function, arguments) => {
                let types = results(self.type_of(function), arguments.len());
                for count in (1..=arguments.len()).rev() {
                    let so_far = text.application(function, &arguments[..count]);
                    self.conclude(F::APPLICATION, so_far, &types[count])?;
                }
                self.leftward(function, arguments.iter())?;
            }
            Kind::Chain(first, rest) => {
                for count in (1..=rest.len()).rev() {
                    self.conclude("operator", text.chain(first, &rest[..count]), &whole)?;
                }
                self.leftward(first, rest.iter().map(|(_, operand)| operand))?;
            }
            Kind::Let(bindings, body) => {
                for (position, Binding { pattern, value }) in bindings.iter().enumerate() {
                    (self.judge.depth, self.judge.span) = (depth + position, Some(term.span));
                    self.conclude("let", text.let_in(&bindings[position..], body), &whole)?;
                    self.term(value, depth + position + 1)?;
                    self.assume(pattern);
                }
                self.term(body, depth + bindings.len())?;
            }
            Kind::Name(_) | Kind::Annotated(..) => unreachable!("a checked term has none"),
        }
        self.context.0.truncate(outer);
        Ok(())
    }

    /// The premises of a nest that leans left, whose innermost node has just been reported.
    fn leftward<'a>(&mut self, first: &Term<F>, rest: impl Iterator<Item = &'a Term<F>>) -> Derived
    where
        F: 'a,
    {
        let innermost = self.judge.depth;
        self.term(first, innermost)?;
        rest.enumerate().try_for_each(|(position, next)| self.term(next, innermost - position))
    }

    /// If the term is `M⟨σ⟩`, derives `σ ⊨ Δ`, assumes Δ, and gives M.
    fn substitute<'a>(&mut self, term: &'a Term<F>, depth: usize) -> Result<&'a Term<F>, Error> {
        let Kind::Substituted(bindings, body) = &term.kind else { return Ok(term) };
        let outer = std::mem::take(&mut self.context);
        (self.judge.depth, self.judge.span) = (depth, Some(term.span));
        for count in (0..=bindings.len()).rev() {
            self.models(&bindings[..count])?;
        }
        for (position, Binding { value, .. }) in bindings.iter().enumerate() {
            let depth = depth + bindings.len() - position;
            if !matches!(value.kind, Kind::Substituted(..)) {
                self.judge.depth = depth;
                self.models(&[])?;
            }
            let value = self.substitute(value, depth)?;
            self.term(value, depth)?;
            self.context.0.clear();
        }
        self.context = outer;
        bindings.iter().for_each(|binding| self.assume(&binding.pattern));
        Ok(body)
    }

    /// The context is empty.
    fn models(&mut self, bindings: &[Binding<F>]) -> Derived {
        if bindings.is_empty() {
            return self.judge.report("σ_0", "<> ⊨ ∅".into());
        }
        let shown = &bindings[bindings.len().saturating_sub(MOST_ASSUMPTIONS + 1)..];
        shown.iter().for_each(|binding| self.assume(&binding.pattern));
        let substitution = brief(Text(self.file).substitution(bindings), LONGEST_SUBSTITUTION);
        self.judge.report("σ", format!("{substitution} ⊨ {}", std::mem::take(&mut self.context)))
    }

    fn conclude(&mut self, rule: &str, term: impl Display, its_type: &Type) -> Derived {
        self.judge.conclude(rule, &self.context, term, its_type)
    }

    fn assume(&mut self, pattern: &Pattern) {
        for variable in pattern.variables() {
            let binder = &self.file.binders[variable.index()];
            self.context.assume(&binder.spelling, &self.file.types[binder.value_type]);
        }
    }

    fn type_of(&self, term: &Term<F>) -> Type {
        let types = &self.file.types;
        match &term.kind {
            Kind::Variable(variable) => {
                types[self.file.binders[variable.index()].value_type].clone()
            }
            Kind::Lambda(parameter, body) => {
                Type::function(types[parameter.value_type].clone(), self.type_of(body))
            }
            Kind::Apply(function, arguments) => {
                results(self.type_of(function), arguments.len()).swap_remove(arguments.len())
            }
            Kind::Let(_, body) | Kind::Substituted(_, body) => self.type_of(body),
            Kind::Form { result, .. } => types[*result].clone(),
            _ => Type::Int,
        }
    }
}

/// The type of a function after no argument, after one, and so on up to `count`.
pub(super) fn results(function: Type, count: usize) -> Vec<Type> {
    let rest = |so_far: &Type| so_far.as_function().map(|(_, result)| result.clone());
    std::iter::successors(Some(function), rest).take(count + 1).collect()
}
