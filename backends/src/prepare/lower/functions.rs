//! Functions, closures and calls.

use loopc_systemt::{Name, Type, flat};

use super::Lowerer;
use crate::prepare::lifting::Placement;
use crate::prepare::tree::{
    Block, Call, Callee, Closure, Ending, Expression, Function, Routine, Statement, Use,
};

impl Lowerer<'_> {
    /// The value of a local function, unless it is lifted and so has none.
    pub(super) fn function(&mut self, name: Name, function: &flat::Function) -> Option<Expression> {
        let plan = self.findings.lifting.plan(name);
        if plan.placement != Placement::Closure {
            self.lift(name, function);
            let is_outlined = plan.placement == Placement::Outlined;
            return is_outlined.then(|| self.wrap(name, function.is_shared));
        }
        let captures = self.capture(&plan.captures);
        let routine = self.routine(name, function, |this| {
            for (&name, capture) in plan.captures.iter().zip(&captures) {
                this.locals.set_home(name, capture.name);
            }
            Vec::new()
        });
        let is_shared = function.is_shared;
        Some(Expression::Closure(Closure { captures, routine, is_shared }.into()))
    }

    pub(super) fn lift(&mut self, name: Name, function: &flat::Function) {
        let captures = &self.findings.lifting.plan(name).captures;
        let parameters = self.source.pattern_type(&[&captures[..], &function.parameters].concat());
        let lifted_type = Type::function(parameters, self.signature(name).1);
        let lifted = self.locals.function(name, lifted_type);
        self.lifted.insert(name, lifted);
        self.unfinished.insert(name);
        let routine = self.routine(name, function, |this| {
            captures.iter().map(|&capture| this.locals.constant(capture)).collect()
        });
        self.unfinished.remove(&name);
        let is_part = self.findings.parts.contains(&name);
        self.functions.push(Function { name: lifted, routine, is_part });
    }

    /// `bind_captures` runs in the new scope, and returns the parameters that come first.
    fn routine(
        &mut self,
        name: Name,
        function: &flat::Function,
        bind_captures: impl FnOnce(&mut Self) -> Vec<Name>,
    ) -> Routine {
        let mark = self.locals.enter_routine();
        let outer_needs_guard = std::mem::take(&mut self.needs_stack_guard);
        let mut parameters = bind_captures(self);
        for &parameter in &function.parameters {
            let variable = self.locals.constant(parameter);
            if self.is_used(parameter) {
                self.locals.occupy(variable, parameter);
            }
            parameters.push(variable);
        }
        let body = self.yielding_block(&function.body);
        self.locals.leave(mark);
        let needs_stack_guard = std::mem::replace(&mut self.needs_stack_guard, outer_needs_guard);
        let result_types = self.signature(name).1.components().to_vec();
        Routine { parameters, result_types, body, needs_stack_guard }
    }

    /// The variables that a closure will hold. One that may change is copied first.
    fn capture(&mut self, names: &[Name]) -> Vec<Use> {
        let capture = |&name: &Name| {
            let mut variable = self.locals.read(name);
            if self.locals.may_change(variable) {
                let is_number = *self.source.type_of(name) == Type::Int;
                let prefix = if is_number { "captured" } else { "previous" };
                let copy = self.locals.temporary_for(prefix, variable);
                self.statements.push(Statement::Let(copy, Expression::variable(variable)));
                variable = copy;
            }
            self.locals.facts[variable.index()].is_captured = true;
            Use { name: variable, is_last: false }
        };
        names.iter().map(capture).collect()
    }

    /// A lifted function as a value.
    pub(super) fn wrap(&mut self, name: Name, is_shared: bool) -> Expression {
        let function = self.mention(name);
        let captures = self.capture(&self.findings.lifting.plan(name).captures);
        if captures.is_empty() && !is_shared {
            return Expression::Function(function);
        }
        let (parameter_types, results) = self.signature(name);
        let parameters: Vec<Name> = (parameter_types.components().iter())
            .map(|parameter_type| self.locals.temporary("argument", parameter_type.clone()))
            .collect();
        parameters.iter().for_each(|name| self.locals.facts[name.index()].is_read = true);
        let passed = captures.iter().map(|capture| capture.name).chain(parameters.iter().copied());
        let arguments = passed.map(Expression::variable).collect();
        let ending = Ending::Call(Call { callee: Callee::Function(function), arguments });
        let routine = Routine {
            parameters,
            result_types: results.components().to_vec(),
            body: Block { statements: Vec::new(), ending },
            needs_stack_guard: false,
        };
        Expression::Closure(Closure { captures, routine, is_shared }.into())
    }

    pub(super) fn call(&mut self, callee: Name, arguments: &[flat::Expression]) -> Call {
        let arguments = self.expressions(arguments);
        let Some(captures) = self.findings.lifting.lifted(callee) else {
            self.needs_stack_guard = true;
            return Call { callee: Callee::Variable(self.locals.read(callee)), arguments };
        };
        self.needs_stack_guard |= self.unfinished.contains(&callee);
        let captures = captures.iter().map(|&name| Expression::variable(self.locals.read(name)));
        let arguments = captures.chain(arguments).collect();
        Call { callee: Callee::Function(self.mention(callee)), arguments }
    }

    fn mention(&mut self, lifted: Name) -> Name {
        let function = self.lifted[&lifted];
        self.locals.facts[function.index()].is_read = true;
        function
    }

    fn signature(&self, function: Name) -> (Type, Type) {
        let (parameters, results) =
            self.source.type_of(function).as_function().expect("the program is well typed");
        (parameters.clone(), results.clone())
    }
}
