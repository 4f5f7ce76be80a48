//! The restriction of Theorem 6.1 and Definition 6.2: no loop's bound depends on more than the
//! program's inputs.
//!
//! It is asked of the term's β-normal form, in which a procedure's parameter has become what its
//! callers pass. Only the variables of loops are left there, with the parameters of the procedures
//! that loops carry. That form can be huge, so a graph of where values flow stands in for it.

use std::rc::Rc;

use loopc_memory::FxHashSet;
use loopc_systemt::{Name, Names, Program, Term, Type, typing};

use super::copies::Copies;
use super::depth::expansion_depth;

/// The first loop, or operator that stands for one, whose bound may depend on more than the inputs.
/// The program has no `while` and no recursion.
pub(super) fn computed_bound(program: &Program) -> Option<&Term> {
    let mut flows = Flows {
        names: &program.names,
        copies: Copies::of(program),
        dependents: vec![Vec::new()],
        variables: vec![None; program.names.count()],
        functions: Vec::new(),
        bounds: Vec::new(),
    };
    for (name, term) in &program.definitions {
        let function = flows.visit(term);
        flows.bind(&[*name], vec![function]);
    }
    let (mut is_given, mut pending) = (vec![true; flows.dependents.len()], vec![COMPUTED]);
    while let Some(node) = pending.pop() {
        if std::mem::take(&mut is_given[node]) {
            pending.extend(&flows.dependents[node]);
        }
    }
    flows.bounds.into_iter().find_map(|(term, operands)| {
        let are_given = operands.map(|node| is_given[node]);
        let is_loop = match term {
            Term::Binary(operator, ..) => expansion_depth(*operator, are_given) > 0,
            _ => true,
        };
        (is_loop && are_given != [true; 2]).then_some(term)
    })
}

type Node = usize;

/// What a loop hands to its body, and what a cell holds.
const COMPUTED: Node = 0;

#[derive(Clone)]
struct Value {
    /// A function depends on its free variables, and a call on the function and its arguments.
    node: Node,
    shape: Shape,
}

/// Where the arguments of the functions in a value go.
#[derive(Clone)]
enum Shape {
    /// A number, or something that a loop carries, which may call what it is given with anything.
    Opaque,
    Tuple(Rc<[Shape]>),
    /// One value for each component of the argument, and the result.
    Function(Rc<(Vec<Value>, Shape)>),
}

impl Shape {
    fn component(&self, position: usize) -> &Shape {
        if let Shape::Tuple(parts) = self { &parts[position] } else { &Shape::Opaque }
    }
}

struct Flows<'p> {
    names: &'p Names,
    copies: Copies,
    dependents: Vec<Vec<Node>>,
    /// Each variable's value, and how many functions are around its binder.
    variables: Vec<Option<(Value, usize)>>,
    /// The functions around the present term, each with the nodes that it depends on so far.
    functions: Vec<(Node, FxHashSet<Node>)>,
    /// Each operator with its operands, and each loop with its bound twice.
    bounds: Vec<(&'p Term, [Node; 2])>,
}

impl<'p> Flows<'p> {
    fn node(&mut self, sources: impl IntoIterator<Item = Node>) -> Node {
        let node = self.dependents.len();
        self.dependents.push(Vec::new());
        sources.into_iter().for_each(|source| self.dependents[source].push(node));
        node
    }

    /// A shape that nothing has flowed into yet.
    fn shape(&mut self, of: &Type) -> Shape {
        match of {
            Type::Int | Type::Cell => Shape::Opaque,
            Type::Tuple(parts) => Shape::Tuple(parts.iter().map(|part| self.shape(part)).collect()),
            Type::Function(argument, result) => {
                Shape::Function(Rc::new((self.parameters(argument), self.shape(result))))
            }
        }
    }

    fn parameters(&mut self, argument: &Type) -> Vec<Value> {
        let parts = argument.components().iter();
        parts.map(|part| Value { node: self.node([]), shape: self.shape(part) }).collect()
    }

    fn pass(&mut self, argument: &Value, parameter: &Value) {
        self.dependents[argument.node].push(parameter.node);
        self.flow(&argument.shape, &parameter.shape);
    }

    /// Whatever the functions of `to` are called with, those of `from` are.
    fn flow(&mut self, from: &Shape, to: &Shape) {
        let anything = Value { node: COMPUTED, shape: Shape::Opaque };
        match (from, to) {
            (Shape::Opaque, Shape::Opaque) => {}
            (Shape::Tuple(parts), _) | (_, Shape::Tuple(parts)) => {
                (0..parts.len()).for_each(|at| self.flow(from.component(at), to.component(at)));
            }
            (Shape::Function(from), Shape::Function(to)) => {
                to.0.iter().zip(&from.0).for_each(|(given, taken)| self.pass(given, taken));
                self.flow(&from.1, &to.1);
            }
            (Shape::Function(function), Shape::Opaque) => {
                function.0.iter().for_each(|taken| self.pass(&anything, taken));
                self.flow(&function.1, to);
            }
            (Shape::Opaque, Shape::Function(function)) => {
                function.0.iter().for_each(|given| self.pass(given, &anything));
                self.flow(from, &function.1);
            }
        }
    }

