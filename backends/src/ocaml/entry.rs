//! The last definition of an executable, which calls the entry from the command line.

use loopc_systemt::{Signature, Type};

use super::text::string_literal;
use super::tree::{Expression, Function, Item, Module, Pattern, Variable, Variables};
use crate::printing::outputs::{Part, outputs, result_spellings};
use crate::request::Integers;

pub fn main(module: &mut Module, signature: &Signature, integers: Integers) -> Item {
    let string = |text: &str| Expression::Atom(string_literal(text));
    let inputs = signature.inputs.iter().map(|input| {
        let position = input.position.map_or("None".into(), |position| format!("Some {position}"));
        Expression::Atom(format!("({}, {position})", string_literal(&input.name)))
    });

    let input = module.variables.fresh("input");
    let arguments = (0..signature.inputs.len()).map(|index| Expression::Element(input, index));
    let entry = *module.exports.last().expect("a program has an entry");
    let call = Expression::Variable(entry).apply(arguments);
    let (mut spellings, mut results) = (result_spellings(signature).into_iter(), Vec::new());
    let pattern = pattern(&module.result_type, &mut spellings, &mut module.variables, &mut results);

    let show = if integers == Integers::Big { "Z.to_string" } else { "Int.to_string" };
    let lines = outputs(signature).into_iter().map(|output| {
        let parts = output.parts.iter().rev().map(|part| match part {
            Part::Text(text) => string(text),
            Part::Number(place) => {
                Expression::Atom(show.into()).apply([Expression::Variable(results[*place])])
            }
        });
        let text = parts.reduce(|right, left| left.infix("^", right));
        Expression::tuple([string(output.name), text.expect("every value prints as something")])
    });
    let body = Expression::block(vec![Item::Let(pattern, call)], Expression::List(lines.collect()));
    Item::Do(Expression::Atom("Command.run".into()).apply([
        string(&signature.to_string()),
        Expression::List(inputs.collect()),
        Function::new(vec![Pattern::Variable(input)], body).into(),
    ]))
}

/// Takes a result apart, with a new variable for each number or procedure in it.
fn pattern<'a>(
    value_type: &Type,
    spellings: &mut impl Iterator<Item = &'a str>,
    variables: &mut Variables,
    results: &mut Vec<Variable>,
) -> Pattern {
    if let Type::Tuple(components) = value_type {
        return Pattern::tuple(
            components.iter().map(|part| pattern(part, spellings, variables, results)),
        );
    }
    let variable = variables.fresh(spellings.next().expect("each result has a spelling"));
    results.push(variable);
    Pattern::Variable(variable)
}
