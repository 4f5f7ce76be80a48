//! A file: definitions, and then the term that is the program.

use loopc_syntax::{Diagnostic, Source, Span, Tree, closest, listed, shortened};
use loopc_systemt::{Name, Names, Type};

use super::check::{Inference, Typing};
use super::desugar::Desugarer;
use super::tree::{Binder, Binding, Kind, Pattern, Term, Variable};
use super::types::Types;
use crate::error::Error;
use crate::inference::{Copies, Schemes, Solution, TypeId};
use crate::reading::Reading;

/// A file that is well typed.
pub struct File<F> {
    pub source: Source,
    /// One that is used at several types is here once for each.
    pub definitions: Vec<Binding<F>>,
    /// The line comments before each definition.
    pub preambles: Vec<Vec<Span>>,
    /// A variable if the entry is one of the definitions.
    pub entry: Term<F>,
    pub entry_type: Type,
    /// The comments before the final term, if that is the entry.
    pub entry_preamble: Option<Vec<Span>>,
    pub binders: Vec<Binder>,
    pub types: Solution<Type>,
}

/// The items of a file, with their types inferred.
struct Inferred<F> {
    definitions: Vec<Binding<F>>,
    /// Of each definition, and then of the final term.
    preambles: Vec<Vec<Span>>,
    last: Option<(Term<F>, TypeId)>,
    types: Types,
    solution: Solution<Type>,
    schemes: Schemes,
}

impl<F: Typing> Inferred<F> {
    fn new(
        tree: &Tree,
        reading: &Reading,
        copies: &Copies,
        schemes: Option<Schemes>,
    ) -> Result<Self, Error> {
        let mut desugarer = Desugarer::new(tree, reading);
        let (mut definitions, mut preambles, mut last) = (Vec::new(), Vec::new(), None);
        for (comments, node) in tree.root().commented_parts() {
            if desugarer.type_definition(node) {
                continue;
            }
            match desugarer.binding(node) {
                Some(first) => {
                    let numbers = copies.of(first.pattern.span);
                    let others = std::iter::from_fn(|| desugarer.binding(node));
                    definitions.extend(numbers.zip([first].into_iter().chain(others)));
                    preambles.resize(definitions.len() - 1, Vec::new());
                }
                None => last = Some(desugarer.term(node)),
            }
            preambles.push(comments);
        }
        let mut inference = Inference::new(tree.source(), desugarer, copies, schemes);
        let definitions = (definitions.into_iter())
            .map(|(copy, mut definition)| {
                inference.definition(&mut definition, copy);
                definition
            })
            .collect();
        let last_type = last.as_mut().map(|term| inference.last_term(term));
        inference.settle_projections(usize::MAX);
        let Inference { types, faults, schemes, .. } = inference;
        let (last, solution) = (last.zip(last_type), faults.finish_with(types.solve())?);
        let schemes = schemes.unwrap_or_default();
        Ok(Inferred { definitions, preambles, last, types, solution, schemes })
    }

    /// With the most general type of each definition.
    fn general(tree: &Tree, reading: &Reading) -> Result<Self, Error> {
        Inferred::new(tree, reading, &Copies::default(), Some(Schemes::default()))
    }

    fn copies(self, entry: Option<&str>) -> Result<Copies, Error> {
        let entry = match (self.last, entry) {
            (Some(_), None) => None,
            _ => Some(defined_entry(&self.definitions, &self.types.binders, entry)?.0.span),
        };
        Ok(Copies::plan(&self.schemes, &self.types.unifier, entry)?)
    }
}

impl<F: Typing> File<F> {
    /// The entry is the definition called `entry`, else the final term, else `main`, else the
    /// last definition.
    pub(crate) fn read(tree: &Tree, reading: &Reading) -> Result<File<F>, Error> {
        let entry = reading.entry.as_deref();
        let Inferred { definitions, mut preambles, last, types, solution, .. } =
            Inferred::new(tree, reading, &Copies::default(), None).or_else(|_| {
                let copies = Inferred::<F>::general(tree, reading)?.copies(entry)?;
                Inferred::new(tree, reading, &copies, None)
            })?;
        let entry_preamble =
            preambles.split_off(definitions.len()).pop().filter(|_| entry.is_none());
        let (entry, entry_type) = match last {
            Some(last) if entry.is_none() => last,
            _ => defined_entry(&definitions, &types.binders, entry)?,
        };
        Ok(File {
            source: tree.source().clone(),
            definitions,
            preambles,
            entry,
            entry_type: solution[entry_type].clone(),
            entry_preamble,
            binders: types.binders,
            types: solution,
        })
    }

