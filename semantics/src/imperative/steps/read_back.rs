//! From the stepper back to the state that the paper's rules would have written.

use std::sync::Arc;

use dashu_int::IBig;
use loopc_frontend::imperative::tree::{
    Action, Binder, Block, Command, Expression, Kind, Procedure, Type, Variable, Variables,
};
use loopc_memory::FxHashMap;
use loopc_syntax::Span;
use loopc_systemt::Binary;

use super::state::{Datum, Frame, Head, Meaning, Operand, Progress, Rounds, Scope, operands};
use super::stepper::Stepper;
use crate::reduction::PENDING_ROUNDS_AT_EACH_END;

/// A block and a store (Definition 3.6). Each `var` that has begun holds its present value, as
/// S.VAR-II leaves it. Of a loop's pending rounds it has those at each end.
pub(crate) struct State {
    pub variables: Variables,
    pub store: Vec<(Variable, Expression)>,
    pub block: Block,
}

/// `None` if the state has more than `budget` nodes.
pub(crate) fn written_state(stepper: &Stepper<'_>, budget: usize) -> Option<State> {
    let budget = budget.checked_sub(stepper.store.len())?;
    let (variables, locations, renamed) = Default::default();
    let mut writer = Writer { stepper, budget, variables, locations, renamed };
    writer.locations = stepper.store.iter().map(|slot| writer.copy(slot.variable)).collect();

    let (mut hole, mut live) = (writer.head()?, stepper.store.len());
    let has_taken_top = matches!(stepper.head, Head::While | Head::Test);
    for frame in stepper.frames.iter().rev().skip(has_taken_top.into()) {
        hole = Some(writer.plug(frame, hole, &mut live)?);
    }
    let Some(Action::Block(block)) = hole else { unreachable!("the entry's frame is a block") };
    let store = writer.slots(0, live)?;
    Some(State { variables: writer.variables, store, block })
}

struct Writer<'m, 'p> {
    stepper: &'m Stepper<'p>,
    budget: usize,
    variables: Variables,
    /// The variable for each location of the store.
    locations: Vec<Variable>,
    /// What stands for each binder that is being written out.
    renamed: FxHashMap<Variable, Expression>,
}

fn sequence(actions: impl IntoIterator<Item = Action>, annotation: Vec<Variable>) -> Block {
    let commands = actions.into_iter().map(|action| Command { action, span: Span::default() });
    Block { commands: commands.collect(), annotation, ..Block::default() }
}