    fn gathered(&mut self, mut parts: Vec<Value>) -> Value {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let node = self.node(parts.iter().map(|part| part.node));
        Value { node, shape: Shape::Tuple(parts.into_iter().map(|part| part.shape).collect()) }
    }

    /// A value for each of the `count` components of a term.
    fn spread(&mut self, term: &'p Term, count: usize) -> Vec<Value> {
        match term {
            _ if count == 1 => vec![self.visit(term)],
            Term::Tuple(parts) => parts.iter().map(|part| self.visit(part)).collect(),
            _ => {
                let Value { node, shape } = self.visit(term);
                (0..count).map(|at| Value { node, shape: shape.component(at).clone() }).collect()
            }
        }
    }

    fn bind(&mut self, pattern: &[Name], mut values: Vec<Value>) {
        if pattern.len() == 1 {
            values = vec![self.gathered(values)];
        }
        for (name, value) in pattern.iter().zip(values) {
            self.variables[name.index()] = Some((value, self.functions.len()));
        }
    }

    /// Makes the node a free variable of all but the outermost `depth` functions.
    fn capture(&mut self, node: Node, depth: usize) {
        for (function, free) in self.functions[depth..].iter_mut().rev() {
            if !free.insert(node) {
                break;
            }
            self.dependents[node].push(*function);
        }
    }

    fn function(&mut self, pattern: &[Name], body: &'p Term) -> Value {
        let (node, parameters) =
            (self.node([]), self.parameters(&self.names.pattern_type(pattern)));
        self.functions.push((node, FxHashSet::default()));
        self.bind(pattern, parameters.clone());
        let result = self.visit(body).shape;
        self.functions.pop();
        Value { node, shape: Shape::Function(Rc::new((parameters, result))) }
    }

    fn call(&mut self, function: &'p Term, argument: &'p Term) -> Value {
        let Value { node, shape } = self.visit(function);
        let Shape::Function(function) = shape else {
            let argument = self.visit(argument);
            self.flow(&argument.shape, &Shape::Opaque);
            return Value { node: self.node([node, argument.node]), shape: Shape::Opaque };
        };
        let (parameters, result) = &*function;
        let arguments = self.spread(argument, parameters.len());
        arguments.iter().zip(parameters).for_each(|(given, taken)| self.pass(given, taken));
        let sources = arguments.iter().map(|argument| argument.node).chain([node]);
        Value { node: self.node(sources), shape: result.clone() }
    }

    fn visit(&mut self, term: &'p Term) -> Value {
        match term {
            Term::Variable(name) => {
                let original = &self.variables[self.copies.original(*name).index()];
                let (value, depth) = original.clone().expect("the term is closed");
                self.capture(value.node, depth);
                value
            }
            Term::Lambda(pattern, body) => self.function(pattern, body),
            Term::Delay(body) => self.function(&[], body),
            Term::Apply(function, argument) => self.call(function, argument),
            Term::Tuple(parts) => {
                let parts = self.spread(term, parts.len());
                self.gathered(parts)
            }
            Term::Let(bindings, body) => {
                for binding in bindings {
                    let values = self.spread(&binding.value, binding.pattern.len());
                    self.bind(&binding.pattern, values);
                }
                self.visit(body)
            }
            Term::If { condition, then, otherwise } => {
                let parts = [condition, then, otherwise].map(|part| self.visit(part));
                let shape = self.shape(&typing::type_of(self.names, then));
                parts[1..].iter().for_each(|branch| self.flow(&branch.shape, &shape));
                Value { node: self.node(parts.map(|part| part.node)), shape }
            }
            Term::Rec { count, base, step } => {
                let count = self.visit(count).node;
                self.bounds.push((term, [count; 2]));
                let [base, step] = [base, step].map(|part| self.visit(part));
                self.flow(&base.shape, &Shape::Opaque);
                self.flow(&step.shape, &Shape::Opaque);
                Value { node: self.node([count, base.node, step.node]), shape: Shape::Opaque }
            }
            _ => {
                let mut sources: Vec<Node> =
                    term.children().map(|operand| self.visit(operand).node).collect();
                if let Term::Binary(..) = term {
                    self.bounds.push((term, [sources[0], sources[1]]));
                } else if let Term::Get(_) = term {
                    self.capture(COMPUTED, 0);
                    sources.push(COMPUTED);
                }
                Value { node: self.node(sources), shape: Shape::Opaque }
            }
        }
    }
}
