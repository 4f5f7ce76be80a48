//! Simple types.

use std::fmt;
use std::sync::Arc;

/// The type of a term. Cloning one is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    /// The numbers of the program's [`Domain`](crate::Domain).
    Int,
    /// Never of one element; build it with [`Type::tuple`].
    Tuple(Arc<[Type]>),
    /// From an argument, often a tuple, to a result.
    Function(Arc<Type>, Arc<Type>),
    /// A mutable cell that holds a number.
    Cell,
}

impl Type {
    pub fn unit() -> Type {
        Type::tuple([])
    }

    /// A one-element tuple is its element.
    pub fn tuple(components: impl IntoIterator<Item = Type>) -> Type {
        let components: Vec<Type> = components.into_iter().collect();
        match <[Type; 1]>::try_from(components) {
            Ok([only]) => only,
            Err(components) => Type::Tuple(components.into()),
        }
    }

    pub fn function(argument: Type, result: Type) -> Type {
        Type::Function(Arc::new(argument), Arc::new(result))
    }

    /// The inverse of [`Type::tuple`].
    pub fn components(&self) -> &[Type] {
        match self {
            Type::Tuple(components) => components,
            other => std::slice::from_ref(other),
        }
    }

    /// The argument and the result, if this is a function type.
    pub fn as_function(&self) -> Option<(&Type, &Type)> {
        match self {
            Type::Function(argument, result) => Some((argument, result)),
            _ => None,
        }
    }

    /// The values that stand for one of this type in the flat form: nested tuples are spread
    /// out, inside function types too.
    pub fn flattened(&self) -> Vec<Type> {
        match self {
            Type::Int | Type::Cell => vec![self.clone()],
            Type::Tuple(components) => components.iter().flat_map(Type::flattened).collect(),
            Type::Function(argument, result) => vec![Type::function(
                Type::tuple(argument.flattened()),
                Type::tuple(result.flattened()),
            )],
        }
    }

    /// How deeply arrows nest to the left. A function of no arguments has its result's level.
    pub fn level(&self) -> usize {
        match self {
            Type::Int | Type::Cell => 0,
            Type::Tuple(components) => components.iter().map(Type::level).max().unwrap_or(0),
            Type::Function(argument, result) if argument.components().is_empty() => result.level(),
            Type::Function(argument, result) => (argument.level() + 1).max(result.level()),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => formatter.write_str("int"),
            Type::Cell => formatter.write_str("cell"),
            Type::Tuple(components) if components.is_empty() => formatter.write_str("unit"),
            Type::Tuple(components) => {
                for (position, component) in components.iter().enumerate() {
                    let separator = if position == 0 { "" } else { " * " };
                    if component.as_function().is_some() || component.components().len() > 1 {
                        write!(formatter, "{separator}({component})")?;
                    } else {
                        write!(formatter, "{separator}{component}")?;
                    }
                }
                Ok(())
            }
            Type::Function(argument, result) if argument.as_function().is_some() => {
                write!(formatter, "({argument}) -> {result}")
            }
            Type::Function(argument, result) => write!(formatter, "{argument} -> {result}"),
        }
    }
}