impl<'p> Writer<'_, 'p> {
    fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    fn copy(&mut self, variable: Variable) -> Variable {
        self.variables.add(self.stepper.program.variables[variable].clone())
    }

    fn bind(&mut self, variable: Variable) -> Variable {
        let copy = self.copy(variable);
        self.renamed.insert(variable, Expression::Variable(copy));
        copy
    }

    fn slots(&mut self, first: usize, end: usize) -> Option<Vec<(Variable, Expression)>> {
        let store = &self.stepper.store;
        (first..end).map(|at| Some((self.locations[at], self.value(&store[at].value)?))).collect()
    }

    /// The command at work, if one has begun.
    fn head(&mut self) -> Option<Option<Action>> {
        let Frame { scope, progress, .. } = self.stepper.top();
        let operands = operands(&self.stepper.values, &self.stepper.tasks);
        let mut operands = operands
            .iter()
            .map(|operand| self.operand(operand, scope))
            .collect::<Option<Vec<_>>>()?;
        Some(Some(match (&self.stepper.head, progress) {
            (Head::Command(command), _) => self.action(&command.action, operands, scope)?,
            (Head::Assignment(_, location, number), _) => {
                Action::Assign(self.locations[*location], Expression::Number(number.clone()))
            }
            (Head::For, Progress::Rounds(rounds)) => {
                let (index, bound) =
                    (self.bind(rounds.index), Expression::Number(rounds.reached.clone()));
                Action::For { index, bound, body: self.block(rounds.body, scope)? }
            }
            (Head::While, Progress::While { condition, body, .. }) => {
                self.while_loop(condition, body, scope)?
            }
            (Head::Test, Progress::While { condition, body, .. }) => {
                let round = self.block(body, scope)?;
                let otherwise = sequence([], round.annotation.clone());
                let actions = [Action::Block(round), self.while_loop(condition, body, scope)?];
                let then = sequence(actions, otherwise.annotation.clone());
                Action::If { condition: operands.remove(0), then, otherwise }
            }
            _ => return Some(None),
        }))
    }

    /// `live` is where the store of the frames inside this one starts.
    fn plug(
        &mut self,
        frame: &Frame<'p>,
        hole: Option<Action>,
        live: &mut usize,
    ) -> Option<Action> {
        let scope = &frame.scope;
        let block = match &frame.progress {
            Progress::Block { rest, annotation, base } => {
                let locals = self.slots(*base, std::mem::replace(live, *base))?.into_iter();
                let mut actions: Vec<Action> =
                    locals.map(|(local, value)| Action::Local(local, Some(value))).collect();
                actions.extend(hole);
                actions.extend(self.actions(rest, scope)?);
                sequence(actions, self.targets(annotation, scope)?)
            }
            Progress::Rounds(rounds) => {
                let action = self.rounds(rounds, hole?, scope);
                self.renamed.clear();
                return action;
            }
            Progress::While { condition, body, .. } => {
                let again = self.while_loop(condition, body, scope)?;
                sequence([hole?, again], self.targets(&body.annotation, scope)?)
            }
        };
        self.renamed.clear();
        Some(Action::Block(block))
    }

    fn rounds(
        &mut self,
        rounds: &Rounds<'p>,
        mut inner: Action,
        scope: &Scope<'p>,
    ) -> Option<Action> {
        let (mut index, mut written) = (&rounds.reached + IBig::ONE, 0);
        while index <= rounds.last {
            if written == PENDING_ROUNDS_AT_EACH_END {
                index = index.max(&rounds.last + IBig::ONE - PENDING_ROUNDS_AT_EACH_END);
            }
            self.renamed.insert(rounds.index, Expression::Number(index.clone()));
            let actions = [inner].into_iter().chain(self.actions(&rounds.body.commands, scope)?);
            inner = Action::Block(sequence(actions, self.targets(&rounds.body.annotation, scope)?));
            (index, written) = (index + IBig::ONE, written + 1);
        }
        Some(inner)
    }

    fn while_loop(
        &mut self,
        condition: &Expression,
        body: &Block,
        scope: &Scope<'p>,
    ) -> Option<Action> {
        Some(Action::While {
            condition: self.expression(condition, scope)?,
            body: self.block(body, scope)?,
        })
    }

    fn block(&mut self, block: &Block, scope: &Scope<'p>) -> Option<Block> {
        Some(sequence(
            self.actions(&block.commands, scope)?,
            self.targets(&block.annotation, scope)?,
        ))
    }

    fn actions(&mut self, commands: &[Command], scope: &Scope<'p>) -> Option<Vec<Action>> {
        commands.iter().map(|command| self.action(&command.action, Vec::new(), scope)).collect()
    }

    /// `begun` is the command's operands, if their evaluation has begun.
    fn action(
        &mut self,
        action: &Action,
        begun: Vec<Expression>,
        scope: &Scope<'p>,
    ) -> Option<Action> {
        self.spend()?;
        let mut begun = begun.into_iter();
        let mut operand =
            |this: &mut Self, source| begun.next().or_else(|| this.expression(source, scope));
        Some(match action {
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::Print(values) => Action::Print(
                values.iter().map(|value| operand(self, value)).collect::<Option<_>>()?,
            ),
            Action::Constant(variable, value) => {
                let value = operand(self, value)?;
                Action::Constant(self.bind(*variable), value)
            }
            Action::Local(variable, Some(value)) => {
                let value = operand(self, value)?;
                Action::Local(self.bind(*variable), Some(value))
            }
            Action::Local(variable, None) => Action::Local(self.bind(*variable), None),
            Action::Assign(target, value) => {
                Action::Assign(self.target(*target, scope)?, operand(self, value)?)
            }
            Action::Increment(target) => Action::Increment(self.target(*target, scope)?),
            Action::Decrement(target) => Action::Decrement(self.target(*target, scope)?),
            Action::Call { callee, arguments, results } => Action::Call {
                callee: operand(self, callee)?,
                arguments: arguments
                    .iter()
                    .map(|argument| operand(self, argument))
                    .collect::<Option<_>>()?,
                results: self.targets(results, scope)?,
            },
            Action::Block(block) => Action::Block(self.block(block, scope)?),
            Action::For { index, bound, body } => Action::For {
                bound: operand(self, bound)?,
                index: self.bind(*index),
                body: self.block(body, scope)?,
            },
            Action::If { condition, then, otherwise } => Action::If {
                condition: operand(self, condition)?,
                then: self.block(then, scope)?,
                otherwise: self.block(otherwise, scope)?,
            },
            Action::While { condition, body } => self.while_loop(condition, body, scope)?,
        })
    }

    fn targets(&mut self, variables: &[Variable], scope: &Scope<'p>) -> Option<Vec<Variable>> {
        variables.iter().map(|&variable| self.target(variable, scope)).collect()
    }

    fn target(&mut self, variable: Variable, scope: &Scope<'p>) -> Option<Variable> {
        match self.expression(&Expression::Variable(variable), scope)? {
            Expression::Variable(target) => Some(target),
            _ => unreachable!("a mutable variable is renamed, never substituted"),
        }
    }

    fn expression(&mut self, expression: &Expression, scope: &Scope<'p>) -> Option<Expression> {
        self.spend()?;
        Some(match expression {
            Expression::Number(_) => expression.clone(),
            Expression::Variable(variable) if let Some(copy) = self.renamed.get(variable) => {
                copy.clone()
            }
            Expression::Variable(variable) => {
                match self.stepper.levels.find(scope, variable.index()).expect("names are resolved")
                {
                    Meaning::Constant(value) => self.value(value)?,
                    Meaning::Location(location) => Expression::Variable(self.locations[*location]),
                }
            }
            Expression::Procedure(procedure) => self.procedure(procedure, scope)?,
            Expression::Not(operand) => Expression::Not(self.expression(operand, scope)?.into()),
            Expression::Chain(first, rest) => {
                Expression::Chain(self.expression(first, scope)?.into(), self.links(rest, scope)?)
            }
        })
    }

    fn links(
        &mut self,
        links: &[(Binary, Expression)],
        scope: &Scope<'p>,
    ) -> Option<Vec<(Binary, Expression)>> {
        links
            .iter()
            .map(|(operator, right)| Some((*operator, self.expression(right, scope)?)))
            .collect()
    }

    fn operand(&mut self, operand: &Operand<'_, 'p>, scope: &Scope<'p>) -> Option<Expression> {
        Some(match operand {
            Operand::Known(value) => self.value(value)?,
            Operand::Source(expression) => self.expression(expression, scope)?,
            Operand::Not(operand) => Expression::Not(self.operand(operand, scope)?.into()),
            Operand::Continued(first, rest) => {
                Expression::Chain(self.operand(first, scope)?.into(), self.links(rest, scope)?)
            }
            Operand::Operation(left, operator, right) => Expression::Chain(
                self.operand(left, scope)?.into(),
                vec![(*operator, self.operand(right, scope)?)],
            ),
        })
    }

    fn procedure(&mut self, procedure: &Procedure, scope: &Scope<'p>) -> Option<Expression> {
        let own_name = procedure.own_name.map(|name| self.bind(name));
        let [inputs, outputs] = [&procedure.inputs, &procedure.outputs]
            .map(|parameters| parameters.iter().map(|&parameter| self.bind(parameter)).collect());
        let body = self.block(&procedure.body, scope)?;
        Some(Expression::Procedure(Arc::new(Procedure {
            own_name,
            inputs,
            outputs,
            starts: Vec::new(),
            body,
        })))
    }

    fn value(&mut self, value: &Datum<'p>) -> Option<Expression> {
        self.spend()?;
        match value {
            Datum::Number(number) => Some(Expression::Number(number.clone())),
            Datum::Procedure { procedure, scope, .. } => {
                // It is closed, and may hold other copies of the binders now in scope.
                let outer = std::mem::take(&mut self.renamed);
                let written = self.procedure(procedure, scope);
                self.renamed = outer;
                written
            }
            Datum::Default(Type::Procedure { inputs, outputs }) => {
                let [inputs, outputs] =
                    [(inputs, Kind::Input), (outputs, Kind::Output)].map(|(types, kind)| {
                        let binder = |value_type: &Type| Binder {
                            spelling: "default".into(),
                            value_type: value_type.clone(),
                            kind,
                            span: Span::default(),
                        };
                        types
                            .iter()
                            .map(|each| self.variables.add(binder(each)))
                            .collect::<Vec<_>>()
                    });
                let body = sequence([], outputs.clone());
                Some(Expression::Procedure(Arc::new(Procedure {
                    own_name: None,
                    inputs,
                    outputs,
                    starts: Vec::new(),
                    body,
                })))
            }
            Datum::Default(Type::Int) => unreachable!("the default number is 0"),
        }
    }
}
