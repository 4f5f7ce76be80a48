//! Recursive functions, which stay procedures until their registers are known.

use std::collections::BTreeSet;

use loopc_systemt::Type;
use loopc_systemt::flat::Capturing;

use super::{Expander, Value};
use crate::code::{Atom, Command, Procedure, Recursion, Test, assign, step, visit};
use crate::refusal::Refusal;
use crate::variables::{Role, Variable};

pub(super) struct Activation {
    pub closure: usize,
    number: usize,
    /// A number stands for its variable. Anything else must be the same in every call.
    parameters: Vec<Value>,
    results: Vec<Variable>,
    /// The parameter that takes the fuel, and the variable that has what is left for calls.
    fuel: Option<[Variable; 2]>,
    /// The outermost place in `activations` that it or its inner procedures call.
    outermost_callee: usize,
}

impl Expander<'_> {
    /// A call of a procedure from inside itself.
    pub(super) fn call_again(
        &mut self,
        place: usize,
        arguments: Vec<Value>,
    ) -> Result<Vec<Variable>, Refusal> {
        let callee = &self.activations[place];
        let (procedure, results) = (callee.number, callee.results.clone());
        let mut moves =
            Vec::from_iter(callee.fuel.map(|[to, left]| (to, Value::Number(left.into()))));
        let names = &self.function_of(callee.closure).function.parameters;
        for ((parameter, argument), &name) in callee.parameters.iter().zip(arguments).zip(names) {
            match parameter {
                Value::Number(Atom::Variable(variable)) => moves.push((*variable, argument)),
                _ if *parameter == argument || argument == Value::Never => {}
                _ => return Err(self.higher_order(name)),
            }
        }
        self.assign_all(moves)?;
        self.invoke(procedure, place);
        Ok(results)
    }

    fn invoke(&mut self, procedure: usize, outermost_callee: usize) {
        let caller = self.activations.last_mut().expect("a procedure is being expanded");
        caller.outermost_callee = caller.outermost_callee.min(outermost_callee);
        self.invocations += 1;
        self.emit(Command::Invoke { procedure, saved: Vec::new() });
    }

    /// A call of a recursive function from outside.
    pub(super) fn call_first(
        &mut self,
        closure: usize,
        arguments: Vec<Value>,
    ) -> Result<Vec<Variable>, Refusal> {
        let (name, function) = (self.function_of(closure).name, self.function_of(closure).function);
        let (first_variable, first_procedure) = (self.variables.next(), self.procedures.len());
        let (place, invocations) = (self.activations.len(), self.invocations);
        let (_, result_type) =
            self.program.names.type_of(name).as_function().expect("it is called");
        if result_type.components().iter().any(|part| *part != Type::Int) {
            return Err(self.higher_order(name));
        }
        let results = function.body.results.iter().map(|_| self.variables.temporary()).collect();
        let (mut parameters, mut moves) = (Vec::new(), Vec::new());
        for (&parameter, argument) in function.parameters.iter().zip(arguments) {
            if self.is_number(parameter) {
                let variable = self.variables.temporary();
                moves.push((variable, argument));
                parameters.push(Value::Number(variable.into()));
            } else {
                parameters.push(argument);
            }
        }
        let fuel = self.request.fuel.map(|fuel| {
            let parameter = self.variables.temporary();
            moves.push((parameter, Value::Number(Atom::Number(fuel.into()))));
            let (function, expansion) = (self.spelling(name).to_owned(), self.expansions + 1);
            [
                parameter,
                self.variables.fresh(Role::Local { spelling: "fuel".into(), function, expansion }),
            ]
        });
        let assigned = moves.iter().map(|(variable, _)| *variable).collect();
        self.assign_all(moves)?;

        let number = self.expansions;
        let outermost_callee = place;
        self.activations.push(Activation {
            closure,
            number,
            parameters,
            results,
            fuel,
            outermost_callee,
        });
        let body = self.in_frame(closure, |this, function| this.procedure_body(function))?;
        let Activation { results, outermost_callee, .. } = self.activations.remove(place);
        // Until the recursion is complete, this holds only where the procedure's own variables start.
        let captured = vec![first_variable];
        let name = self.spelling(name).to_owned();
        let parameters = assigned;
        self.procedures.push(Procedure {
            number,
            name,
            parameters,
            results: results.clone(),
            captured,
            body,
        });
        if outermost_callee < place {
            self.invoke(number, outermost_callee);
        } else {
            let procedures = self.procedures.split_off(first_procedure);
            let recursion = self.complete(Recursion { procedures, first_variable })?;
            self.invocations = invocations;
            self.emit(Command::Recursion(recursion));
        }
        Ok(results)
    }

    fn procedure_body(
        &mut self,
        Capturing { function, .. }: &Capturing,
    ) -> Result<Vec<Command>, Refusal> {
        let active = self.activations.last().expect("it has just begun");
        let (parameters, results, fuel) =
            (active.parameters.clone(), active.results.clone(), active.fuel);
        let (mut body, ()) = self.nested(|this| {
            if let Some([parameter, left]) = fuel {
                this.emit_all([assign(left, parameter), step(left, -1)]);
            }
            for (&name, parameter) in function.parameters.iter().zip(parameters) {
                // An inner call assigns the parameter's variable again, so even a nameless one is copied.
                let value = match parameter {
                    Value::Number(number) => {
                        let copy = this.variable_for(name);
                        this.emit(assign(copy, number));
                        Value::Number(copy.into())
                    }
                    other => other,
                };
                this.frame.values.insert(name, value);
            }
            this.statements(&function.body)?;
            let values = this.values(&function.body.results);
            this.assign_all(results.iter().copied().zip(values).collect())
        })?;
        if let Some([parameter, _]) = fuel {
            let zeros = results.iter().map(|&result| assign(result, Atom::ZERO));
            let otherwise = [Command::Halt].into_iter().chain(zeros).collect();
            body = vec![Command::If { test: Test::nonzero(parameter), then: body, otherwise }];
        }
        Ok(body)
    }

    /// Finds what the inner procedures capture. Each is taken to need all of that which is older
    /// than itself, since it may call the others.
    fn complete(&mut self, mut recursion: Recursion) -> Result<Recursion, Refusal> {
        let mut captured = BTreeSet::new();
        for procedure in &recursion.procedures {
            let outer = recursion.first_variable..procedure.captured[0];
            visit(&procedure.body, &mut |command| {
                captured.extend(command.mentions().filter(|variable| outer.contains(variable)));
            });
        }
        for procedure in &recursion.procedures {
            procedure
                .parameters
                .iter()
                .chain(&procedure.results)
                .for_each(|it| _ = captured.remove(it));
        }
        if captured.iter().any(|variable| self.variables.cells.binary_search(variable).is_ok()) {
            return Err(Refusal::SharedCell);
        }
        for procedure in &mut recursion.procedures {
            procedure.captured = captured.range(..procedure.captured[0]).copied().collect();
            self.spend(procedure.captured.len())?;
        }
        Ok(recursion)
    }
}
