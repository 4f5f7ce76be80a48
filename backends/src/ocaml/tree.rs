//! The part of OCaml that generated programs use.

use loopc_systemt::{Halt, Heading, Name, Names, Type};

/// The top level of a file.
pub struct Module {
    pub variables: Variables,
    pub definitions: Vec<Item>,
    /// The variable of each export, in the program's order.
    pub exports: Vec<Variable>,
    /// The type of the entry's result, with tuples nested as in the OCaml value.
    pub result_type: Type,
}

/// Bound once. It gets its identifier when the whole tree is known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(pub usize);

/// The spellings of the program's names, then of the variables that were added.
pub struct Variables(pub Vec<String>);

pub enum Pattern {
    Variable(Variable),
    Tuple(Vec<Pattern>),
    Typed(Box<Pattern>, Type),
}

pub enum Item {
    Let(Pattern, Expression),
    /// Functions that may call each other. `rec` is printed if they do.
    Functions(Vec<(Variable, Function)>),
    Do(Expression),
    /// The user's text.
    Comment(String),
}

/// Curried: a tuple of parameters in the core is one parameter each here.
pub struct Function {
    pub parameters: Vec<Pattern>,
    pub result_type: Option<ResultType>,
    pub body: Expression,
    /// Whether its own name, and those of its group, are in scope of the body.
    pub may_recurse: bool,
    /// Whether it was cut out of a long body, and must not be inlined there again.
    pub is_part: bool,
    pub heading: Heading,
}

pub enum ResultType {
    Value(Type),
    /// Of a loop's test. The core has no such type.
    Bool,
}

