//! From terms to the flat form. Nothing is optimised: each source binding keeps its statement.

use super::tree::{
    Block, Expression, Function, MAX_EXPRESSION_DEPTH, Operation, Program, Statement,
};
use crate::names::{Name, Names, Origin};
use crate::term::Term;
use crate::types::Type;

/// The program must be well typed.
pub fn flatten(program: &crate::program::Program) -> Program {
    flatten_with_origins(program).0
}

/// Also gives the origin of each statement, which comes after those of the statements inside it.
pub fn flatten_with_origins(program: &crate::program::Program) -> (Program, Vec<Option<Origin>>) {
    let mut flattener = Flattener {
        source: &program.names,
        names: Names::default(),
        parts: vec![Vec::new(); program.names.count()],
        statements: Vec::new(),
        origin: None,
        origins: Vec::new(),
    };
    let mut definitions = Vec::new();
    for (name, term) in &program.definitions {
        let target = flattener.bind(&[*name])[0];
        definitions.push((target, flattener.function(term, Some(target))));
    }
    let mut exports = program.exports.clone();
    for export in &mut exports {
        export.function = flattener.parts[export.function.index()][0];
    }
    let Flattener { names, origins, .. } = flattener;
    (Program { names, domain: program.domain, definitions, exports }, origins)
}

struct Flattener<'a> {
    source: &'a Names,
    names: Names,
    /// The flat names that stand for each source name.
    parts: Vec<Vec<Name>>,
    /// Those of the block being built.
    statements: Vec<Statement>,
    /// That of the innermost binding that has one.
    origin: Option<Origin>,
    origins: Vec<Option<Origin>>,
}

