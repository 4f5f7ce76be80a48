//! Optimised programs: loops over local references. No closure captures one of those, so
//! `ocamlopt` keeps them in registers.

use loopc_memory::FxHashMap;
use loopc_systemt::{Name, Type, flat};

use super::numbers::{Numbers, negation};
use super::tree::{Expression, Function, Item, Module, Pattern, ResultType, Variable, Variables};
use crate::prepare::{self, Callee, Effects, Ending, Statement, Target};
use crate::printing::calls::mentioned_functions;
use crate::request::Integers;

pub fn translate(program: &flat::Program, numbers: Numbers) -> Module {
    // OCaml evaluates operands from right to left.
    let has_effects = program.definitions.iter().any(|(_, function)| has_effects(&function.body));
    let effects = if has_effects { Effects::Separate } else { Effects::Nested };
    let program = &prepare::prepare(program, effects);
    let mut translator = Translator { program, numbers, variables: Variables::of(&program.names) };
    let definitions =
        recursive_groups(&program.functions).into_iter().map(|(group, is_recursive)| {
            let functions = group.iter().map(|prepare::Function { name, routine, is_part }| {
                let mut function = translator.routine(routine);
                function.may_recurse = is_recursive;
                function.is_part = *is_part;
                function.result_type = is_recursive
                    .then(|| ResultType::Value(Type::tuple(routine.result_types.clone())));
                function.heading = program.names.heading(*name).cloned().unwrap_or_default();
                (Variable::from(*name), function)
            });
            Item::Functions(functions.collect())
        });
    Module {
        definitions: definitions.collect(),
        variables: translator.variables,
        exports: program.exports.iter().map(|export| export.function.into()).collect(),
        result_type: Type::tuple(program.entry().signature.result_type.flattened()),
    }
}

struct Translator<'a> {
    program: &'a prepare::Program,
    numbers: Numbers,
    variables: Variables,
}

