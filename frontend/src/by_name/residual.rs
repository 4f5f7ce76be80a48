//! What is left of a program after inlining. It still means call by name, but every call has all
//! its arguments, and a defined procedure is only ever called, never passed on.

use dashu_int::IBig;
use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::Span;
use loopc_systemt::{Binary, Halt, Name, Names, Type};

pub(super) struct Residual {
    /// With by-name types.
    pub names: Names,
    pub inputs: Vec<Name>,
    pub body: Expression,
    /// Those of each defined procedure.
    pub parameters: FxHashMap<Name, Vec<Name>>,
    /// Where the names that stand for one of the source are written.
    pub origins: FxHashMap<Name, Span>,
}

/// An argument of procedure type is always a `Procedure`, or the `Use` of a parameter.
pub(super) enum Expression {
    Number(IBig),
    Skip,
    /// A `Skip` that stands for the notes of the statement here, which is the rest of its block.
    Note(Span),
    Halt(Halt, Type),
    /// A variable made by `New`.
    Location(Name),
    /// Evaluates a parameter or a `Let`.
    Use(Name),
    Operators(Box<Expression>, Vec<(Binary, Expression)>),
    IfZero(Box<[Expression; 3]>),
    /// Each item's name is in scope to the end of the block.
    Block(Vec<Item>, Box<Expression>),
    Get(Box<Expression>),
    Set(Box<Expression>, Box<Expression>),
    /// Of a defined procedure.
    Call(Name, Vec<Expression>),
    /// Of a procedure that is not known until the program runs.
    Apply(Box<Expression>, Vec<Expression>),
    /// It takes as many arguments as its type allows.
    Procedure(Vec<Name>, Box<Expression>),
}

pub(super) enum Item {
    Do(Expression),
    New(Name, Expression),
    /// By name.
    Let(Name, Expression),
    /// A procedure, which may call itself, and its body.
    Define(Name, Expression),
}

impl Item {
    pub fn expression(&self) -> &Expression {
        match self {
            Item::Do(inner)
            | Item::New(_, inner)
            | Item::Let(_, inner)
            | Item::Define(_, inner) => inner,
        }
    }
}

impl Expression {
    pub fn block(items: Vec<Item>, last: Expression) -> Expression {
        if items.is_empty() { last } else { Expression::Block(items, Box::new(last)) }
    }

    /// Visits the immediate parts, from left to right.
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expression)) {
        match self {
            Expression::Number(_)
            | Expression::Skip
            | Expression::Note(_)
            | Expression::Halt(..) => {}
            Expression::Location(_) | Expression::Use(_) => {}
            Expression::Operators(first, rest) => {
                visit(first);
                rest.iter().for_each(|(_, operand)| visit(operand));
            }
            Expression::IfZero(parts) => parts.iter().for_each(visit),
            Expression::Block(items, last) => {
                items.iter().map(Item::expression).chain([&**last]).for_each(visit);
            }
            Expression::Get(only) | Expression::Procedure(_, only) => visit(only),
            Expression::Set(target, value) => [&**target, value].into_iter().for_each(visit),
            Expression::Call(_, arguments) => arguments.iter().for_each(visit),
            Expression::Apply(procedure, arguments) => {
                visit(procedure);
                arguments.iter().for_each(visit);
            }
        }
    }

    /// Visits this expression and all inside it, each before its parts.
    pub fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        visit(self);
        self.for_each_child(|child| child.for_each(visit));
    }
}

/// What an expression does with a name that is bound outside it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mention {
    /// It uses a parameter or a `Let`, or calls a procedure.
    Evaluates(Name),
    Reads(Name),
    /// It assigns the variable, or hands it to someone who might.
    Writes(Name),
}

impl Mention {
    pub fn name(self) -> Name {
        let (Mention::Evaluates(name) | Mention::Reads(name) | Mention::Writes(name)) = self;
        name
    }
}

impl Residual {
    pub fn parameters_of(&self, procedure: Name) -> &[Name] {
        &self.parameters[&procedure]
    }

    /// Each distinct mention of a name bound outside the expression, in the order of the text.
    pub fn mentions(&self, expression: &Expression) -> Vec<Mention> {
        let mut walk =
            Mentions { residual: self, ignored: FxHashSet::default(), found: Vec::new() };
        walk.visit(expression);
        walk.found
    }

    /// The mentions in a procedure's body, but for those of itself and its parameters.
    pub fn captures(&self, procedure: Name, body: &Expression) -> Vec<Mention> {
        let own: FxHashSet<&Name> = self.parameters_of(procedure).iter().collect();
        let mut mentions = self.mentions(body);
        mentions.retain(|mention| mention.name() != procedure && !own.contains(&mention.name()));
        mentions
    }
}

struct Mentions<'a> {
    residual: &'a Residual,
    /// Those already found, and those of names bound inside.
    ignored: FxHashSet<Mention>,
    found: Vec<Mention>,
}

impl Mentions<'_> {
    fn visit(&mut self, expression: &Expression) {
        match expression {
            Expression::Get(target) if let Expression::Location(variable) = **target => {
                return self.note(Mention::Reads(variable));
            }
            Expression::Location(variable) => self.note(Mention::Writes(*variable)),
            Expression::Use(name) | Expression::Call(name, _) => {
                self.note(Mention::Evaluates(*name));
            }
            Expression::Procedure(parameters, _) => self.bind(parameters),
            Expression::Block(items, _) => items.iter().for_each(|item| match *item {
                Item::Do(_) => {}
                Item::New(name, _) => {
                    self.ignored.extend([Mention::Reads(name), Mention::Writes(name)]);
                }
                Item::Let(name, _) => self.bind(&[name]),
                Item::Define(name, _) => {
                    self.bind(&[name]);
                    self.bind(self.residual.parameters_of(name));
                }
            }),
            _ => {}
        }
        expression.for_each_child(|child| self.visit(child));
    }

    fn bind(&mut self, names: &[Name]) {
        self.ignored.extend(names.iter().copied().map(Mention::Evaluates));
    }

    fn note(&mut self, mention: Mention) {
        if self.ignored.insert(mention) {
            self.found.push(mention);
        }
    }
}