    /// Where each name is defined, and its most general type. The final term's place is empty.
    pub(crate) fn general_types(&self, tree: &Tree, reading: &Reading) -> Vec<(Span, String)> {
        if let Ok(Inferred { schemes, types, .. }) = Inferred::<F>::general(tree, reading) {
            return schemes.shown(&types.unifier);
        }
        // A definition whose uses say how wide its tuple is has no type without them.
        let variables = self.definitions.iter().flat_map(|each| each.pattern.variables());
        let defined = variables.map(|it| (self.binders[it.0].span, self.type_of(it).to_string()));
        let last =
            self.entry_preamble.as_ref().map(|_| (Span::default(), self.entry_type.to_string()));
        defined.chain(last).collect()
    }

    pub fn spelling(&self, variable: Variable) -> &str {
        &self.binders[variable.0].spelling
    }

    pub fn type_of(&self, variable: Variable) -> &Type {
        &self.types[self.binders[variable.0].value_type]
    }

    /// Which of these bindings, in the order of the text, binds this variable and no other.
    pub fn position_in(&self, bindings: &[Binding<F>], variable: Variable) -> Option<usize> {
        let key = |pattern: &Pattern| (pattern.span, pattern.as_variable().map(Variable::index));
        let wanted = (self.binders[variable.0].span, Some(variable.0));
        bindings.binary_search_by_key(&wanted, |each| key(&each.pattern)).ok()
    }

    /// The position of the definition that is the entry, if one is.
    pub fn entry_definition(&self) -> Option<usize> {
        let Kind::Variable(variable) = self.entry.kind else { return None };
        self.position_in(&self.definitions, variable)
    }

    /// The definitions that are in scope of the entry.
    pub fn before_entry(&self) -> &[Binding<F>] {
        match self.entry_definition() {
            Some(last) if self.entry_preamble.is_none() => &self.definitions[..=last],
            _ => &self.definitions,
        }
    }

    /// The comments that describe the entry, nearest the top first.
    pub fn entry_preambles(&self) -> Vec<Span> {
        let defining = self.entry_definition().map(|position| &self.preambles[position]);
        defining.into_iter().chain(&self.entry_preamble).flatten().copied().collect()
    }

    /// The name of the entry's definition, or `main`.
    pub fn entry_name(&self) -> &str {
        match self.entry.kind {
            Kind::Variable(variable) => self.spelling(variable),
            _ => "main",
        }
    }

    /// A name of the core for each variable, by its index.
    pub fn core_names(&self) -> (Names, Vec<Name>) {
        let mut names = Names::default();
        let fresh = |binder: &Binder| {
            names.fresh(binder.spelling.clone(), self.types[binder.value_type].clone())
        };
        let variables = self.binders.iter().map(fresh).collect();
        (names, variables)
    }
}

fn defined_entry<F>(
    definitions: &[Binding<F>],
    binders: &[Binder],
    wanted: Option<&str>,
) -> Result<(Term<F>, TypeId), Error> {
    let defined: Vec<Variable> =
        definitions.iter().flat_map(|definition| definition.pattern.variables()).collect();
    let spelling = |variable: &Variable| &*binders[variable.0].spelling;
    let named = defined.iter().rfind(|variable| spelling(variable) == wanted.unwrap_or("main"));
    let variable = match (named.or(defined.last().filter(|_| wanted.is_none())), wanted) {
        (Some(variable), _) => *variable,
        (None, Some(wanted)) => {
            let advice = match closest(wanted, defined.iter().map(spelling)) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None if defined.is_empty() => "the file has none".to_owned(),
                None => format!("the file defines {}", listed(defined.iter().map(spelling), "and")),
            };
            let wanted = shortened(wanted, 40);
            return Err(Error::usage(format!("no definition is called `{wanted}`; {advice}")));
        }
        (None, None) => {
            let end = definitions.last().map(|last| last.value.span.after()).unwrap_or_default();
            let error = Diagnostic::error("the file has no program", end, "");
            return Err(error.with_hint("end it with a term").into());
        }
    };
    let binder = &binders[variable.0];
    Ok((Term { kind: Kind::Variable(variable), span: binder.span }, binder.value_type))
}
