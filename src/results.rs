//! What a run gives.

use std::fmt;

use dashu_int::IBig;
use loopc_systemt::{Outputs, Value};

/// The lines that a run printed, and its results. They display as `loopc run` prints them, with a
/// final line break.
#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    /// Each line with its line break.
    printed: String,
    outputs: Outputs,
    /// Each is flat, since tuples may nest deeper than the caller's stack could follow.
    values: Vec<Vec<Piece>>,
}

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Text(&'static str),
    /// Writing a huge one in decimal is slow, so that waits until someone asks.
    Number(IBig),
}

impl Results {
    pub(crate) fn new(printed: String, outputs: Outputs, value: Value) -> Results {
        let values = match (&outputs, value) {
            (Outputs::Named(names), Value::Tuple(parts)) if names.len() != 1 => parts,
            (_, whole) => vec![whole],
        };
        Results { printed, outputs, values: values.into_iter().map(pieces).collect() }
    }

    /// The lines that the program printed, in order, unless they went to
    /// [`RunOptions::on_print`](crate::RunOptions::on_print). A line is numbers in decimal, with a
    /// space between two.
    pub fn printed(&self) -> impl Iterator<Item = &str> {
        self.printed.lines()
    }

    /// Each result's name and its value in decimal. An unnamed result is called `result`.
    pub fn iter(&self) -> impl Iterator<Item = (&str, String)> {
        self.named().map(|(name, value)| (name, text(value)))
    }

    /// The value of the result with this name, in decimal.
    pub fn get(&self, name: &str) -> Option<String> {
        self.named().find(|pair| pair.0 == name).map(|pair| text(pair.1))
    }

    fn named(&self) -> impl Iterator<Item = (&str, &Vec<Piece>)> {
        let names = match &self.outputs {
            Outputs::Named(names) => names.iter().map(String::as_str).collect(),
            Outputs::Unnamed => vec!["result"],
        };
        names.into_iter().zip(&self.values)
    }
}

fn pieces(value: Value) -> Vec<Piece> {
    match value {
        Value::Number(number) => vec![Piece::Number(number)],
        Value::Procedure => vec![Piece::Text("<proc>")],
        Value::Tuple(parts) => {
            let mut all = vec![Piece::Text("(")];
            for (position, part) in parts.into_iter().enumerate() {
                all.extend((position > 0).then_some(Piece::Text(", ")));
                all.extend(pieces(part));
            }
            all.push(Piece::Text(")"));
            all
        }
    }
}

fn text(pieces: &[Piece]) -> String {
    let texts = pieces.iter().map(|piece| match piece {
        Piece::Text(text) => text.to_string(),
        Piece::Number(number) => number.to_string(),
    });
    texts.collect()
}

impl fmt::Display for Results {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.printed)?;
        self.iter().try_for_each(|(name, value)| match self.outputs {
            Outputs::Named(_) => writeln!(formatter, "{name} = {value}"),
            Outputs::Unnamed => writeln!(formatter, "{value}"),
        })
    }
}
