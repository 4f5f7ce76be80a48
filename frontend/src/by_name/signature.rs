//! A program's inputs: its leading `int` parameters, under the names that the source gives them.

use loopc_memory::FxHashMap;
use loopc_systemt::{Name, Signature, Type};

use super::convention::value_type;
use super::tree::{Program, Term, parameter_types, result_type};

pub fn signature(program: &Program) -> Signature {
    let program_type = program.term.type_in(&program.names);
    let count = parameter_types(&program_type).take_while(|&input| *input == Type::Int).count();
    let parameters = parameters(&program.term);
    let inputs =
        (0..count).map(|position| parameters.get(position).map(|&it| program.names.spelling(it)));
    Signature::of_expression(inputs, value_type(result_type(&program_type, count)))
}

/// The binders that the term's arguments would meet, as far as its text shows them.
fn parameters(mut term: &Term) -> Vec<Name> {
    let mut definitions = FxHashMap::default();
    let (mut found, mut supplied) = (Vec::new(), 0);
    loop {
        term = match term {
            Term::Lambda(parameters, body) => {
                found.extend(parameters.iter().skip(supplied));
                supplied = supplied.saturating_sub(parameters.len());
                body
            }
            Term::Apply(function, arguments) => {
                supplied += arguments.len();
                function
            }
            Term::Fix(function) => {
                supplied += 1;
                function
            }
            Term::Let(bindings, body) => {
                definitions.extend(bindings.iter().map(|(name, value)| (*name, value)));
                body
            }
            Term::Begin(_, last) | Term::Noted(_, last) => last,
            Term::Variable(name) if definitions.contains_key(name) => definitions[name],
            _ => return found,
        };
    }
}
