//! The inputs to measure: every combination of some lists of numbers.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_syntax::shortened;
use loopc_systemt::Signature;

const MOST_POINTS: usize = 100_000;

pub struct Grid {
    pub axes: Vec<Axis>,
}

pub struct Axis {
    pub name: String,
    /// Never empty.
    pub values: Vec<IBig>,
    is_named: bool,
}

impl Grid {
    /// Each argument is `[name=]part,…`, where a part is `N`, `FIRST..LAST` or `FIRST..LAST:STEP`.
    pub fn parse(arguments: &[String], signature: &Signature) -> Result<Grid, Error> {
        let (mut axes, mut position, mut points) = (Vec::new(), 0, 1);
        for argument in arguments {
            let named = argument.split_once('=').filter(|(name, _)| !name.ends_with(".."));
            let (name, parts) = named.map_or_else(
                || {
                    let input =
                        signature.inputs.iter().find(|input| input.position == Some(position));
                    position += 1;
                    (
                        input.map_or(format!("#{position}"), |input| input.name.clone()),
                        &argument[..],
                    )
                },
                |(name, parts)| (name.to_owned(), parts),
            );
            let mut values = Vec::new();
            for part in parts.split(',') {
                values.extend(numbers(part)?.take(MOST_POINTS + 1));
                if points * values.len() > MOST_POINTS {
                    return Err(Error::usage(format!(
                        "the ranges exceed the limit of {MOST_POINTS} runs\nhint: give a step, as in 0..1000000:1000"
                    )));
                }
            }
            points *= values.len();
            axes.push(Axis { name, values, is_named: named.is_some() });
        }
        Ok(Grid { axes })
    }

    pub fn size(&self) -> usize {
        self.axes.iter().map(|axis| axis.values.len()).product()
    }

    /// A value from each axis. The last axis changes fastest.
    pub fn point(&self, mut number: usize) -> Vec<&IBig> {
        let mut point = Vec::new();
        for Axis { values, .. } in self.axes.iter().rev() {
            point.push(&values[number % values.len()]);
            number /= values.len();
        }
        point.reverse();
        point
    }

    /// A point as the inputs of `loopc run`.
    pub fn arguments(&self, point: &[&IBig]) -> Vec<String> {
        let written = |(axis, value): (&Axis, &&IBig)| {
            if axis.is_named { format!("{}={value}", axis.name) } else { value.to_string() }
        };
        self.axes.iter().zip(point).map(written).collect()
    }
}

fn numbers(part: &str) -> Result<impl Iterator<Item = IBig>, Error> {
    let refusal = |problem: &str| {
        Error::usage(format!(
            "the range `{}` {problem}\nhint: write 5, n=0..20, n=0..100:10 or n=1,10,100",
            shortened(part, 40)
        ))
    };
    let number = |text: &str| {
        let is_decimal =
            text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| byte.is_ascii_digit());
        let number = text.parse::<IBig>().ok().filter(|_| is_decimal);
        number.ok_or_else(|| refusal("is not made of whole numbers in decimal"))
    };
    let (first, last, step) = match part.split_once("..") {
        Some((first, rest)) => {
            let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
            (number(first)?, number(last.strip_prefix('=').unwrap_or(last))?, number(step)?)
        }
        None => (number(part)?, number(part)?, IBig::ONE),
    };
    if last < first || step < IBig::ONE {
        return Err(refusal("does not count upwards"));
    }
    Ok(std::iter::successors(Some(first), move |value| {
        Some(value + &step).filter(|next| *next <= last)
    }))
}
