//! `--lib`: exports state their types, and refuse numbers that the program does not have.

use loopc_memory::FxHashMap;
use loopc_systemt::{Domain, Export, Type};

use super::tree::{Expression, Function, Item, Module, Pattern, ResultType, Variable, Variables};

/// An export that the front end made up has its doc comment only in its signature.
pub fn document_exports(module: &mut Module, exports: &[Export]) {
    let exports: FxHashMap<Variable, &Export> =
        module.exports.iter().copied().zip(exports).collect();
    for (variable, function) in functions(&mut module.definitions) {
        if let Some(export) = exports.get(variable)
            && function.heading.documentation.is_empty()
        {
            function.heading.documentation = export.signature.documentation.clone();
        }
    }
}

/// There is a type for each export. One that takes or gives procedures is defined again at the
/// end, with checks, so that the program's own calls do not pile wrappers on those procedures.
pub fn declare_exports(module: &mut Module, types: impl Iterator<Item = Type>, domain: Domain) {
    let types: FxHashMap<Variable, Type> = module.exports.iter().copied().zip(types).collect();
    let mut guards = Guards(&mut module.variables);
    let mut guarded = Vec::new();
    for (variable, function) in functions(&mut module.definitions) {
        let Some((argument, result)) = types.get(variable).and_then(Type::as_function) else {
            continue;
        };
        let declare = |function: &mut Function| {
            function.declare(argument.components(), ResultType::Value(result.clone()));
        };
        let parameters = function.parameters.iter().filter_map(variable_of);
        let parameters: Vec<Variable> = parameters.collect();
        declare(function);
        if domain != Domain::Natural || !needs_guard(&types[variable], Giver::Program) {
            continue;
        }
        if [argument, result].iter().any(|side| side.flattened().iter().any(is_function)) {
            let parameters = parameters.iter().map(|&parameter| guards.0.copy(parameter)).collect();
            let mut guard = guards.wrapper(*variable, parameters, argument, result, Giver::Program);
            declare(&mut guard);
            guard.heading.documentation = function.heading.documentation.clone();
            guarded.push(Item::Functions(vec![(*variable, guard)]));
        } else {
            let mut checks = Vec::new();
            guards.all(&parameters, argument.components(), Giver::Host, &mut checks);
            let body = std::mem::replace(&mut function.body, Expression::unit());
            function.body = Expression::block(checks, body);
        }
    }
    if !guarded.is_empty() {
        let note = "What a host calls: no negative number gets in, even by way of a procedure.";
        module.definitions.push(Item::Comment(note.into()));
        module.definitions.extend(guarded);
    }
}

fn functions(definitions: &mut [Item]) -> impl Iterator<Item = &mut (Variable, Function)> {
    definitions.iter_mut().flat_map(|item| match item {
        Item::Functions(functions) => &mut functions[..],
        _ => &mut [],
    })
}

fn variable_of(pattern: &Pattern) -> Option<Variable> {
    if let Pattern::Variable(variable) = pattern { Some(*variable) } else { None }
}

fn is_function(value_type: &Type) -> bool {
    value_type.as_function().is_some()
}

/// Where a value comes from. The arguments of a procedure come from the other side.
#[derive(Clone, Copy, PartialEq)]
enum Giver {
    Host,
    Program,
}

impl Giver {
    fn other(self) -> Giver {
        if self == Giver::Host { Giver::Program } else { Giver::Host }
    }
}

/// Whether a number of the host's can reach the program through such a value.
fn needs_guard(value_type: &Type, giver: Giver) -> bool {
    match value_type {
        Type::Int | Type::Cell => giver == Giver::Host,
        Type::Tuple(components) => components.iter().any(|part| needs_guard(part, giver)),
        Type::Function(argument, result) => {
            needs_guard(argument, giver.other()) || needs_guard(result, giver)
        }
    }
}

struct Guards<'a>(&'a mut Variables);

impl Guards<'_> {
    /// Adds the checks that can be made at once, and gives the value with its procedures wrapped.
    fn guard(
        &mut self,
        value: Variable,
        value_type: &Type,
        giver: Giver,
        checks: &mut Vec<Item>,
    ) -> Expression {
        let require = |number| Item::Do(Expression::Runtime("require_natural").apply([number]));
        match value_type {
            _ if !needs_guard(value_type, giver) => {}
            Type::Int => checks.push(require(Expression::Variable(value))),
            Type::Cell => checks.push(require(Expression::Variable(value).content())),
            Type::Tuple(components) => {
                let parts = self.fresh("part", components);
                checks.push(Item::Let(Pattern::of(&parts), Expression::Variable(value)));
                return Expression::tuple(self.all(&parts, components, giver, checks));
            }
            Type::Function(argument, result) => {
                let parameters = self.fresh("argument", argument.components());
                let wrapper = self.wrapper(value, parameters, argument, result, giver);
                let wrapped = self.0.copy(value);
                checks.push(Item::bind(wrapped, wrapper.into()));
                return Expression::Variable(wrapped);
            }
        }
        Expression::Variable(value)
    }

    fn wrapper(
        &mut self,
        function: Variable,
        parameters: Vec<Variable>,
        argument: &Type,
        result: &Type,
        giver: Giver,
    ) -> Function {
        let mut items = Vec::new();
        let arguments = self.all(&parameters, argument.components(), giver.other(), &mut items);
        let mut value = Expression::Variable(function).apply(arguments);
        if needs_guard(result, giver) {
            let results = self.fresh("result", result.components());
            items.push(Item::Let(Pattern::of(&results), value));
            value = Expression::tuple(self.all(&results, result.components(), giver, &mut items));
        }
        let parameters = parameters.into_iter().map(Pattern::Variable).collect();
        Function::new(parameters, Expression::block(items, value))
    }

    fn all(
        &mut self,
        values: &[Variable],
        types: &[Type],
        giver: Giver,
        checks: &mut Vec<Item>,
    ) -> Vec<Expression> {
        values.iter().zip(types).map(|(&value, it)| self.guard(value, it, giver, checks)).collect()
    }

    fn fresh(&mut self, spelling: &str, types: &[Type]) -> Vec<Variable> {
        types.iter().map(|_| self.0.fresh(spelling)).collect()
    }
}
