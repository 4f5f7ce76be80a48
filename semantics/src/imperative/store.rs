//! The store of a LOOP, WHILE, IMP or GOTO program, its calls, and the values of expressions in it.
//!
//! Each variable has one place. A call puts its callee's values aside, and brings them back at its
//! end, so a recursion costs heap and no stack.

use std::mem::take;

use dashu_int::IBig;
use loopc_frontend::imperative::tree::{Action, Command, Expression, Procedure, Program, Variable};
use loopc_memory::{FxHashMap, FxHashSet, make_room};
use loopc_systemt::{Limit, MAX_CALL_DEPTH, Value};

use crate::arithmetic;

/// Of all pending calls together.
const MOST_SAVED_VALUES: usize = 5 * MAX_CALL_DEPTH;

pub(super) struct Store<'a> {
    program: &'a Program,
    /// One for each declaration.
    pub functions: Vec<Function<'a>>,
    /// The position of the function that each constant names.
    named: FxHashMap<Variable, usize>,
    values: Vec<IBig>,
    calls: Vec<Call<'a>>,
    saved: Vec<IBig>,
}

/// A function, or the program itself.
pub(super) struct Function<'a> {
    procedure: &'a Procedure,
    declarations: &'a [Command],
    /// The commands that the user wrote.
    pub body: &'a [Command],
    variables: Vec<Variable>,
    shown: Vec<Variable>,
    /// Where each is in `shown`.
    positions: FxHashMap<Variable, usize>,
}

struct Call<'a> {
    function: usize,
    results: &'a [Variable],
    /// How much deeper it may call itself.
    fuel: u64,
}

impl<'a> Function<'a> {
    fn new(procedure: &'a Procedure, program: &Program) -> Self {
        let commands = &procedure.body.commands[..];
        let local = |command: &Command| match command.action {
            Action::Local(variable, _) => Some(variable),
            _ => None,
        };
        let locals: Vec<Variable> = commands.iter().map_while(local).collect();
        let (declarations, body) = commands.split_at(locals.len());
        let mutable = [&procedure.outputs[..], &locals].concat();

        // An input that only starts a variable has that variable's spelling.
        let spelling = |variable: &Variable| &program.variables[*variable].spelling;
        let taken: FxHashSet<_> = mutable.iter().map(spelling).collect();
        let inputs = procedure.inputs.iter().filter(|input| !taken.contains(spelling(input)));
        let shown: Vec<Variable> = inputs.chain(&mutable).copied().collect();
        let positions = shown.iter().copied().zip(0..).collect();

        let mut variables = [&procedure.inputs[..], &mutable].concat();
        let mut pending: Vec<&Command> = body.iter().collect();
        while let Some(Command { action, .. }) = pending.pop() {
            if let Action::For { index, .. } = action {
                variables.push(*index);
            }
            pending.extend(action.parts().1.into_iter().flat_map(|block| &block.commands));
        }
        Function { procedure, declarations, body, variables, shown, positions }
    }
}

impl<'a> Store<'a> {
    /// The first store, and the program's commands.
    pub fn start(program: &'a Program, inputs: &[IBig]) -> Result<(Self, &'a [Command]), Limit> {
        let (mut functions, mut named) = (Vec::new(), FxHashMap::default());
        for (position, declaration) in program.declarations.iter().enumerate() {
            let Expression::Procedure(procedure) = &declaration.value else {
                unreachable!("a program over a store declares only functions")
            };
            let names = procedure.own_name.into_iter().chain([declaration.variable]);
            named.extend(names.map(|name| (name, position)));
            functions.push(Function::new(procedure, program));
        }
        let values = vec![IBig::ZERO; program.variables.count()];
        let (calls, saved) = Default::default();
        let mut store = Store { program, functions, named, values, calls, saved };
        store.enter(program.entry, inputs.to_vec())?;
        let body = store.functions[program.entry].body;
        Ok((store, body))
    }

