//! A file: definitions, and then the term that is the program.

use loopc_syntax::{Diagnostic, Source, Span, closest, listed, shortened};
use loopc_systemt::{Name, Names, Type};

use super::check::{Inference, Typing};
use super::reader::{Read, Reader};
use super::tree::{Binder, Binding, Kind, Term, Variable};
use crate::error::Error;
use crate::inference::{Solution, TypeId};

/// A file that is well typed.
pub struct File<F> {
    pub source: Source,
    pub definitions: Vec<Binding<F>>,
    /// The comments before each definition.
    pub preambles: Vec<Span>,
    /// A variable if the entry is one of the definitions.
    pub entry: Term<F>,
    pub entry_type: Type,
    /// The comments before the final term, if that is the entry.
    pub entry_preamble: Option<Span>,
    pub binders: Vec<Binder>,
    pub types: Solution<Type>,
}

impl<F: Typing> File<F> {
    /// The entry is the definition called `entry`, else the final term, else `main`, else the
    /// last definition.
    pub fn read(source: &Source, entry: Option<&str>) -> Result<File<F>, Error> {
        let mut reader = Reader::<F>::new(source)?;
        let (mut definitions, mut preambles, mut last) = read_items(&mut reader)?;
        let mut inference = Inference::new(source, reader.types);
        definitions.iter_mut().try_for_each(|definition| inference.definition(definition))?;
        let last_type = last.as_mut().map(|term| inference.infer(term)).transpose()?;
        let types = inference.types.solve()?;
        let binders = inference.types.binders;
        let entry_preamble =
            preambles.split_off(definitions.len()).pop().filter(|_| entry.is_none());
        let (entry, entry_type) = match last.zip(last_type) {
            Some(last) if entry.is_none() => last,
            _ => defined_entry(&definitions, &binders, entry)?,
        };
        Ok(File {
            source: source.clone(),
            definitions,
            preambles,
            entry,
            entry_type: types[entry_type].clone(),
            entry_preamble,
            binders,
            types,
        })
    }

    pub fn spelling(&self, variable: Variable) -> &str {
        &self.binders[variable.0].spelling
    }

    pub fn type_of(&self, variable: Variable) -> &Type {
        &self.types[self.binders[variable.0].value_type]
    }

    /// Which of these bindings, in the order of the text, binds this variable and no other.
    pub fn position_in(&self, bindings: &[Binding<F>], variable: Variable) -> Option<usize> {
        let place = self.binders[variable.0].span;
        let position = bindings.binary_search_by_key(&place, |each| each.pattern.span).ok()?;
        (bindings[position].pattern.as_variable() == Some(variable)).then_some(position)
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
        let defining = self.entry_definition().map(|position| self.preambles[position]);
        defining.into_iter().chain(self.entry_preamble).collect()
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

    /// The `///` comments among these.
    pub fn documentation(&self, preambles: &[Span]) -> String {
        let comments = preambles.iter().flat_map(|&blank| comment_lines(&self.source, blank));
        let lines = comments.filter_map(|(line, _)| {
            line.strip_prefix("///").map(|text| text.strip_prefix(' ').unwrap_or(text))
        });
        lines.collect::<Vec<_>>().join("\n")
    }
}

/// The line comments in a stretch of text that holds no tokens.
pub fn comment_lines(source: &Source, blank: Span) -> impl Iterator<Item = (&str, Span)> {
    let mut rest = source.slice(blank);
    std::iter::from_fn(move || {
        loop {
            rest = &rest[rest.find(['/', '#'])?..];
            let Some(block) = rest.strip_prefix("/*") else { break };
            rest = block.split_once("*/")?.1;
        }
        let start = blank.range().end - rest.len();
        let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
        rest = after;
        Some((line.trim_end(), Span::new(start..start + line.trim_end().len())))
    })
}

/// The definitions, the comments before each item, and the final term.
type Items<F> = (Vec<Binding<F>>, Vec<Span>, Option<Term<F>>);

fn read_items<F: Typing>(reader: &mut Reader<'_, F>) -> Read<Items<F>> {
    let (mut definitions, mut preambles, mut blank_from) = (Vec::new(), Vec::new(), 0);
    let last = loop {
        if reader.cursor.is_at_end() && !definitions.is_empty() {
            return Ok((definitions, preambles, None));
        }
        let start = reader.cursor.peek().span;
        preambles.push(Span::new(blank_from..start.range().start));
        if !reader.cursor.eat("let") {
            break reader.body()?;
        }
        let binding = reader.binding()?;
        if reader.cursor.is_at("in") {
            let chain = reader.let_chain(binding, start)?;
            break F::suffix(reader, chain)?;
        }
        if !reader.cursor.eat(";") && !reader.cursor.is_at_end() {
            let error = reader.cursor.expected("`;` or `in` after the value");
            return Err(error.with_hint("end each definition with `;`"));
        }
        definitions.push(binding);
        blank_from = reader.cursor.previous().span.range().end;
    };
    reader.cursor.eat(";");
    if !reader.cursor.is_at_end() {
        let error = reader.cursor.expected("the end of the file");
        return Err(error.with_hint("a file is definitions `let x = t;` and then one term"));
    }
    Ok((definitions, preambles, Some(last)))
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
