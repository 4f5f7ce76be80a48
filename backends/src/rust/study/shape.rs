//! Rewrites a term into shapes that Rust has words for.
//!
//! - A function has a parameter for each component of its argument, and a call an argument for each.
//! - The step of a `Rec` is two `Lambda`s, and the condition of a `While` is a `Lambda` of the state.
//! - A `Lambda` that is applied at once is a `Let`.
//! - What the papers write as a substitution is carried out, unless it is a statement of the source.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::pure::plain_step;
use loopc_systemt::typing::type_of;
use loopc_systemt::{Binding, Name, Names, Program, Term, Type};

pub fn shaped(original: &Program) -> Program {
    let mut program = original.clone();
    program.drop_unused_definitions();
    let (aliases, used) = Default::default();
    let mut shaper = Shaper { names: &mut program.names, aliases, used };
    for (defined, term) in &mut program.definitions {
        if let Term::Fix { name, .. } = term {
            shaper.aliases.insert(*name, *defined);
        }
        shaper.term(term);
    }
    program
}

/// The index, the state and the body of a shaped `Rec`'s step.
pub fn step(step: &Term) -> (Name, &[Name], &Term) {
    match step {
        Term::Lambda(index, inner) if let Term::Lambda(state, body) = &**inner => {
            (index[0], state, body)
        }
        _ => unreachable!("the step is plain"),
    }
}

struct Shaper<'a> {
    names: &'a mut Names,
    aliases: FxHashMap<Name, Name>,
    used: FxHashSet<Name>,
}

impl Shaper<'_> {
    fn term(&mut self, term: &mut Term) {
        plain_step(self.names, term);
        match term {
            Term::Variable(name) => {
                *name = self.resolved(*name);
                self.used.insert(*name);
            }
            Term::Lambda(parameters, body) | Term::Fix { parameters, body, .. } => {
                if let [whole] = parameters[..]
                    && let Type::Tuple(parts) = self.names.type_of(whole).clone()
                {
                    *parameters = self.parts(&parts);
                    let binding = Binding::new(vec![whole], Term::variables(parameters));
                    **body = Term::let_in(vec![binding], body.take());
                }
                self.term(body);
            }
            Term::Apply(function, argument) if matches!(**function, Term::Lambda(..)) => {
                if let Term::Lambda(parameters, body) = function.take() {
                    *term = Term::let_in(vec![Binding::new(parameters, argument.take())], *body);
                }
                self.term(term);
            }
            Term::Apply(function, argument)
                if !matches!(**argument, Term::Tuple(_))
                    && let Type::Tuple(parts) = type_of(self.names, argument) =>
            {
                let callee = self.names.fresh("function", type_of(self.names, function));
                let parts = self.parts(&parts);
                let call = Term::apply(Term::Variable(callee), Term::variables(&parts));
                let function = Binding::substitution(callee, function.take());
                *term = Term::let_in(vec![function, Binding::new(parts, argument.take())], call);
                self.term(term);
            }
            Term::Rec { count, base, step } => {
                let Term::Lambda(_, inner) = &mut **step else { unreachable!("the step is plain") };
                let Term::Lambda(_, body) = &mut **inner else { unreachable!("the step is plain") };
                [count, base, body].into_iter().for_each(|part| self.term(part));
            }
            Term::While { state, initial, condition, body } => {
                let tested: Vec<Name> = state.iter().map(|&name| self.names.copy(name)).collect();
                self.term(initial);
                self.aliases.extend(state.iter().copied().zip(tested.iter().copied()));
                self.term(condition);
                state.iter().for_each(|name| _ = self.aliases.remove(name));
                self.term(body);
                **condition = Term::lambda(tested, condition.take());
            }
            Term::Let(bindings, body) => *term = self.block(std::mem::take(bindings), body.take()),
            _ => term.children_mut().for_each(|child| self.term(child)),
        }
        if let Term::If { condition, .. } = term
            && let Term::Let(bindings, test) = &mut **condition
        {
            let bindings = std::mem::take(bindings);
            **condition = test.take();
            *term = Term::let_in(bindings, term.take());
        }
    }

    fn block(&mut self, bindings: Vec<Binding>, mut body: Term) -> Term {
        let (mut kept, mut is_quoted) = (Vec::new(), false);
        for mut binding in bindings {
            self.term(&mut binding.value);
            if binding.pattern.is_empty()
                && binding.comment.is_none()
                && binding.value == Term::tuple([])
            {
                is_quoted = false;
                continue;
            }
            let is_statement = std::mem::replace(&mut is_quoted, binding.comment.is_some());
            let implied = match binding.pattern[..] {
                [name] if binding.is_substitution && !is_statement => Some(name),
                _ => None,
            };
            match (implied.filter(|&name| self.names.heading(name).is_none()), &binding.value) {
                (Some(name), Term::Variable(other)) => _ = self.aliases.insert(name, *other),
                (Some(name), Term::Number(_) | Term::Lambda(..)) => {
                    kept.push((Some(name), binding))
                }
                _ => kept.push((None, binding)),
            }
        }
        self.term(&mut body);
        // An output's first value is mostly never read.
        kept.retain(|(initial, _)| initial.is_none_or(|name| self.used.contains(&name)));
        Term::let_in(kept.into_iter().map(|(_, binding)| binding).collect(), body)
    }

    fn resolved(&self, name: Name) -> Name {
        self.aliases.get(&name).copied().unwrap_or(name)
    }

    fn parts(&mut self, types: &[Type]) -> Vec<Name> {
        types.iter().map(|part| self.names.fresh("part", part.clone())).collect()
    }
}
