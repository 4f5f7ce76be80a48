//! Every way of passing arguments, as lists of parameters and results.

use std::collections::BTreeMap;

use loopc_syntax::imperative::Registers;
use loopc_syntax::{Diagnostic, Span, counted};

use super::calls::Calls;
use super::entry::repeated;
use crate::faults::Faults;
use crate::imperative::desugar::Store;
use crate::imperative::surface::{
    Action, Expression, Form, Frame, FreshNames, Function, Name, Parameters, for_each_command,
};

/// Gives each function its `inputs` and `outputs`, and makes each call fit them.
pub(super) fn fit(
    store: &mut Store,
    calls: &Calls,
    groups: &[Vec<usize>],
    prints: &[bool],
    faults: &mut Faults,
) {
    let functions = &mut store.functions;
    let mut most_arguments = vec![None; functions.len()];
    for call in calls.0.iter().flatten() {
        most_arguments[call.callee] = most_arguments[call.callee].max(Some(call.arguments));
    }
    groups.iter().for_each(|group| share_variables(functions, calls, group));
    for (function, most_arguments) in functions.iter_mut().zip(most_arguments).skip(1) {
        list(function, most_arguments.unwrap_or(usize::MAX), faults);
    }
    for caller in 0..functions.len() {
        let (mut frame, mut made) =
            (std::mem::take(&mut functions[caller].frame), calls.0[caller].iter());
        let (mut commands, mut unused) = (std::mem::take(&mut frame.commands), Vec::new());
        let among_locals = std::mem::take(&mut functions[caller].calls_among_locals);
        for_each_command(&mut commands, &mut |command| {
            let Action::Call { callee, operands, split } = &mut command.action else { return };
            let index = made.next().expect("each call has been resolved").callee;
            let function = &functions[index];
            let targets = split.map(|split| operands.split_off(split));
            let site = Site { function, span: command.span, frame: &frame };
            let is_among_locals = among_locals.binary_search(&callee.span).is_ok();
            let fitted =
                site.arguments(std::mem::take(operands), is_among_locals).and_then(|arguments| {
                    site.check_targets(targets.as_deref(), prints[index]).map(|()| arguments)
                });
            match fitted {
                Ok(arguments) => (*split, *operands) = (Some(arguments.len()), arguments),
                Err(error) if !function.is_unread => faults.push(error),
                Err(_) => {}
            }
            operands.extend(targets.unwrap_or_else(|| {
                discards(
                    function.outputs.len(),
                    callee.span,
                    &mut unused,
                    &mut frame,
                    &mut store.names,
                )
            }));
            callee.form = Form::Name(function.name.text.clone());
        });
        functions[caller].frame = Frame { commands, ..frame };
    }
}

/// So many variables for results that nobody wants. `unused` are those that the frame has so far.
pub(super) fn discards(
    count: usize,
    span: Span,
    unused: &mut Vec<Name>,
    frame: &mut Frame,
    names: &mut FreshNames,
) -> Vec<Expression> {
    unused.extend(
        (unused.len()..count).map(|_| frame.variable("unused", span, names)).collect::<Vec<_>>(),
    );
    unused[..count].iter().cloned().map(Expression::from).collect()
}

/// A function that sees its caller's variables must also have those that its callees see, and so
/// must a file, which may get them as inputs.
fn share_variables(functions: &mut [Function], calls: &Calls, group: &[usize]) {
    let sees = |index: &usize| matches!(functions[*index].parameters, Parameters::Caller);
    let members: Vec<usize> =
        group.iter().copied().filter(|it| sees(it) || functions[*it].is_file).collect();
    let callees = members.iter().flat_map(|&member| calls.callees(member)).filter(sees);
    let stores = callees
        .chain(members.iter().copied().filter(sees))
        .flat_map(|it| &functions[it].frame.store);
    let shared: BTreeMap<String, Span> = stores.map(|(name, span)| (name.clone(), *span)).collect();
    for member in members {
        let Function { frame, passed_on, .. } = &mut functions[member];
        for (name, span) in shared.iter().filter(|(name, _)| *name != "x0") {
            if !frame.store.contains_key(name) {
                frame.store.insert(name.clone(), *span);
                passed_on.insert(name.clone());
            }
        }
    }
}

