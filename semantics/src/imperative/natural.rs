//! The natural semantics of LOOP^ω (Figure 3.2), with environments in place of substitution.

use std::rc::Rc;
use std::sync::Arc;

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::imperative::tree::{
    Action, Block, Command, Expression, Procedure, Program, Type, Variable,
};
use loopc_memory::deeper;
use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Source, Span, shortened};
use loopc_systemt::{Binary, Limit, Value};

use crate::arithmetic;
use crate::execution::{Execution, Step};

/// Blocks and calls recurse on the host's stack, which grows as needed up to this many of them.
const MAX_DEPTH: usize = 1_500_000;

pub fn run(
    program: &Program,
    source: &Source,
    inputs: &[IBig],
    execution: &mut Execution<'_>,
) -> Result<Value, Error> {
    let mut interpreter =
        Interpreter { program, source, execution, free_variables: FxHashMap::default() };
    let mut top_level = Environment::default();
    for declaration in &program.declarations {
        let value = interpreter.evaluate(&declaration.value, &top_level)?;
        top_level.insert(declaration.variable, value);
    }
    let arguments = inputs.iter().cloned().map(Held::Number).collect();
    let results = interpreter.call(
        &top_level[&program.declarations[program.entry].variable],
        arguments,
        0,
    )?;
    let results = results.into_iter().map(|result| match result {
        Held::Number(number) => Value::Number(number),
        Held::Closure(_) | Held::Empty(_) => Value::Procedure,
    });
    Ok(Value::tuple(results.collect()))
}

/// The constants and variables of one call.
type Environment = FxHashMap<Variable, Held>;

#[derive(Clone)]
enum Held {
    Number(IBig),
    Closure(Rc<Closure>),
    /// The default procedure with results of these types.
    Empty(Arc<[Type]>),
}

struct Closure {
    procedure: Arc<Procedure>,
    captured: Vec<(Variable, Held)>,
}

/// A long chain of closures is freed by a loop, not by recursion.
impl Drop for Closure {
    fn drop(&mut self) {
        let mut pending = std::mem::take(&mut self.captured);
        while let Some((_, held)) = pending.pop() {
            if let Held::Closure(shared) = held
                && let Some(mut closure) = Rc::into_inner(shared)
            {
                pending.append(&mut closure.captured);
            }
        }
    }
}

impl Held {
    fn default_of(value_type: &Type) -> Held {
        match value_type {
            Type::Int => Held::Number(IBig::ZERO),
            Type::Procedure { outputs, .. } => Held::Empty(outputs.clone()),
        }
    }
}

struct Interpreter<'a, 'run> {
    program: &'a Program,
    source: &'a Source,
    execution: &'a mut Execution<'run>,
    free_variables: FxHashMap<*const Procedure, Vec<Variable>>,
}

impl Interpreter<'_, '_> {
    fn call(
        &mut self,
        callee: &Held,
        arguments: Vec<Held>,
        depth: usize,
    ) -> Result<Vec<Held>, Error> {
        let Closure { procedure, captured } = match callee {
            Held::Closure(closure) => &**closure,
            Held::Empty(outputs) => return Ok(outputs.iter().map(Held::default_of).collect()),
            Held::Number(_) => unreachable!("the program is well typed"),
        };
        let mut environment: Environment = captured.iter().cloned().collect();
        environment.extend(procedure.inputs.iter().copied().zip(arguments));
        environment
            .extend(procedure.outputs.iter().map(|&output| (output, self.default_for(output))));
        self.block(&procedure.body, &mut environment, depth)?;
        Ok(procedure.outputs.iter().map(|output| environment[output].clone()).collect())
    }

    fn block(
        &mut self,
        block: &Block,
        environment: &mut Environment,
        depth: usize,
    ) -> Result<(), Error> {
        if depth > MAX_DEPTH {
            return Err(Limit::Depth.into());
        }
        deeper(|| {
            block.commands.iter().try_for_each(|command| self.command(command, environment, depth))
        })?;
        for command in &block.commands {
            if let Action::Local(variable, _) | Action::Constant(variable, _) = &command.action {
                environment.remove(variable);
            }
        }
        Ok(())
    }

    fn command(
        &mut self,
        command: &Command,
        environment: &mut Environment,
        depth: usize,
    ) -> Result<(), Error> {
        let (rule, variable, value) = match &command.action {
            Action::Constant(variable, value) => {
                ("N.CST", variable, self.evaluate(value, environment)?)
            }
            Action::Local(variable, Some(value)) => {
                ("N.VAR-II", variable, self.evaluate(value, environment)?)
            }
            Action::Local(variable, None) => ("N.VAR-II", variable, self.default_for(*variable)),
            Action::Assign(variable, value) => {
                ("N.ASSIGN", variable, self.evaluate(value, environment)?)
            }
            Action::Increment(variable) => {
                ("N.INC", variable, self.count(Binary::Add, *variable, environment)?)
            }
            Action::Decrement(variable) => {
                ("N.DEC", variable, self.count(Binary::Subtract, *variable, environment)?)
            }
            _ => return self.compound(command, environment, depth),
        };
        environment.insert(*variable, value);
        self.report(rule, command.span, environment, depth)
    }

