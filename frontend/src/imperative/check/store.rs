//! Makes procedures of the functions of a program over a store.

use std::sync::Arc;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{MAX_SOURCE_BYTES, Span};
use loopc_systemt::{Domain, Signature};

use super::scope::Scope;
use crate::error::Error;
use crate::imperative::surface::{Function, Name};
use crate::imperative::tree::{
    Action, Block, Command, Declaration, Expression, Kind, Procedure, Program, Type, Variable,
};

/// They have been linked, and the last is the entry.
pub(in crate::imperative) fn check_over_store(
    functions: &mut [Function],
    signature: Signature,
    domain: Domain,
) -> Result<Program, Error> {
    let (mut scope, entry) = (Scope::default(), functions.len() - 1);
    let mut declarations = Vec::new();
    for (position, function) in functions.iter_mut().enumerate() {
        let numbers = |names: &[Name]| vec![Type::Int; names.len()].into();
        let own_type = Type::Procedure {
            inputs: numbers(&function.inputs),
            outputs: numbers(&function.outputs),
        };
        let name = function.name.clone();
        let constant = |scope: &mut Scope| {
            let variable = scope.hidden(&name, own_type.clone(), Kind::Constant);
            scope.functions.insert(name.text.clone(), variable);
            variable
        };
        let own_name = function.is_recursive.then(|| constant(&mut scope));
        let procedure = Procedure { own_name, ..scope.frame(function, position == entry) };
        let (variable, value) = (constant(&mut scope), Expression::Procedure(Arc::new(procedure)));
        let documentation = function.documentation.clone();
        declarations.push(Declaration { variable, value, documentation, span: function.span });
    }
    scope.faults.finish()?;
    let variables = scope.variables;
    Ok(Program { variables, domain, declarations, entry, signature, is_over_a_store: true })
}

impl Scope {
    /// An input is read-only, so a variable that changes starts as a copy of one. In the entry all
    /// do, since they are the store that a trace shows.
    fn frame(&mut self, function: &mut Function, is_entry: bool) -> Procedure {
        let assigned = if is_entry { FxHashSet::default() } else { function.frame.assigned() };
        let Function { frame, inputs, outputs, .. } = &*function;
        let mark = self.enter_procedure();
        let mut declared: FxHashSet<&str> = outputs.iter().map(|output| &*output.text).collect();
        let mut input_for: FxHashMap<&str, Variable> = FxHashMap::default();
        let inputs: Vec<Variable> = (inputs.iter())
            .map(|name| {
                if !is_entry && !assigned.contains(&name.text) && declared.insert(&name.text) {
                    return self.declare(name, Some(Type::Int), Kind::Input);
                }
                *input_for.entry(&name.text).or_insert(self.hidden(name, Type::Int, Kind::Input))
            })
            .collect();

        let (mut starts, mut commands) = (Vec::new(), Vec::new());
        let outputs: Vec<Variable> = (outputs.iter())
            .map(|name| {
                let output = self.declare(name, Some(Type::Int), Kind::Output);
                starts.extend(input_for.get(&*name.text).map(|&input| (output, input)));
                output
            })
            .collect();
        for name in frame.variables().iter().chain(&frame.hidden) {
            if !declared.contains(&*name.text) && !frame.commands.is_empty() {
                let start = input_for.get(&*name.text).copied().map(Expression::Variable);
                let action = Action::Local(self.declare(name, Some(Type::Int), Kind::Local), start);
                commands.push(Command { action, span: name.span });
            }
        }
        for (output, input) in starts.extract_if(.., |_| !is_entry) {
            let action = Action::Assign(output, Expression::Variable(input));
            commands.push(Command { action, span: self.variables[output].span });
        }
        commands.extend(self.commands(&frame.commands));
        self.leave(mark, None);
        // The comments that no function takes are the entry's.
        let span = if is_entry { Span::new(0..MAX_SOURCE_BYTES) } else { function.span };
        let body = Block { commands, annotation: outputs.clone(), span };
        Procedure { own_name: None, inputs, outputs, starts, body }
    }
}