fn list(function: &mut Function, most_arguments: usize, faults: &mut Faults) {
    let Function { name, frame, parameters, results, .. } = function;
    let registers = Registers::of(frame.store.keys());
    if function.is_file && results.is_none() {
        let text = registers.result();
        results.replace(vec![Name {
            span: *frame.store.entry(text.into()).or_insert(name.span),
            text: text.into(),
        }]);
    }
    if matches!(parameters, Parameters::Caller) {
        frame.store.entry("x0".into()).or_insert(name.span);
    }
    let mut variables = frame.variables();
    function.outputs = results.clone().unwrap_or_default();
    function.inputs = match parameters {
        Parameters::Listed(names) => names.clone(),
        Parameters::Registers => {
            variables
                .retain(|it| registers.position(&it.text).is_some_and(|at| at < most_arguments));
            variables
        }
        Parameters::Caller => {
            variables.sort_by_key(|variable| variable.text != "x0");
            variables
        }
    };
    if let Some(Name { text, span }) = repeated(&function.inputs) {
        let error = Diagnostic::error(format!("`{text}` is a parameter twice"), *span, "");
        faults.push(error.with_hint("use a different name for each"));
    }
}

/// One call.
struct Site<'a> {
    function: &'a Function,
    span: Span,
    /// The caller's.
    frame: &'a Frame,
}

impl Site<'_> {
    fn arguments(
        &self,
        given: Vec<Expression>,
        is_among_locals: bool,
    ) -> Result<Vec<Expression>, Diagnostic> {
        let Function { inputs, parameters, name, .. } = self.function;
        let zero = || Expression::number(0, self.span);
        let wanted = match parameters {
            Parameters::Listed(_) if given.len() == inputs.len() => return Ok(given),
            Parameters::Listed(_) => inputs.len(),
            Parameters::Registers => {
                let registers = Registers::of(inputs.iter().map(|input| &input.text));
                let argument = |input: &Name| given.get(registers.position(&input.text)?).cloned();
                return Ok(inputs
                    .iter()
                    .map(|input| argument(input).unwrap_or_else(zero))
                    .collect());
            }
            Parameters::Caller if is_among_locals => {
                let title = format!(
                    "`{}` could see the local variables here, or the outer ones",
                    name.text
                );
                return Err(self.error(
                    title,
                    "",
                    "give it a list of parameters: `fn f(a, b) do … od`",
                ));
            }
            Parameters::Caller if given.len() == 1 => {
                let copies = inputs[1..].iter().map(|input| {
                    match self.frame.store.contains_key(&input.text) {
                        true => Name { text: input.text.clone(), span: self.span }.into(),
                        false => zero(),
                    }
                });
                return Ok(given.into_iter().chain(copies).collect());
            }
            Parameters::Caller => 1,
        };
        let title = format!("`{}` takes {}", name.text, counted(wanted, "argument"));
        let names: Vec<&str> = inputs[..wanted].iter().map(|input| &*input.text).collect();
        let hint = format!("its parameters are `({})`", names.join(", "));
        Err(self.error(title, &format!("called with {}", given.len()), &hint))
    }

    fn check_targets(
        &self,
        targets: Option<&[Expression]>,
        does_print: bool,
    ) -> Result<(), Diagnostic> {
        let (name, count) = (&self.function.name.text, self.function.outputs.len());
        let Some(targets) = targets else {
            let hint = match count {
                0 => "a function cannot change its caller's variables; `return` the new value, and assign that".into(),
                _ => format!("a function cannot change its caller's variables; write `x := {name}(…)`"),
            };
            let error =
                self.error("this call has no effect".into(), "nothing takes its result", &hint);
            return if does_print { Ok(()) } else { Err(error) };
        };
        if targets.len() == count {
            return Ok(());
        }
        let hint = match count {
            0 => "end it with `return`, or assign its result to `x0`".into(),
            1 => format!("write `x := {name}(…)`"),
            _ => format!("give each result a variable: `{name}(…; a, b)` or `a, b := {name}(…)`"),
        };
        let label = format!("this takes {}", targets.len());
        Err(self.error(format!("`{name}` has {}", counted(count, "result")), &label, &hint))
    }

    fn error(&self, title: String, label: &str, hint: &str) -> Diagnostic {
        let error = Diagnostic::error(title, self.span, label).with_hint(hint);
        match self.function.is_file {
            true => error,
            false => error.with_label(self.function.name.span, "defined here"),
        }
    }
}