    fn compound(
        &mut self,
        command: &Command,
        environment: &mut Environment,
        depth: usize,
    ) -> Result<(), Error> {
        match &command.action {
            Action::Call { callee, arguments, results } => {
                self.report("N.CALL", command.span, environment, depth)?;
                let callee = self.evaluate(callee, environment)?;
                let arguments =
                    arguments.iter().map(|argument| self.evaluate(argument, environment));
                let arguments = arguments.collect::<Result<_, _>>()?;
                environment.extend(results.iter().copied().zip(self.call(
                    &callee,
                    arguments,
                    depth + 1,
                )?));
                Ok(())
            }
            Action::Block(block) => {
                self.report("N.BLOCK", command.span, environment, depth)?;
                self.block(block, environment, depth + 1)
            }
            Action::For { index, bound, body } => {
                let (bound, mut round) = (self.number(bound, environment)?, IBig::ZERO);
                self.report("N.FOR-I", command.span, environment, depth)?;
                while round < bound {
                    round += 1;
                    environment.insert(*index, Held::Number(round.clone()));
                    self.report("N.FOR-II", command.span, environment, depth)?;
                    self.block(body, environment, depth + 1)?;
                }
                Ok(())
            }
            Action::If { condition, then, otherwise } => {
                let holds = !self.number(condition, environment)?.is_zero();
                self.report(
                    if holds { "if-true" } else { "if-false" },
                    command.span,
                    environment,
                    depth,
                )?;
                self.block(if holds { then } else { otherwise }, environment, depth + 1)
            }
            _ => unreachable!("LOOP^ω has no other compound command"),
        }
    }

    fn default_for(&self, variable: Variable) -> Held {
        Held::default_of(&self.program.variables[variable].value_type)
    }

    fn count(
        &mut self,
        operator: Binary,
        variable: Variable,
        environment: &Environment,
    ) -> Result<Held, Limit> {
        let number = self.number(&Expression::Variable(variable), environment)?;
        arithmetic::apply(operator, self.program.domain, &number, &IBig::ONE).map(Held::Number)
    }

    fn number(
        &mut self,
        expression: &Expression,
        environment: &Environment,
    ) -> Result<IBig, Limit> {
        match self.evaluate(expression, environment)? {
            Held::Number(number) => Ok(number),
            _ => unreachable!("the program is well typed"),
        }
    }

    fn evaluate(
        &mut self,
        expression: &Expression,
        environment: &Environment,
    ) -> Result<Held, Limit> {
        Ok(match expression {
            Expression::Number(number) => Held::Number(number.clone()),
            Expression::Variable(variable) => environment[variable].clone(),
            Expression::Not(operand) => {
                Held::Number(self.number(operand, environment)?.is_zero().into())
            }
            Expression::Chain(first, rest) => {
                let mut left = self.number(first, environment)?;
                for (operator, right) in rest {
                    let right = self.number(right, environment)?;
                    left = arithmetic::apply(*operator, self.program.domain, &left, &right)?;
                }
                Held::Number(left)
            }
            Expression::Procedure(procedure) => {
                let mentioned =
                    self.free_variables.entry(Arc::as_ptr(procedure)).or_insert_with(|| {
                        let mut mentioned = FxHashSet::default();
                        procedure
                            .body
                            .for_each_read(&mut |variable| _ = mentioned.insert(variable));
                        mentioned
                            .into_iter()
                            .filter(|variable| environment.contains_key(variable))
                            .collect()
                    });
                let captured = mentioned
                    .iter()
                    .map(|variable| (*variable, environment[variable].clone()))
                    .collect();
                Held::Closure(Rc::new(Closure { procedure: procedure.clone(), captured }))
            }
        })
    }

    fn report(
        &mut self,
        rule: &str,
        span: Span,
        environment: &Environment,
        depth: usize,
    ) -> Result<(), Error> {
        let (variables, source) = (&self.program.variables, self.source);
        self.execution.step(|| {
            let mut mutable: Vec<_> =
                environment.iter().filter(|pair| variables[*pair.0].kind.is_mutable()).collect();
            mutable.sort_by_key(|pair| pair.0);
            let store = mutable.into_iter().map(|(&variable, held)| {
                let value = match held {
                    Held::Number(number) => shortened(&number.to_string(), 40).into_owned(),
                    _ => Value::Procedure.to_string(),
                };
                (variables[variable].spelling.to_string(), value)
            });
            Step {
                rule: rule.into(),
                depth,
                span: Some(span),
                focus: source.summary(span),
                store: store.collect(),
                term: None,
            }
        })
    }
}
