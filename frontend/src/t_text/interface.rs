//! How a term is called from outside: each leaf of its arguments, curried or tupled, is an input.

use loopc_syntax::{Diagnostic, Span, counted};
use loopc_systemt::{Signature, Type};

use super::directives::Directives;
use super::tree::{File, Form, Term};
use crate::error::Error;
use crate::lambda::{Binding, Kind, Pattern, Variable};
use crate::vocabulary::documentation;

pub struct Interface {
    pub signature: Signature,
    /// The types of the curried arguments that the inputs fill.
    pub arguments: Vec<Type>,
}

impl Interface {
    pub(super) fn of_entry(file: &File) -> Result<Interface, Error> {
        let (name, preambles) = (file.entry_name(), file.entry_preambles());
        let interface = Interface::new(file, name, &file.entry, &file.entry_type, &preambles)?;
        if mentions_cell(&file.entry_type) {
            let label = format!("this has type `{}`", file.entry_type);
            return Err(Diagnostic::error(
                "a cell cannot leave the program",
                file.entry.span,
                label,
            )
            .with_hint("give its content, `get(c)`")
            .into());
        }
        Ok(interface)
    }

    /// For a definition that is a function which the outside can call.
    pub(super) fn of_definition(file: &File, position: usize) -> Result<Option<Interface>, Error> {
        let Binding { pattern, value } = &file.definitions[position];
        let Some(variable) = pattern.as_variable() else { return Ok(None) };
        let (name, its_type) = (file.spelling(variable), file.type_of(variable));
        if its_type.as_function().is_none() || mentions_cell(its_type) {
            return Ok(None);
        }
        Interface::new(file, name, value, its_type, &file.preambles[position]).map(Some)
    }

    fn new(
        file: &File,
        name: &str,
        term: &Term,
        whole: &Type,
        preambles: &[Span],
    ) -> Result<Self, Error> {
        let directives = Directives::read(file, preambles)?;
        let written = directives.get("inputs");
        let mut patterns = parameters(file, term).into_iter();
        let (mut arguments, mut leaves, mut result) = (Vec::new(), Vec::new(), whole);
        while let Some((argument, rest)) = result.as_function() {
            let is_lone_unit = arguments.is_empty() && argument.components().is_empty();
            if written.is_some_and(|names| leaves.len() >= names.arguments.len()) && !is_lone_unit {
                break;
            }
            spread(argument, patterns.next(), &mut leaves);
            arguments.push(argument.clone());
            result = rest;
        }
        if let Some(written) = written.filter(|names| names.arguments.len() != leaves.len()) {
            let hint = format!("the term takes {}", counted(leaves.len(), "input"));
            return Err(written.fault("has the wrong number of names", &hint).into());
        }
        let names = leaves
            .iter()
            .map(|leaf| leaf.0.map(|each| file.spelling(each)).filter(|name| *name != "_"));
        let mut signature = Signature::of_expression(names, result.clone());
        for (input, (_, input_type)) in signature.inputs.iter_mut().zip(leaves) {
            input.input_type = input_type.clone();
        }
        signature.name = name.into();
        signature.documentation = documentation(&file.source, preambles);
        directives.apply(&mut signature)?;
        Ok(Interface { signature, arguments })
    }
}

/// A value of this type, made of tuples around leaves that are taken in order.
pub fn assemble<T>(
    shape: &Type,
    leaves: &mut impl Iterator<Item = T>,
    tuple: fn(Vec<T>) -> T,
) -> T {
    match shape {
        Type::Tuple(parts) => {
            tuple(parts.iter().map(|part| assemble(part, leaves, tuple)).collect())
        }
        _ => leaves.next().expect("there is an input for each leaf"),
    }
}

fn spread<'a>(
    argument: &'a Type,
    pattern: Option<&Pattern>,
    leaves: &mut Vec<(Option<Variable>, &'a Type)>,
) {
    let Type::Tuple(components) = argument else {
        return leaves.push((pattern.and_then(Pattern::as_variable), argument));
    };
    for (index, component) in components.iter().enumerate() {
        spread(component, pattern.and_then(|whole| whole.components().get(index)), leaves);
    }
}

fn mentions_cell(whole: &Type) -> bool {
    match whole {
        Type::Int => false,
        Type::Cell => true,
        Type::Tuple(components) => components.iter().any(mentions_cell),
        Type::Function(argument, result) => mentions_cell(argument) || mentions_cell(result),
    }
}

/// The patterns that a term's arguments will meet, as far as a short look at its text shows.
fn parameters<'a>(file: &'a File, mut term: &'a Term) -> Vec<&'a Pattern> {
    const MOST_LOOKUPS: usize = 16;
    let (mut found, mut scopes) = (Vec::new(), vec![&file.definitions]);
    let (mut supplied, mut lookups) = (0, 0);
    loop {
        term = match &term.kind {
            Kind::Lambda(parameter, body) => {
                found.extend((supplied == 0).then_some(parameter));
                supplied -= supplied.min(1);
                body
            }
            Kind::Apply(function, arguments) => {
                supplied += arguments.len();
                function
            }
            Kind::Form { form: Form::Fix, operands, .. } => {
                supplied += 1;
                &operands[0]
            }
            Kind::Let(bindings, body) => {
                scopes.push(bindings);
                body
            }
            Kind::Variable(variable) if lookups < MOST_LOOKUPS => {
                lookups += 1;
                let value_in = |bindings: &&'a Vec<Binding<Form>>| {
                    file.position_in(bindings, *variable).map(|position| &bindings[position].value)
                };
                let Some(value) = scopes.iter().find_map(value_in) else { return found };
                value
            }
            _ => return found,
        };
    }
}