    /// Gives the callee a frame of zeros and its arguments, and says which function it is.
    pub fn begin_call(&mut self, call: &'a Action, fuel: Option<u64>) -> Result<usize, Limit> {
        let Action::Call { callee: Expression::Variable(callee), arguments, results } = call else {
            unreachable!("a program over a store calls its functions by name")
        };
        let (arguments, function) = (self.numbers(arguments)?, self.named[callee]);
        let Function { procedure, variables, .. } = &self.functions[function];
        let fuel = match (procedure.own_name, self.calls.last()) {
            (Some(name), Some(caller)) if name == *callee => caller.fuel,
            (Some(_), _) => fuel.unwrap_or(u64::MAX),
            (None, _) => u64::MAX,
        };
        let fuel = fuel.checked_sub(1).ok_or(Limit::Fuel)?;
        if self.calls.len() == MAX_CALL_DEPTH || self.saved.len() > MOST_SAVED_VALUES {
            return Err(Limit::Depth);
        }
        make_room(&mut self.calls, 1)?;
        make_room(&mut self.saved, variables.len())?;
        self.calls.push(Call { function, results, fuel });
        self.saved.extend(variables.iter().map(|each| take(&mut self.values[each.index()])));
        self.enter(function, arguments)?;
        Ok(function)
    }

    /// Drops the innermost frame, and assigns its outputs to the call's results.
    pub fn end_call(&mut self) {
        let Call { function, results, .. } = self.calls.pop().expect("a call has begun");
        let Function { procedure, variables, .. } = &self.functions[function];
        let outputs = procedure.outputs.iter().map(|output| take(&mut self.values[output.index()]));
        let outputs: Vec<IBig> = outputs.collect();
        let saved = self.saved.drain(self.saved.len() - variables.len()..);
        for (variable, value) in variables.iter().zip(saved).chain(results.iter().zip(outputs)) {
            self.values[variable.index()] = value;
        }
    }

    fn enter(&mut self, function: usize, arguments: Vec<IBig>) -> Result<(), Limit> {
        let Function { procedure, declarations, .. } = self.functions[function];
        for (&input, value) in procedure.inputs.iter().zip(arguments) {
            self.set(input, value);
        }
        for &(output, input) in &procedure.starts {
            self.assign(output, &Expression::Variable(input))?;
        }
        declarations.iter().try_for_each(|declaration| match &declaration.action {
            Action::Local(variable, Some(start)) => self.assign(*variable, start),
            _ => Ok(()),
        })
    }

    pub fn results(&self) -> Value {
        let outputs = self.program.entry_procedure().outputs.iter();
        Value::tuple(
            outputs.map(|output| Value::Number(self.values[output.index()].clone())).collect(),
        )
    }

    pub fn set(&mut self, variable: Variable, value: IBig) {
        self.values[variable.index()] = value;
    }

    pub fn assign(&mut self, variable: Variable, expression: &Expression) -> Result<(), Limit> {
        self.values[variable.index()] = self.number(expression)?;
        Ok(())
    }

    pub fn holds(&self, condition: &Expression) -> Result<bool, Limit> {
        Ok(!self.number(condition)?.is_zero())
    }

    pub fn numbers(&self, expressions: &[Expression]) -> Result<Vec<IBig>, Limit> {
        expressions.iter().map(|expression| self.number(expression)).collect()
    }

    pub fn number(&self, expression: &Expression) -> Result<IBig, Limit> {
        match expression {
            Expression::Number(number) => Ok(number.clone()),
            Expression::Variable(variable) => Ok(self.values[variable.index()].clone()),
            Expression::Not(operand) => Ok((!self.holds(operand)?).into()),
            Expression::Chain(first, rest) => {
                rest.iter().try_fold(self.number(first)?, |left, (operator, right)| {
                    arithmetic::apply(*operator, self.program.domain, &left, &self.number(right)?)
                })
            }
            Expression::Procedure(_) => unreachable!("a function is no value"),
        }
    }

    /// The program's variables, and then those of the innermost call, as `function.variable`. Of
    /// each of the two there are at most so many, around the variable that is of `interest`.
    pub fn shown(
        &self,
        most: usize,
        interest: Option<Variable>,
    ) -> impl Iterator<Item = (String, &IBig)> {
        let Program { variables, declarations, entry, .. } = self.program;
        let callee = self.calls.last().map(|call| call.function);
        [*entry].into_iter().chain(callee).flat_map(move |function| {
            let Function { shown, positions, .. } = &self.functions[function];
            let position = interest.and_then(|variable| positions.get(&variable).copied());
            let first = (position.unwrap_or(0) / most * most).min(shown.len().saturating_sub(most));
            let owner = &variables[declarations[function].variable].spelling;
            shown[first..].iter().take(most).map(move |&variable| {
                let name = &variables[variable].spelling;
                let name =
                    if function == *entry { name.to_string() } else { format!("{owner}.{name}") };
                (name, &self.values[variable.index()])
            })
        })
    }
}
