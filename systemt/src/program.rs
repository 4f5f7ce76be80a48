//! A whole program: closed functions, some of them exported.

use dashu_int::IBig;

use crate::arithmetic::Domain;
use crate::names::{Name, Names};
use crate::signature::Signature;
use crate::term::{Binding, Term};
use crate::types::Type;

#[derive(Clone, Debug)]
pub struct Program {
    pub names: Names,
    pub domain: Domain,
    /// Each is a `Lambda` or a `Fix` that mentions no names but those of earlier definitions.
    pub definitions: Vec<(Name, Term)>,
    /// Never empty. The last one is the entry, and only a library has others.
    pub exports: Vec<Export>,
}

/// A definition that can be called from outside. It is a `Lambda` with one parameter for each
/// input of the signature.
#[derive(Clone, Debug)]
pub struct Export {
    pub function: Name,
    pub signature: Signature,
}

impl Program {
    /// The program `λparameters. body`, after some definitions that it may call.
    pub fn with_entry(
        mut names: Names,
        domain: Domain,
        mut definitions: Vec<(Name, Term)>,
        parameters: Vec<Name>,
        body: Term,
        signature: Signature,
    ) -> Program {
        let entry_type =
            Type::function(names.pattern_type(&parameters), signature.result_type.clone());
        let function = names.fresh(signature.name.as_str(), entry_type);
        definitions.push((function, Term::lambda(parameters, body)));
        Program { names, domain, definitions, exports: vec![Export { function, signature }] }
    }

    pub fn entry(&self) -> &Export {
        self.exports.last().expect("a program has an entry")
    }

    /// Whether any subterm of any definition passes the test.
    pub fn contains(&self, test: &impl Fn(&Term) -> bool) -> bool {
        self.definitions.iter().any(|(_, term)| term.contains(test))
    }

    pub fn prints(&self) -> bool {
        self.contains(&|term| matches!(term, Term::Print(_)))
    }

    /// Keeps only the definitions that an export can reach, and gives the others.
    pub fn drop_unused_definitions(&mut self) -> Vec<(Name, Term)> {
        let mut is_used = vec![false; self.names.count()];
        self.exports.iter().for_each(|export| is_used[export.function.index()] = true);
        for (name, term) in self.definitions.iter().rev() {
            let mut pending = Vec::from_iter(is_used[name.index()].then_some(term));
            while let Some(term) = pending.pop() {
                match term {
                    Term::Variable(name) => is_used[name.index()] = true,
                    _ => pending.extend(term.children()),
                }
            }
        }
        self.definitions.extract_if(.., |(name, _)| !is_used[name.index()]).collect()
    }

    /// Replaces the entry by one that lacks the inputs given a value here.
    pub fn fix_inputs(&mut self, values: &[Option<IBig>]) {
        if values.iter().all(Option::is_none) {
            return;
        }
        let Export { function, mut signature } =
            self.exports.pop().expect("a program has an entry");
        let is_called =
            self.contains(&|term| matches!(term, Term::Variable(name) if *name == function));
        let (parameters, body) =
            match self.definitions.iter().position(|(name, _)| *name == function) {
                Some(position) if !is_called => match self.definitions.remove(position).1 {
                    Term::Lambda(parameters, body) => (parameters, *body),
                    _ => unreachable!("an export is a lambda"),
                },
                _ => {
                    let inputs = signature.inputs.iter();
                    let parameters: Vec<Name> = inputs
                        .map(|input| {
                            self.names.fresh(input.name.as_str(), input.input_type.clone())
                        })
                        .collect();
                    let call = Term::apply(Term::Variable(function), Term::variables(&parameters));
                    (parameters, call)
                }
            };
        let (mut kept, mut fixed) = (Vec::new(), Vec::new());
        for (parameter, value) in parameters.into_iter().zip(values) {
            match value {
                Some(value) => {
                    fixed.push(Binding::substitution(parameter, Term::number(value.clone())))
                }
                None => kept.push(parameter),
            }
        }
        for index in (0..values.len()).rev().filter(|&index| values[index].is_some()) {
            signature.remove_input(index);
        }
        let entry_type =
            Type::function(self.names.pattern_type(&kept), signature.result_type.clone());
        let (original, function) = (function, self.names.retyped(function, entry_type));
        if is_called {
            self.names.move_documentation(original, function);
        }
        self.definitions.push((function, Term::lambda(kept, Term::let_in(fixed, body))));
        self.exports.push(Export { function, signature });
    }
}