impl Translator<'_> {
    fn routine(&mut self, routine: &prepare::Routine) -> Function {
        let mut items = Vec::new();
        let parameters = routine.parameters.iter().map(|&name| self.receiver(name, &mut items));
        let parameters = parameters.map(Pattern::Variable).collect();
        Function::new(parameters, Expression::block(items, self.block(&routine.body)))
    }

    fn block(&mut self, block: &prepare::Block) -> Expression {
        let items = self.statements(&block.statements);
        let result = match &block.ending {
            Ending::Values(values) => {
                Expression::tuple(values.iter().map(|value| self.value(value)))
            }
            Ending::Call(call) => self.call(call),
            Ending::If(branch) => self.branch(branch),
        };
        Expression::block(items, result)
    }

    fn branch(&mut self, branch: &prepare::Branch) -> Expression {
        let condition = self.numbers.holds(self.value(&branch.condition));
        let (then, otherwise) = (self.block(&branch.then), self.block(&branch.otherwise));
        if then.is_unit() {
            return Expression::if_else(negation(condition), otherwise, then);
        }
        Expression::if_else(condition, then, otherwise)
    }

    fn statements(&mut self, statements: &[Statement]) -> Vec<Item> {
        let mut items = Vec::new();
        statements.iter().for_each(|statement| self.statement(statement, &mut items));
        items
    }

    fn statement(&mut self, statement: &Statement, items: &mut Vec<Item>) {
        let action = match statement {
            Statement::Let(name, value) => {
                items.extend(Item::comments(self.program.names.heading(*name)));
                let value = self.value(value);
                return self.receive(&[Target::Declare(*name)], value, items);
            }
            Statement::Call(targets, call) => {
                let results = self.call(call);
                return self.receive(targets, results, items);
            }
            Statement::If(declared, branch) => {
                let targets: Vec<Target> = declared.iter().copied().map(Target::Declare).collect();
                let results = self.branch(branch);
                return self.receive(&targets, results, items);
            }
            Statement::Assign(name, value) => {
                Expression::variable(*name).infix(":=", self.value(value))
            }
            Statement::Set(cell, value) => self.read(*cell).infix(":=", self.value(value)),
            Statement::Print(numbers) => {
                Expression::print(numbers.iter().map(|number| self.value(number)).collect())
            }
            Statement::For { index, count, body } => self.for_loop(*index, count, body),
            Statement::While { test, condition, body } => {
                let test = Expression::block(self.statements(test), self.value(condition));
                let body = Expression::block(self.statements(body), Expression::unit());
                Expression::While(Box::new([self.numbers.holds(test), body]))
            }
            Statement::Comment(text) => return items.push(Item::Comment(text.to_string())),
            Statement::Halt(halt) => Expression::halt(*halt, Type::unit()),
        };
        items.push(Item::Do(action));
    }

    fn for_loop(
        &mut self,
        index: Option<Name>,
        count: &prepare::Expression,
        body: &[Statement],
    ) -> Expression {
        let count = self.numbers.rounds(self.value(count));
        let spelling = index.map_or("round", |index| self.program.names.spelling(index));
        let mut counter = self.variables.fresh(spelling);
        let mut items = Vec::new();
        match index {
            Some(index) if self.numbers.0 == Integers::Word => {
                counter = self.receiver(index, &mut items)
            }
            Some(index) => {
                let number = self.numbers.of_int(Expression::Variable(counter));
                self.receive(&[Target::Declare(index)], number, &mut items);
            }
            None => {}
        }
        items.extend(self.statements(body));
        Expression::For(counter, Box::new([count, Expression::block(items, Expression::unit())]))
    }

    fn receive(&mut self, targets: &[Target], results: Expression, items: &mut Vec<Item>) {
        let item = match *targets {
            [] => Item::Do(results),
            [Target::Declare(name)] if self.is_mutable(name) => {
                Item::bind(name, results.new_cell())
            }
            [Target::Declare(name)] => Item::bind(name, results),
            _ => {
                let mut after = Vec::new();
                let receivers = targets.iter().map(|target| match *target {
                    Target::Declare(name) => self.receiver(name, &mut after),
                    Target::Assign(name) => {
                        let next = self.variables.fresh(self.program.names.spelling(name));
                        let assignment =
                            Expression::variable(name).infix(":=", Expression::Variable(next));
                        after.push(Item::Do(assignment));
                        next
                    }
                    Target::Discard => self.variables.fresh("result"),
                });
                items.push(Item::Let(Pattern::tuple(receivers.map(Pattern::Variable)), results));
                return items.append(&mut after);
            }
        };
        items.push(item);
    }

    /// What a pattern binds for this name. One that is assigned later then moves to a reference.
    fn receiver(&mut self, name: Name, after: &mut Vec<Item>) -> Variable {
        if !self.is_mutable(name) {
            return name.into();
        }
        let first = self.variables.fresh(self.program.names.spelling(name));
        after.push(Item::bind(name, Expression::Variable(first).new_cell()));
        first
    }

    fn value(&mut self, value: &prepare::Expression) -> Expression {
        use prepare::Expression as Prepared;
        match value {
            Prepared::Variable(variable) => self.read(variable.name),
            Prepared::Number(number) => self.numbers.numeral(number),
            Prepared::Binary(operator, left, right) => {
                self.numbers.binary(*operator, self.value(left), self.value(right))
            }
            Prepared::Select(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|part| self.value(part));
                Expression::if_else(self.numbers.holds(condition), then, otherwise)
            }
            Prepared::Function(name) => Expression::variable(*name),
            Prepared::Closure(closure) if closure.is_shared => {
                Expression::Runtime("share").apply([self.routine(&closure.routine).into()])
            }
            Prepared::Closure(closure) => self.routine(&closure.routine).into(),
            Prepared::Call(call) => self.call(call),
            Prepared::NewCell(value) => Expression::Runtime("cell").apply([self.value(value)]),
            Prepared::Get(cell) => self.read(*cell).content(),
            Prepared::Halt(halt, value_type) => Expression::halt(*halt, value_type.clone()),
        }
    }

    fn call(&mut self, call: &prepare::Call) -> Expression {
        let (Callee::Function(callee) | Callee::Variable(callee)) = call.callee;
        self.read(callee).apply(call.arguments.iter().map(|argument| self.value(argument)))
    }

    fn read(&self, name: Name) -> Expression {
        let variable = Expression::variable(name);
        if self.is_mutable(name) { variable.content() } else { variable }
    }

    fn is_mutable(&self, name: Name) -> bool {
        self.program.facts(name).is_mutable
    }
}

/// Whether the order of evaluation can show.
fn has_effects(block: &flat::Block) -> bool {
    use flat::Operation::{Halt, Print, Set, While};
    block.statements.iter().map(|statement| &statement.operation).any(|operation| {
        matches!(operation, Set(..) | Print(_) | While { .. } | Halt(_))
            || operation.blocks().any(has_effects)
    })
}

/// The shortest runs of functions that mention none after their run, and whether each is recursive.
fn recursive_groups(functions: &[prepare::Function]) -> Vec<(&[prepare::Function], bool)> {
    let positions: FxHashMap<Name, usize> = functions
        .iter()
        .enumerate()
        .map(|(position, function)| (function.name, position))
        .collect();
    let (mut groups, mut start, mut furthest) = (Vec::new(), 0, None);
    for (position, function) in functions.iter().enumerate() {
        furthest =
            furthest.max(mentioned_functions(function).iter().map(|name| positions[name]).max());
        if furthest <= Some(position) {
            groups.push((&functions[start..=position], furthest >= Some(start)));
            start = position + 1;
        }
    }
    groups
}
