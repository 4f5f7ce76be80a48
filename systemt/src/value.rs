//! The result of a run, in the form that every engine reports.

use std::fmt;

use dashu_int::IBig;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(IBig),
    /// Never of one element; build it with [`Value::tuple`].
    Tuple(Vec<Value>),
    /// A function, which cannot be looked into.
    Procedure,
}

impl Value {
    /// A one-element tuple is its element.
    pub fn tuple(components: Vec<Value>) -> Value {
        match <[Value; 1]>::try_from(components) {
            Ok([only]) => only,
            Err(components) => Value::Tuple(components),
        }
    }

    /// The inverse of [`Value::tuple`].
    pub fn components(&self) -> &[Value] {
        match self {
            Value::Tuple(components) => components,
            other => std::slice::from_ref(other),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => write!(formatter, "{number}"),
            Value::Procedure => formatter.write_str("<proc>"),
            Value::Tuple(components) => {
                let components: Vec<String> = components.iter().map(Value::to_string).collect();
                write!(formatter, "({})", components.join(", "))
            }
        }
    }
}