pub enum Expression {
    Variable(Variable),
    /// Of an array.
    Element(Variable, usize),
    /// A piece of the runtime.
    Runtime(&'static str),
    /// A value of the standard library.
    Standard(&'static str),
    /// A numeral, a string or a qualified name.
    Atom(String),
    /// `!` or `~$`.
    Prefix(&'static str, Box<Expression>),
    Infix(&'static str, Box<Expression>, Box<Expression>),
    Apply(Box<Expression>, Vec<Expression>),
    /// Never of one element; build it with [`Expression::tuple`].
    Tuple(Vec<Expression>),
    List(Vec<Expression>),
    Typed(Box<Expression>, Type),
    Function(Box<Function>),
    If(Box<[Expression; 3]>),
    /// Never without items; build it with [`Expression::block`].
    Block(Vec<Item>, Box<Expression>),
    /// From 1 to a count, then a body.
    For(Variable, Box<[Expression; 2]>),
    While(Box<[Expression; 2]>),
}

impl From<Name> for Variable {
    fn from(name: Name) -> Variable {
        Variable(name.index())
    }
}

impl Variables {
    pub fn of(names: &Names) -> Variables {
        Variables(names.spellings().map(str::to_owned).collect())
    }

    pub fn fresh(&mut self, spelling: &str) -> Variable {
        self.0.push(spelling.into());
        Variable(self.0.len() - 1)
    }

    /// A new variable with the spelling of an old one.
    pub fn copy(&mut self, variable: Variable) -> Variable {
        self.fresh(&self.0[variable.0].clone())
    }
}

impl Pattern {
    pub fn tuple(components: impl IntoIterator<Item = Pattern>) -> Pattern {
        match <[Pattern; 1]>::try_from(components.into_iter().collect::<Vec<Pattern>>()) {
            Ok([only]) => only,
            Err(components) => Pattern::Tuple(components),
        }
    }

    pub fn of<V: Copy + Into<Variable>>(variables: &[V]) -> Pattern {
        Pattern::tuple(variables.iter().map(|&variable| Pattern::Variable(variable.into())))
    }

    /// `()` says its type itself.
    pub fn typed(self, value_type: &Type) -> Pattern {
        match self {
            Pattern::Tuple(ref components) if components.is_empty() => self,
            Pattern::Typed(..) => self,
            _ => Pattern::Typed(Box::new(self), value_type.clone()),
        }
    }
}

impl Item {
    pub fn bind(variable: impl Into<Variable>, value: Expression) -> Item {
        match value {
            Expression::Function(function) => Item::Functions(vec![(variable.into(), *function)]),
            value => Item::Let(Pattern::Variable(variable.into()), value),
        }
    }

    /// What stands above a local definition, where OCaml has no place for a doc comment.
    pub fn comments(heading: Option<&Heading>) -> impl Iterator<Item = Item> {
        let texts = heading.into_iter().flat_map(|it| [&it.comments, &it.documentation]);
        texts.filter(|text| !text.trim().is_empty()).cloned().map(Item::Comment)
    }
}

impl Function {
    /// No parameters make the one parameter `()`.
    pub fn new(mut parameters: Vec<Pattern>, body: Expression) -> Function {
        if parameters.is_empty() {
            parameters.push(Pattern::tuple([]));
        }
        let heading = Heading::default();
        Function {
            parameters,
            result_type: None,
            body,
            may_recurse: false,
            is_part: false,
            heading,
        }
    }

    /// States the types of the parameters and of the result.
    pub fn declare(&mut self, parameter_types: &[Type], result_type: ResultType) {
        for (parameter, parameter_type) in self.parameters.iter_mut().zip(parameter_types) {
            *parameter = std::mem::replace(parameter, Pattern::tuple([])).typed(parameter_type);
        }
        self.result_type = Some(result_type);
    }
}

impl From<Function> for Expression {
    fn from(function: Function) -> Expression {
        Expression::Function(Box::new(function))
    }
}

impl Expression {
    pub fn variable(variable: impl Into<Variable>) -> Expression {
        Expression::Variable(variable.into())
    }

    pub fn unit() -> Expression {
        Expression::tuple([])
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, Expression::Tuple(components) if components.is_empty())
    }

    pub fn tuple(components: impl IntoIterator<Item = Expression>) -> Expression {
        match <[Expression; 1]>::try_from(components.into_iter().collect::<Vec<Expression>>()) {
            Ok([only]) => only,
            Err(components) => Expression::Tuple(components),
        }
    }

    /// No arguments make the one argument `()`.
    pub fn apply(self, arguments: impl IntoIterator<Item = Expression>) -> Expression {
        let mut arguments: Vec<Expression> = arguments.into_iter().collect();
        if arguments.is_empty() {
            arguments.push(Expression::unit());
        }
        Expression::Apply(Box::new(self), arguments)
    }

    pub fn infix(self, operator: &'static str, right: Expression) -> Expression {
        Expression::Infix(operator, Box::new(self), Box::new(right))
    }

    pub fn new_cell(self) -> Expression {
        Expression::Standard("ref").apply([self])
    }

    pub fn content(self) -> Expression {
        Expression::Prefix("!", Box::new(self))
    }

    /// With its type, since OCaml warns of using a result that could have any.
    pub fn halt(halt: Halt, value_type: Type) -> Expression {
        Expression::Typed(Box::new(Expression::Runtime(halt.function()).apply([])), value_type)
    }

    pub fn print(numbers: Vec<Expression>) -> Expression {
        Expression::Runtime("print_line").apply([Expression::List(numbers)])
    }

    pub fn if_else(condition: Expression, then: Expression, otherwise: Expression) -> Expression {
        Expression::If(Box::new([condition, then, otherwise]))
    }

    /// A last statement takes the place of `()`, and a block at the end joins the list.
    pub fn block(mut items: Vec<Item>, mut result: Expression) -> Expression {
        if result.is_unit()
            && let Some(Item::Do(last)) = items.pop_if(|item| matches!(item, Item::Do(_)))
        {
            result = last;
        }
        match result {
            result if items.is_empty() => result,
            Expression::Block(inner, result) => {
                items.extend(inner);
                Expression::Block(items, result)
            }
            result => Expression::Block(items, Box::new(result)),
        }
    }
}