impl Flattener<'_> {
    fn bind(&mut self, pattern: &[Name]) -> Vec<Name> {
        let mut bound = Vec::new();
        for &name in pattern {
            let types = self.source.type_of(name).flattened().into_iter();
            let parts: Vec<Name> =
                types.map(|part| self.names.imported(self.source, name, part)).collect();
            bound.extend(&parts);
            self.parts[name.index()] = parts;
        }
        bound
    }

    fn temporaries(&mut self, spelling: &str, types: Vec<Type>) -> Vec<Name> {
        types.into_iter().map(|part| self.names.fresh(spelling, part)).collect()
    }

    fn block(&mut self, results: impl FnOnce(&mut Self) -> Vec<Expression>) -> Block {
        let outer = std::mem::take(&mut self.statements);
        let results = results(self);
        Block { statements: std::mem::replace(&mut self.statements, outer), results }
    }

    fn types_of(&self, values: &[Expression]) -> Vec<Type> {
        let type_of = |value: &Expression| match value {
            Expression::Variable(name) => self.names.type_of(*name).clone(),
            _ => Type::Int,
        };
        values.iter().map(type_of).collect()
    }

    fn function(&mut self, term: &Term, target: Option<Name>) -> Function {
        let (parameters, body) = match term {
            Term::Lambda(parameters, body) => (&parameters[..], body),
            Term::Fix { name, parameters, body } => {
                self.parts[name.index()] = target.into_iter().collect();
                (&parameters[..], body)
            }
            Term::Delay(body) => (&[][..], body),
            _ => unreachable!("a definition is a function"),
        };
        let parameters = self.bind(parameters);
        let body = self.block(|this| this.values(body));
        let is_shared = matches!(term, Term::Delay(_)) && body.results.len() == 1;
        Function { parameters, body, is_shared }
    }

    fn values(&mut self, term: &Term) -> Vec<Expression> {
        self.values_named(term, None)
    }

    /// For a term that is not a tuple.
    fn value(&mut self, term: &Term) -> Expression {
        let expression = match term {
            Term::Variable(name) => return Expression::Variable(self.parts[name.index()][0]),
            Term::Number(number) => return Expression::Number(number.clone()),
            Term::Unary(operator, operand) => {
                let (operator, constant) = operator.as_binary();
                Expression::binary(operator, self.value(operand), Expression::Number(constant))
            }
            Term::Binary(operator, left, right) => {
                Expression::binary(*operator, self.value(left), self.value(right))
            }
            _ => return self.values(term).swap_remove(0),
        };
        if expression.depth() < MAX_EXPRESSION_DEPTH {
            return expression;
        }
        let part = self.names.fresh("part", Type::Int);
        self.emit(vec![part], Operation::Value(expression));
        Expression::Variable(part)
    }

    /// For a function or a cell, which only a variable can hold.
    fn variable(&mut self, term: &Term) -> Name {
        match self.value(term) {
            Expression::Variable(name) => name,
            _ => unreachable!("the term is well typed"),
        }
    }

    /// Emits what the term needs and returns its values. Given `targets`, it also binds them.
    fn values_named(&mut self, term: &Term, targets: Option<Vec<Name>>) -> Vec<Expression> {
        let (operation, spelling, types) = match term {
            Term::Variable(_)
            | Term::Number(_)
            | Term::Unary(..)
            | Term::Binary(..)
            | Term::Tuple(_) => {
                let values = self.expressions(term);
                let Some(targets) = targets else { return values };
                for (&target, value) in targets.iter().zip(values) {
                    self.emit(vec![target], Operation::Value(value));
                }
                return variables(&targets);
            }
            Term::Let(bindings, body) => {
                let outer = self.origin;
                for binding in bindings {
                    self.origin = binding.origin.or(outer);
                    let bound = self.bind(&binding.pattern);
                    match (&bound[..], &binding.value) {
                        _ if let Some(text) = &binding.comment => {
                            self.emit(bound, Operation::Comment(text.clone()));
                        }
                        // Most statements are of this kind, and need no lists.
                        ([_], Term::Number(_) | Term::Unary(..) | Term::Binary(..)) => {
                            let operation = Operation::Value(self.value(&binding.value));
                            self.push(Statement { targets: bound, operation });
                        }
                        _ => _ = self.values_named(&binding.value, Some(bound)),
                    }
                }
                self.origin = outer;
                return self.values_named(body, targets);
            }
            Term::Fix { name, .. } => {
                let targets = targets.unwrap_or_else(|| self.bind(&[*name]));
                let function = self.function(term, Some(targets[0]));
                return self.emit(targets, Operation::Function(function));
            }
            Term::Lambda(..) | Term::Delay(_) => {
                let function = self.function(term, None);
                let result = Type::tuple(self.types_of(&function.body.results));
                let function_type =
                    Type::function(self.names.pattern_type(&function.parameters), result);
                (Operation::Function(function), "procedure", vec![function_type])
            }
            Term::Apply(function, argument) => {
                let callee = self.variable(function);
                let arguments = self.values(argument);
                (Operation::Call { callee, arguments }, "result", self.result_types(callee))
            }
            Term::Rec { count, base, step } => {
                let count = self.value(count);
                let initial = self.values(base);
                let types = self.types_of(&initial);
                let (index, state, body) = self.step(step, &types);
                (Operation::For { count, index, state, initial, body }, "state", types)
            }
            Term::If { condition, then, otherwise } => {
                let condition = self.value(condition);
                let then = self.block(|this| this.values(then));
                let otherwise = self.block(|this| this.values(otherwise));
                let types = self.types_of(&then.results);
                (Operation::If { condition, then, otherwise }, "choice", types)
            }
            Term::While { state, initial, condition, body } => {
                let initial = self.values(initial);
                let types = self.types_of(&initial);
                let state = self.bind(state);
                let test = self.block(|this| this.values(condition));
                let body = self.block(|this| this.values(body));
                (Operation::While { state, initial, test, body }, "state", types)
            }
            Term::Halt(halt, value_type) => {
                (Operation::Halt(*halt), "never", value_type.flattened())
            }
            Term::New(value) => (Operation::NewCell(self.value(value)), "cell", vec![Type::Cell]),
            Term::Get(cell) => (Operation::Get(self.variable(cell)), "content", vec![Type::Int]),
            Term::Set(cell, value) => {
                (Operation::Set(self.variable(cell), self.value(value)), "", Vec::new())
            }
            Term::Print(numbers) => {
                let numbers = numbers.iter().map(|number| self.value(number)).collect();
                (Operation::Print(numbers), "", Vec::new())
            }
        };
        let targets = targets.unwrap_or_else(|| self.temporaries(spelling, types));
        self.emit(targets, operation)
    }

    /// The values of a term whose outermost part needs no statement.
    fn expressions(&mut self, term: &Term) -> Vec<Expression> {
        match term {
            Term::Variable(name) => variables(&self.parts[name.index()]),
            Term::Tuple(components) => {
                components.iter().flat_map(|component| self.values(component)).collect()
            }
            _ => vec![self.value(term)],
        }
    }

    /// The index, state and body of the loop that applies this step function.
    fn step(&mut self, step: &Term, types: &[Type]) -> (Name, Vec<Name>, Block) {
        if let Term::Lambda(index, inner) = step
            && let Term::Lambda(state, body) = &**inner
        {
            let (index, state) = (self.bind(index)[0], self.bind(state));
            return (index, state, self.block(|this| this.values(body)));
        }
        let step = self.variable(step);
        let index = self.names.fresh("index", Type::Int);
        let state = self.temporaries("state", types.to_vec());
        let body = self.block(|this| {
            let round = this.temporaries("round", this.result_types(step));
            this.emit(
                round.clone(),
                Operation::Call { callee: step, arguments: variables(&[index]) },
            );
            let next = this.temporaries("state", types.to_vec());
            this.emit(next, Operation::Call { callee: round[0], arguments: variables(&state) })
        });
        (index, state, body)
    }

    fn result_types(&self, function: Name) -> Vec<Type> {
        let (_, result) =
            self.names.type_of(function).as_function().expect("the term is well typed");
        result.components().to_vec()
    }

    fn emit(&mut self, targets: Vec<Name>, operation: Operation) -> Vec<Expression> {
        let values = variables(&targets);
        self.push(Statement { targets, operation });
        values
    }

    fn push(&mut self, statement: Statement) {
        self.statements.push(statement);
        self.origins.push(self.origin);
    }
}

fn variables(names: &[Name]) -> Vec<Expression> {
    names.iter().copied().map(Expression::Variable).collect()
}
