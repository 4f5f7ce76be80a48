//! The checked tree that LOOP^ω, LOOP, WHILE and IMP all share. Names are resolved, types are
//! right, and every block carries its annotation.

use std::fmt;
use std::sync::Arc;

use dashu_int::IBig;
use loopc_syntax::Span;
use loopc_systemt::{Binary, Domain, Input, Outputs, Signature};

#[derive(Clone, Debug)]
pub struct Program {
    pub variables: Variables,
    pub domain: Domain,
    /// The top level, in order. A program over a store has its functions, and then the procedure
    /// that is its text. Each of them declares all its variables at the start of its body.
    pub declarations: Vec<Declaration>,
    /// Which declaration is run. Its value is a procedure.
    pub entry: usize,
    pub signature: Signature,
    /// Whether it was read from LOOP, WHILE or IMP.
    pub is_over_a_store: bool,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub variable: Variable,
    /// It mentions only earlier declarations. Computing it costs the run no steps.
    pub value: Expression,
    pub documentation: String,
    pub span: Span,
}

/// One binder of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u32);

#[derive(Clone, Debug, Default)]
pub struct Variables(Vec<Binder>);

#[derive(Clone, Debug)]
pub struct Binder {
    pub spelling: Arc<str>,
    pub value_type: Type,
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Constant,
    Input,
    Index,
    Local,
    Output,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Procedure { inputs: Arc<[Type]>, outputs: Arc<[Type]> },
}

#[derive(Clone, Debug)]
pub struct Procedure {
    /// The constant by which a recursive function calls itself. It is not that of its declaration.
    /// Only a program over a store has one, and no two of its functions call each other.
    pub own_name: Option<Variable>,
    pub inputs: Vec<Variable>,
    pub outputs: Vec<Variable>,
    /// Pairs of an output and the input that it starts as, in place of its default. Only the
    /// entry of a program over a store has any: its results are outputs, and its other variables are `var`s
    /// at the start of the body.
    pub starts: Vec<(Variable, Variable)>,
    /// Annotated with exactly the outputs, in order.
    pub body: Block,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub commands: Vec<Command>,
    /// The outer mutable variables that the block may read or write.
    pub annotation: Vec<Variable>,
    /// Empty at the start of the file for a block that the text does not have.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub action: Action,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// `cst`, and a named procedure. It is in scope for the rest of its block.
    Constant(Variable, Expression),
    /// `var`, likewise. Without a value it starts at its type's default.
    Local(Variable, Option<Expression>),
    Assign(Variable, Expression),
    Increment(Variable),
    Decrement(Variable),
    Call {
        callee: Expression,
        arguments: Vec<Expression>,
        results: Vec<Variable>,
    },
    Block(Block),
    /// The index is read-only. In a program over a store, where `for i` counts in an ordinary
    /// variable, the body starts with an assignment from this index to that variable.
    For {
        index: Variable,
        bound: Expression,
        body: Block,
    },
    /// Both blocks have the same annotation.
    If {
        condition: Expression,
        then: Block,
        otherwise: Block,
    },
    While {
        condition: Expression,
        body: Block,
    },
    /// Writes these numbers on one line.
    Print(Vec<Expression>),
    /// Only [`with_jumps`](super::Program::with_jumps) has labels and jumps. No two labels of a
    /// procedure are the same.
    Label(Arc<str>),
    /// To a label of the same procedure, or with none to its end. It never enters a loop.
    Jump(Option<Arc<str>>),
}

#[derive(Clone, Debug)]
pub enum Expression {
    /// `true` and `false` are 1 and 0.
    Number(IBig),
    Variable(Variable),
    Procedure(Arc<Procedure>),
    /// Operators applied from left to right, so that a long sum is no deep tree. Each costs a step,
    /// and `and` and `or` evaluate both sides.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    Not(Box<Expression>),
}

impl Program {
    pub fn entry_procedure(&self) -> &Arc<Procedure> {
        match &self.declarations[self.entry].value {
            Expression::Procedure(procedure) => procedure,
            _ => unreachable!("the entry is a procedure"),
        }
    }
}

