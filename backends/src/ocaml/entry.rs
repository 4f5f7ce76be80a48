//! What the command line of an executable must know of its program.

use loopc_systemt::{Signature, Type};

use super::text::string_literal;
use super::tree::{Expression, Function, Item, Module, Pattern, Variable, Variables};
use crate::printing::outputs::{Part, outputs, result_spellings};
use crate::request::Integers;

/// From the array of inputs to the name and the text of each result.
pub fn compute(module: &mut Module, signature: &Signature, integers: Integers) -> Function {
    let input = module.variables.fresh("input");
    let arguments = (0..signature.inputs.len()).map(|index| Expression::Element(input, index));
    let entry = *module.exports.last().expect("a program has an entry");
    let call = Expression::Variable(entry).apply(arguments);
    let (mut spellings, mut results) = (result_spellings(signature).into_iter(), Vec::new());
    let pattern = pattern(&module.result_type, &mut spellings, &mut module.variables, &mut results);
    let mut call = Some(call);
    let is_direct = module.result_type == Type::Int;

    let show = if integers == Integers::Big { "Z.to_string" } else { "Int.to_string" };
    let lines = outputs(signature).into_iter().map(|output| {
        let parts = output.parts.iter().rev().map(|part| match part {
            Part::Text(text) => string(text),
            Part::Number(place) => {
                let number = call.take_if(|_| is_direct);
                Expression::Atom(show.into())
                    .apply([number.unwrap_or(Expression::Variable(results[*place]))])
            }
        });
        let text = parts.reduce(|right, left| left.infix("^", right));
        Expression::tuple([string(output.name), text.expect("every value prints as something")])
    });
    let lines = Expression::List(lines.collect());
    let first = Vec::from_iter(call.map(|call| Item::Let(pattern, call)));
    Function::new(vec![Pattern::Variable(input)], Expression::block(first, lines))
}

/// Whether the inputs need more than a list of names: a position is left out, or `X1` finds `x1`.
pub fn is_numbered(signature: &Signature) -> bool {
    signature.inputs.iter().enumerate().any(|(index, input)| {
        let number = input.name.strip_prefix('x').filter(|number| !number.is_empty());
        input.position != Some(index)
            || number.is_some_and(|number| number.bytes().all(|digit| digit.is_ascii_digit()))
    })
}

/// The values that describe the inputs, with their names.
pub fn descriptions(signature: &Signature) -> Vec<(&'static str, Expression)> {
    let names = signature.inputs.iter().map(|input| string(&input.name));
    let mut values = vec![
        ("signature", string(&signature.to_string())),
        ("inputs", Expression::List(names.collect())),
    ];
    if is_numbered(signature) {
        let positions = signature.inputs.iter().filter_map(|input| {
            Some(Expression::Atom(format!(
                "({}, {})",
                string_literal(&input.name),
                input.position?
            )))
        });
        values.push(("positions", Expression::List(positions.collect())));
    }
    values
}

fn string(text: &str) -> Expression {
    Expression::Atom(string_literal(text))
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
