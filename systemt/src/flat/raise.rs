//! From the flat form back to terms, for printing and type checking.

use super::tree::{Block, Expression, Function, Operation, Program, Statement};
use crate::names::{Name, Names};
use crate::term::{Binding, Term};
use crate::types::Type;

/// The entry's result gets back the nesting of its tuples, so that it prints as before.
pub fn raise(program: &Program) -> crate::program::Program {
    let mut raiser = Raiser {
        names: program.names.clone(),
        renamed: vec![None; program.names.count()],
        is_used: vec![false; program.names.count()],
    };
    let mut definitions: Vec<(Name, Term)> = (program.definitions.iter())
        .map(|(name, function)| (*name, raiser.function(*name, function)))
        .collect();
    let mut names = raiser.names;
    let mut exports = program.exports.clone();
    for export in &mut exports {
        let flat_type = names.type_of(export.function).clone();
        let (argument, result) = flat_type.as_function().expect("an export is a function");
        let signature = &mut export.signature;
        signature.result_type = with_flat_functions(&signature.result_type);
        if signature.result_type == *result {
            continue;
        }
        let parameters: Vec<Name> = (signature.inputs.iter().zip(argument.components()))
            .map(|(input, input_type)| names.fresh(input.name.as_str(), input_type.clone()))
            .collect();
        let parts: Vec<Name> =
            result.components().iter().map(|part| names.fresh("part", part.clone())).collect();
        let nested = nest(&signature.result_type, &mut parts.iter());
        let call = Term::apply(Term::Variable(export.function), Term::variables(&parameters));
        let body = Term::let_in(vec![Binding::new(parts, call)], nested);
        let nested_type = Type::function(argument.clone(), signature.result_type.clone());
        export.function = names.retyped(export.function, nested_type);
        definitions.push((export.function, Term::lambda(parameters, body)));
    }
    crate::program::Program { names, domain: program.domain, definitions, exports }
}

fn with_flat_functions(nested: &Type) -> Type {
    match nested {
        Type::Tuple(components) => Type::tuple(components.iter().map(with_flat_functions)),
        other => Type::tuple(other.flattened()),
    }
}

fn nest(shape: &Type, parts: &mut std::slice::Iter<'_, Name>) -> Term {
    match shape {
        Type::Tuple(components) => {
            Term::tuple(components.iter().map(|component| nest(component, parts)))
        }
        _ => Term::Variable(*parts.next().expect("there is a part for each leaf")),
    }
}

struct Raiser {
    names: Names,
    /// Inside a function, its own name stands for the one that its `Fix` binds.
    renamed: Vec<Option<Name>>,
    is_used: Vec<bool>,
}

impl Raiser {
    fn variable(&mut self, name: Name) -> Term {
        self.is_used[name.index()] = true;
        Term::Variable(self.renamed[name.index()].unwrap_or(name))
    }

    fn function(&mut self, target: Name, function: &Function) -> Term {
        let name = self.names.copy(target);
        self.renamed[target.index()] = Some(name);
        let body = Box::new(self.block(&function.body));
        self.renamed[target.index()] = None;
        let parameters = function.parameters.clone();
        if self.is_used[target.index()] {
            Term::Fix { name, parameters, body }
        } else if function.is_shared {
            Term::Delay(body)
        } else {
            Term::Lambda(parameters, body)
        }
    }

    fn block(&mut self, block: &Block) -> Term {
        let mut bindings: Vec<Binding> = (block.statements.iter())
            .map(|statement| Binding::new(statement.targets.clone(), self.operation(statement)))
            .collect();
        let results = self.tuple(&block.results);
        let last = bindings.pop_if(|last| Term::variables(&last.pattern) == results);
        Term::let_in(bindings, last.map_or(results, |last| last.value))
    }

    fn operation(&mut self, statement: &Statement) -> Term {
        match &statement.operation {
            Operation::Value(value) => self.expression(value),
            Operation::Function(function) => self.function(statement.targets[0], function),
            Operation::Call { callee, arguments } => {
                Term::apply(self.variable(*callee), self.tuple(arguments))
            }
            Operation::If { condition, then, otherwise } => {
                Term::if_else(self.expression(condition), self.block(then), self.block(otherwise))
            }
            Operation::For { count, index, state, initial, body } => {
                let step =
                    Term::lambda(vec![*index], Term::lambda(state.clone(), self.block(body)));
                Term::rec(self.expression(count), self.tuple(initial), step)
            }
            Operation::While { state, initial, test, body } => Term::while_loop(
                state.clone(),
                self.tuple(initial),
                self.block(test),
                self.block(body),
            ),
            Operation::NewCell(value) => Term::New(Box::new(self.expression(value))),
            Operation::Get(cell) => Term::Get(Box::new(self.variable(*cell))),
            Operation::Set(cell, value) => {
                Term::Set(Box::new(self.variable(*cell)), Box::new(self.expression(value)))
            }
            Operation::Print(numbers) => {
                Term::Print(numbers.iter().map(|number| self.expression(number)).collect())
            }
            Operation::Comment(_) => Term::tuple([]),
            Operation::Halt(halt) => Term::Halt(*halt, self.names.pattern_type(&statement.targets)),
        }
    }

    fn tuple(&mut self, values: &[Expression]) -> Term {
        Term::tuple(values.iter().map(|value| self.expression(value)))
    }

    fn expression(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Variable(name) => self.variable(*name),
            Expression::Number(number) => Term::Number(number.clone()),
            Expression::Binary(operator, left, right) => {
                Term::binary(*operator, self.expression(left), self.expression(right))
            }
            Expression::Select(parts) => {
                let [condition, then, otherwise] =
                    parts.each_ref().map(|part| self.expression(part));
                Term::if_else(condition, then, otherwise)
            }
        }
    }
}
