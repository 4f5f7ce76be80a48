//! Figure 3.1 on a state, for the test of subject reduction (Theorem 3.18).

use loopc_frontend::imperative::tree::{Action, Block, Expression, Type, Variable, Variables};

use super::read_back::State;

/// Panics unless the state is well typed (Definition 3.8).
pub(crate) fn assert_well_typed(state: &State) {
    let mut context =
        Context { variables: &state.variables, constants: Vec::new(), mutables: Vec::new() };
    for (variable, value) in &state.store {
        context.expect(value, &state.variables[*variable].value_type);
    }
    context.mutables.extend(state.store.iter().map(|(variable, _)| variable));
    context.block(&state.block);
}

/// The paper's `Γ; Ω`.
#[derive(Clone)]
struct Context<'a> {
    variables: &'a Variables,
    constants: Vec<Variable>,
    mutables: Vec<Variable>,
}

impl Context<'_> {
    fn types(&self, variables: &[Variable]) -> std::sync::Arc<[Type]> {
        variables.iter().map(|&variable| self.variables[variable].value_type.clone()).collect()
    }

    fn with(&self, constants: &[Variable], mutables: &[Variable]) -> Self {
        let constants = [&self.constants, constants].concat();
        Context { variables: self.variables, constants, mutables: mutables.to_vec() }
    }

    fn assert_writable(&self, variables: &[Variable]) {
        for (position, variable) in variables.iter().enumerate() {
            assert!(
                self.mutables.contains(variable),
                "{:?} is not in Ω",
                self.variables[*variable]
            );
            assert!(!variables[..position].contains(variable), "a variable has an alias");
        }
    }

    fn block(&self, block: &Block) {
        self.assert_writable(&block.annotation);
        let mut inner = self.with(&[], &block.annotation);
        block.commands.iter().for_each(|command| inner.action(&command.action));
    }

    fn action(&mut self, action: &Action) {
        let variables = self.variables;
        match action {
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::Print(values) => values.iter().for_each(|value| self.expect(value, &Type::Int)),
            Action::Constant(variable, value) => {
                self.expect(value, &variables[*variable].value_type);
                self.constants.push(*variable);
            }
            Action::Local(variable, value) => {
                value.iter().for_each(|value| self.expect(value, &variables[*variable].value_type));
                self.mutables.push(*variable);
            }
            Action::Assign(variable, value) => {
                self.assert_writable(&[*variable]);
                self.expect(value, &variables[*variable].value_type);
            }
            Action::Increment(variable) | Action::Decrement(variable) => {
                self.assert_writable(&[*variable]);
                assert_eq!(variables[*variable].value_type, Type::Int);
            }
            Action::Call { callee, arguments, results } => {
                self.assert_writable(results);
                let inputs = arguments.iter().map(|argument| self.infer(argument)).collect();
                self.expect(callee, &Type::Procedure { inputs, outputs: self.types(results) });
            }
            Action::Block(block) => self.block(block),
            Action::For { index, bound, body } => {
                self.expect(bound, &Type::Int);
                self.with(&[*index], &self.mutables).block(body);
            }
            Action::If { condition, then, otherwise } => {
                self.expect(condition, &Type::Int);
                assert_eq!(then.annotation, otherwise.annotation);
                self.block(then);
                self.block(otherwise);
            }
            Action::While { condition, body } => {
                self.expect(condition, &Type::Int);
                self.block(body);
            }
        }
    }

    fn expect(&self, expression: &Expression, expected: &Type) {
        assert_eq!(self.infer(expression), *expected);
    }

    fn infer(&self, expression: &Expression) -> Type {
        match expression {
            Expression::Number(_) => {}
            Expression::Variable(variable) => {
                let binder = &self.variables[*variable];
                let is_in_scope =
                    self.constants.contains(variable) || self.mutables.contains(variable);
                assert!(is_in_scope, "{binder:?} is out of scope");
                return binder.value_type.clone();
            }
            Expression::Procedure(procedure) => {
                assert_eq!(procedure.body.annotation, procedure.outputs);
                let constants = [procedure.own_name.as_slice(), &procedure.inputs].concat();
                self.with(&constants, &procedure.outputs).block(&procedure.body);
                let (inputs, outputs) =
                    (self.types(&procedure.inputs), self.types(&procedure.outputs));
                return Type::Procedure { inputs, outputs };
            }
            Expression::Chain(first, rest) => {
                self.expect(first, &Type::Int);
                rest.iter().for_each(|(_, operand)| self.expect(operand, &Type::Int));
            }
            Expression::Not(operand) => self.expect(operand, &Type::Int),
        }
        Type::Int
    }
}