impl Declaration {
    /// How it is called from outside, if it is a procedure.
    pub fn signature(&self, variables: &Variables) -> Option<Signature> {
        let Expression::Procedure(procedure) = &self.value else { return None };
        let inputs = procedure.inputs.iter().enumerate().map(|(position, &input)| Input {
            name: variables[input].spelling.to_string(),
            position: Some(position),
            input_type: variables[input].value_type.lowered(),
        });
        let outputs = procedure.outputs.iter().map(|&output| &variables[output]);
        Some(Signature {
            name: variables[self.variable].spelling.to_string(),
            documentation: self.documentation.clone(),
            inputs: inputs.collect(),
            inputs_default_to_zero: false,
            outputs: Outputs::Named(
                outputs.clone().map(|output| output.spelling.to_string()).collect(),
            ),
            result_type: loopc_systemt::Type::tuple(
                outputs.map(|output| output.value_type.lowered()),
            ),
        })
    }
}

impl Block {
    /// Visits each variable that an expression mentions, inside procedures too.
    pub fn for_each_read(&self, visit: &mut impl FnMut(Variable)) {
        for command in &self.commands {
            let (expressions, blocks) = command.action.parts();
            expressions.into_iter().for_each(|expression| expression.for_each_read(visit));
            blocks.into_iter().for_each(|block| block.for_each_read(visit));
        }
    }
}

impl Action {
    /// The expressions and the blocks directly inside.
    pub fn parts(&self) -> (Vec<&Expression>, Vec<&Block>) {
        match self {
            Action::Constant(_, value) | Action::Assign(_, value) => (vec![value], vec![]),
            Action::Local(_, value) => (value.iter().collect(), vec![]),
            Action::Increment(_) | Action::Decrement(_) | Action::Label(_) | Action::Jump(_) => {
                (vec![], vec![])
            }
            Action::Print(values) => (values.iter().collect(), vec![]),
            Action::Call { callee, arguments, .. } => {
                ([callee].into_iter().chain(arguments).collect(), vec![])
            }
            Action::Block(block) => (vec![], vec![block]),
            Action::For { bound: head, body, .. } | Action::While { condition: head, body } => {
                (vec![head], vec![body])
            }
            Action::If { condition, then, otherwise } => (vec![condition], vec![then, otherwise]),
        }
    }
}

impl Expression {
    fn for_each_read(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Expression::Number(_) => {}
            Expression::Variable(variable) => visit(*variable),
            Expression::Procedure(procedure) => procedure.body.for_each_read(visit),
            Expression::Chain(first, rest) => {
                first.for_each_read(visit);
                rest.iter().for_each(|(_, operand)| operand.for_each_read(visit));
            }
            Expression::Not(operand) => operand.for_each_read(visit),
        }
    }
}

impl Variable {
    /// A number below [`Variables::count`], for tables indexed by variable.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Variables {
    pub fn add(&mut self, binder: Binder) -> Variable {
        self.0.push(binder);
        Variable(self.0.len() as u32 - 1)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl std::ops::Index<Variable> for Variables {
    type Output = Binder;

    fn index(&self, variable: Variable) -> &Binder {
        &self.0[variable.index()]
    }
}

impl Kind {
    pub fn is_mutable(self) -> bool {
        matches!(self, Kind::Local | Kind::Output)
    }
}

impl Type {
    /// The type of its translation.
    pub fn lowered(&self) -> loopc_systemt::Type {
        let tuple = |types: &[Type]| loopc_systemt::Type::tuple(types.iter().map(Type::lowered));
        match self {
            Type::Int => loopc_systemt::Type::Int,
            Type::Procedure { inputs, outputs } => {
                loopc_systemt::Type::function(tuple(inputs), tuple(outputs))
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list =
            |types: &[Type]| types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Type::Int => formatter.write_str("int"),
            Type::Procedure { inputs, outputs } if inputs.is_empty() && !outputs.is_empty() => {
                write!(formatter, "proc (out {})", list(outputs))
            }
            Type::Procedure { inputs, outputs } if outputs.is_empty() => {
                write!(
                    formatter,
                    "proc ({}{})",
                    if inputs.is_empty() { "" } else { "in " },
                    list(inputs)
                )
            }
            Type::Procedure { inputs, outputs } => {
                write!(formatter, "proc (in {}; out {})", list(inputs), list(outputs))
            }
        }
    }
}
