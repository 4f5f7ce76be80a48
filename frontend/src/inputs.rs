//! From inputs as they are written, `N` or `name=N`, to a number for each parameter.

use dashu_int::IBig;
use loopc_syntax::{closest, counted, listed, shortened};
use loopc_systemt::{Domain, Signature, Type};

use crate::error::Error;

/// One input as it was given.
pub(crate) struct Given {
    pub written: String,
    /// The input of the signature that takes it. A position may have none.
    pub name: Option<String>,
    pub position: Option<usize>,
}

/// Where each argument goes, of those that have a place.
pub(crate) fn destinations(signature: &Signature, arguments: &[impl AsRef<str>]) -> Vec<Given> {
    let mut positions = 0..;
    let given = arguments.iter().map(AsRef::as_ref).filter_map(|argument| {
        let (index, position) = match argument.split_once('=') {
            Some((name, _)) => (Some(find(signature, name).ok()?), None),
            None => {
                let position = positions.next();
                (signature.inputs.iter().position(|input| input.position == position), position)
            }
        };
        let name = index.map(|index| signature.inputs[index].name.clone());
        Some(Given { written: argument.to_owned(), name, position })
    });
    given.collect()
}

/// A number for every input of the signature.
pub(crate) fn bind(
    signature: &Signature,
    domain: Domain,
    arguments: &[impl AsRef<str>],
) -> Result<Vec<IBig>, Error> {
    require_numbers(signature)?;
    let values = bind_some(signature, domain, arguments)?;
    let missing: Vec<String> = (signature.inputs.iter().zip(&values))
        .filter(|(_, value)| value.is_none() && !signature.inputs_default_to_zero)
        .map(|(input, _)| format!("`{}`", input.name))
        .collect();
    if !missing.is_empty() {
        let noun = if missing.len() == 1 { "input" } else { "inputs" };
        return Err(refusal(signature, &format!("missing {noun} {}", listed(missing, "and"))));
    }
    Ok(values.into_iter().map(Option::unwrap_or_default).collect())
}

/// For every input of the signature, its value if it is given.
pub(crate) fn bind_some(
    signature: &Signature,
    domain: Domain,
    arguments: &[impl AsRef<str>],
) -> Result<Vec<Option<IBig>>, Error> {
    let refuse = |problem: String| refusal(signature, &problem);
    let positions =
        signature.inputs.iter().filter_map(|input| input.position).max().map_or(0, |last| last + 1);
    let mut values = vec![None; signature.inputs.len()];
    let mut position = 0;
    for argument in arguments.iter().map(AsRef::as_ref) {
        let (index, text) = match argument.split_once('=') {
            Some((name, text)) => (Some(find(signature, name).map_err(refuse)?), text),
            None if position == positions => {
                let (argument, most) = (shortened(argument, 40), counted(positions, "input"));
                let has_named_only = signature.inputs.iter().any(|input| input.position.is_none());
                let advice = match has_named_only {
                    true => "; write NAME=N, or list the inputs in order with --in",
                    false => "",
                };
                return Err(refuse(format!(
                    "surplus input `{argument}`: the program takes {most} by position{advice}"
                )));
            }
            None => {
                position += 1;
                (
                    signature.inputs.iter().position(|input| input.position == Some(position - 1)),
                    argument,
                )
            }
        };
        let value = parse(text, domain, signature.inputs_default_to_zero).map_err(refuse)?;
        let Some(index) = index else { continue };
        let input = &signature.inputs[index];
        if input.input_type != Type::Int {
            return Err(refuse(format!("the input `{}` is a procedure, not a number", input.name)));
        }
        if values[index].replace(value).is_some() {
            return Err(refuse(format!("the input `{}` is given twice", input.name)));
        }
    }
    Ok(values)
}

/// Only numbers can be written on a command line.
pub fn require_numbers(signature: &Signature) -> Result<(), Error> {
    let Some(input) = signature.inputs.iter().find(|input| input.input_type != Type::Int) else {
        return Ok(());
    };
    Err(Error::usage(format!(
        "the input `{}` of {signature} is not a number, so no command line can give it\n\
         hint: run another procedure with --entry NAME, or emit a library with --lib",
        input.name
    )))
}

fn find(signature: &Signature, name: &str) -> Result<usize, String> {
    let names = || signature.inputs.iter().map(|input| input.name.as_str());
    let digits = name
        .strip_prefix('X')
        // Davis's `X` is `X1`.
        .map(|rest| if rest.is_empty() { "1" } else { rest })
        .filter(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    let register = || {
        digits.and_then(|digits| names().position(|known| known.strip_prefix('x') == Some(digits)))
    };
    names().position(|known| known == name).or_else(register).ok_or_else(|| {
        let suggestion = closest(name, names()).map(|known| format!("; did you mean `{known}`?"));
        format!("unknown input `{}`{}", shortened(name, 40), suggestion.unwrap_or_default())
    })
}

fn parse(text: &str, domain: Domain, has_signed_flag: bool) -> Result<IBig, String> {
    let shown = shortened(text, 40);
    let digits = text.strip_prefix('-').unwrap_or(text);
    let number = digits
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| text.parse::<IBig>().ok())
        .flatten();
    match number {
        None => Err(format!("the input `{shown}` is not a whole number in decimal")),
        Some(number) if number < IBig::ZERO && domain == Domain::Natural => {
            let advice = if has_signed_flag { "; --signed allows it" } else { "" };
            Err(format!(
                "the input `{shown}` is negative, and the program's numbers are naturals{advice}"
            ))
        }
        Some(number) => Ok(number),
    }
}

fn refusal(signature: &Signature, problem: &str) -> Error {
    let signature = signature.to_string();
    Error::usage(format!("{problem}\nsignature: {}", shortened(&signature, 400)))
}
