//! Calls. A function is written out in place, unless it is recursive: then it is a procedure.

use loopc_systemt::Name;
use loopc_systemt::flat::{Capturing, Expression};

use super::{Expander, Frame, Value};
use crate::code::{Command, assign};
use crate::refusal::Refusal;

#[derive(Clone)]
pub(super) struct Closure {
    /// A place in `Captures::functions`.
    function: usize,
    /// One for each free name.
    captured: Vec<Value>,
    /// How deep a recursion that is unrolled may still go.
    fuel: Option<u64>,
}

impl<'a> Expander<'a> {
    pub(super) fn define(&mut self, name: Name) {
        let function = self.captures.number(name).expect("it names a function");
        let free = &self.captures.functions[function].free;
        self.size += free.len();
        let captured = free.iter().map(|name| self.frame.values[name].clone()).collect();
        let closure = self.close(Closure { function, captured, fuel: self.request.fuel });
        self.frame.values.insert(name, Value::Function(closure));
    }

    fn close(&mut self, closure: Closure) -> usize {
        self.closures.push(closure);
        self.closures.len() - 1
    }

    pub(super) fn function_of(&self, closure: usize) -> &'a Capturing<'a> {
        &self.captures.functions[self.closures[closure].function]
    }

    pub(super) fn call(
        &mut self,
        targets: &[Name],
        callee: Name,
        arguments: &[Expression],
    ) -> Result<(), Refusal> {
        self.remark_on_call(targets, callee, arguments);
        let arguments = arguments.iter().map(|argument| self.value(argument)).collect();
        let results = match self.frame.values[&callee] {
            Value::Function(closure) => self.apply(closure, arguments)?,
            _ => None,
        };
        let results = results.unwrap_or_else(|| vec![Value::Never; targets.len()]);
        targets.iter().zip(results).for_each(|(&target, result)| self.bind(target, result));
        Ok(())
    }

    /// Gives nothing if the call is sure to halt.
    fn apply(
        &mut self,
        closure: usize,
        arguments: Vec<Value>,
    ) -> Result<Option<Vec<Value>>, Refusal> {
        let is_recursive = self.function_of(closure).is_recursive;
        let mut itself = closure;
        if is_recursive && self.unrolls {
            let fuel = self.closures[closure].fuel.and_then(|fuel| fuel.checked_sub(1));
            if fuel.is_none() {
                self.emit(Command::Halt);
                return Ok(None);
            }
            itself = self.close(Closure { fuel, ..self.closures[closure].clone() });
        } else if is_recursive {
            let active = self.activations.iter().rposition(|active| active.closure == closure);
            let results = match active {
                Some(place) => self.call_again(place, arguments)?,
                None => self.call_first(closure, arguments)?,
            };
            // The next call will assign the same variables.
            let copies = results.into_iter().map(|result| {
                let copy = self.variables.temporary();
                self.emit(assign(copy, result));
                Value::Number(copy.into())
            });
            return Ok(Some(copies.collect()));
        }
        self.in_frame(itself, |this, Capturing { function, .. }| {
            this.frame.values.extend(function.parameters.iter().copied().zip(arguments));
            this.statements(&function.body)?;
            Ok(Some(this.values(&function.body.results)))
        })
    }

    pub(super) fn in_frame<T>(
        &mut self,
        closure: usize,
        work: impl FnOnce(&mut Self, &'a Capturing<'a>) -> T,
    ) -> T {
        let (function, captured) = (self.function_of(closure), &self.closures[closure].captured);
        let values = function.free.iter().copied().zip(captured.iter().cloned());
        let values = values.chain([(function.name, Value::Function(closure))]).collect();
        self.size += captured.len() + function.function.parameters.len();
        self.expansions += 1;
        let owner = Some((self.spelling(function.name).to_owned(), self.expansions));
        let outer = std::mem::replace(&mut self.frame, Frame { values, owner });
        let outcome = work(self, function);
        self.frame = outer;
        outcome
    }
}
