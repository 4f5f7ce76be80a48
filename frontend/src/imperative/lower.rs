//! The translation to System T (Definition 4.4). A block becomes a chain of `let`s that ends in
//! the tuple of its annotation, and each assignment binds a new name.

use dashu_int::IBig;
use loopc_systemt::{Binding, Domain, Export, Limit, Name, Names, Term, Unary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Action, Block, Expression, Procedure, Program, Type, Variable, Variables};

/// A longer chain of operators is cut into pieces, so that no term is deep.
const LONGEST_CHAIN: usize = 64;

pub fn lower(program: &Program, is_library: bool) -> Result<loopc_systemt::Program, Limit> {
    let mut translator = Translator::new(&program.variables);
    let (mut definitions, mut exports, mut entry) = (Vec::new(), Vec::new(), None);
    for (position, declaration) in program.declarations.iter().enumerate() {
        let Expression::Procedure(procedure) = &declaration.value else {
            let value = translator.fold(&declaration.value, program.domain)?;
            translator.constants.insert(declaration.variable, value);
            continue;
        };
        let term = translator.definition(procedure);
        let function = translator.bind(declaration.variable);
        definitions.push((function, term));
        if position == program.entry {
            entry = Some(Export { function, signature: program.signature.clone() });
        } else if is_library {
            exports.extend(
                declaration
                    .signature(&program.variables)
                    .map(|signature| Export { function, signature }),
            );
        }
    }
    exports.extend(entry);
    // Of two procedures with one name, the outside sees the later.
    let mut seen = FxHashSet::default();
    exports.reverse();
    exports.retain(|export| seen.insert(export.signature.name.clone()));
    exports.reverse();

    let mut lowered = loopc_systemt::Program {
        names: translator.names,
        domain: program.domain,
        definitions,
        exports,
    };
    lowered.drop_unused_definitions();
    Ok(lowered)
}

pub struct Translator<'a> {
    variables: &'a Variables,
    pub names: Names,
    /// The name that holds each variable's present value.
    current: FxHashMap<Variable, Name>,
    /// The values of the top-level constants that are numbers.
    constants: FxHashMap<Variable, IBig>,
    /// Those that the present definition uses. It binds them itself, so that it stays closed.
    used_constants: Vec<(Variable, Binding)>,
}

impl<'a> Translator<'a> {
    pub fn new(variables: &'a Variables) -> Self {
        let (current, constants) = Default::default();
        Translator {
            variables,
            names: Names::default(),
            current,
            constants,
            used_constants: Vec::new(),
        }
    }

    /// Gives the variable a new name, for what follows.
    pub fn bind(&mut self, variable: Variable) -> Name {
        let binder = &self.variables[variable];
        let name = self.names.fresh(binder.spelling.clone(), binder.value_type.lowered());
        self.current.insert(variable, name);
        name
    }

    pub fn block(&mut self, block: &Block) -> Term {
        let bindings = block.commands.iter().map(|command| self.action(&command.action)).collect();
        Term::let_in(bindings, self.tuple(&block.annotation))
    }

    pub fn expression(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Number(number) => Term::Number(number.clone()),
            Expression::Variable(variable) => self.variable(*variable),
            Expression::Procedure(procedure) => {
                let (parameters, body) = self.procedure(procedure);
                Term::lambda(parameters, body)
            }
            Expression::Not(operand) => Term::unary(Unary::Not, self.expression(operand)),
            Expression::Chain(first, rest) => {
                let (mut pieces, mut term) = (Vec::new(), self.expression(first));
                for (position, (operator, operand)) in rest.iter().enumerate() {
                    if position > 0 && position % LONGEST_CHAIN == 0 {
                        let part = self.names.fresh("part", loopc_systemt::Type::Int);
                        pieces.push(Binding::substitution(
                            part,
                            std::mem::replace(&mut term, Term::Variable(part)),
                        ));
                    }
                    term = Term::binary(*operator, term, self.expression(operand));
                }
                Term::let_in(pieces, term)
            }
        }
    }

    fn definition(&mut self, procedure: &Procedure) -> Term {
        let (parameters, body) = self.procedure(procedure);
        let constants = self.used_constants.drain(..).map(|(variable, binding)| {
            self.current.remove(&variable);
            binding
        });
        Term::lambda(parameters, Term::let_in(constants.collect(), body))
    }

    fn procedure(&mut self, procedure: &Procedure) -> (Vec<Name>, Term) {
        let parameters = self.pattern(&procedure.inputs);
        let starts: FxHashMap<Variable, Variable> = procedure.starts.iter().copied().collect();
        let outputs = procedure.outputs.iter().map(|output| {
            self.declare(*output, starts.get(output).copied().map(Expression::Variable).as_ref())
        });
        (parameters, Term::let_in(outputs.collect(), self.block(&procedure.body)))
    }

    fn declare(&mut self, variable: Variable, value: Option<&Expression>) -> Binding {
        let value = match value {
            Some(value) => self.expression(value),
            None => self.default(&self.variables[variable].value_type),
        };
        Binding::substitution(self.bind(variable), value)
    }

    /// 0, or the procedure that does nothing.
    fn default(&mut self, value_type: &Type) -> Term {
        let Type::Procedure { inputs, outputs } = value_type else { return Term::number(0) };
        let parameters =
            inputs.iter().map(|input| self.names.fresh("ignored", input.lowered())).collect();
        Term::lambda(parameters, Term::tuple(outputs.iter().map(|output| self.default(output))))
    }

    fn action(&mut self, action: &Action) -> Binding {
        use std::slice::from_ref;
        let (targets, value) = match action {
            Action::Local(variable, value) => return self.declare(*variable, value.as_ref()),
            Action::Constant(variable, value) | Action::Assign(variable, value) => {
                (from_ref(variable), self.expression(value))
            }
            Action::Increment(variable) => {
                (from_ref(variable), Term::unary(Unary::Successor, self.variable(*variable)))
            }
            Action::Decrement(variable) => {
                (from_ref(variable), Term::unary(Unary::Predecessor, self.variable(*variable)))
            }
            Action::Call { callee, arguments, results } => {
                let callee = self.expression(callee);
                let arguments =
                    Term::tuple(arguments.iter().map(|argument| self.expression(argument)));
                (&results[..], Term::apply(callee, arguments))
            }
            Action::Block(block) => (&block.annotation[..], self.block(block)),
            Action::For { index, bound, body } => {
                let (count, base) = (self.expression(bound), self.tuple(&body.annotation));
                let (index, state) = (self.bind(*index), self.pattern(&body.annotation));
                let step = Term::lambda(vec![index], Term::lambda(state, self.block(body)));
                (&body.annotation[..], Term::rec(count, base, step))
            }
            Action::If { condition, then, otherwise } => {
                let condition = self.expression(condition);
                let before: Vec<(Variable, Name)> = then
                    .annotation
                    .iter()
                    .map(|variable| (*variable, self.current[variable]))
                    .collect();
                let then_term = self.block(then);
                self.current.extend(before);
                (&then.annotation[..], Term::if_else(condition, then_term, self.block(otherwise)))
            }
            Action::While { condition, body } => {
                let (initial, state) =
                    (self.tuple(&body.annotation), self.pattern(&body.annotation));
                let condition = self.expression(condition);
                (
                    &body.annotation[..],
                    Term::while_loop(state, initial, condition, self.block(body)),
                )
            }
        };
        Binding::new(self.pattern(targets), value)
    }

    fn pattern(&mut self, variables: &[Variable]) -> Vec<Name> {
        variables.iter().map(|&variable| self.bind(variable)).collect()
    }

    fn tuple(&mut self, variables: &[Variable]) -> Term {
        Term::tuple(variables.iter().map(|&variable| self.variable(variable)))
    }

    fn variable(&mut self, variable: Variable) -> Term {
        if let Some(&name) = self.current.get(&variable) {
            return Term::Variable(name);
        }
        let name = self.bind(variable);
        let value = Term::Number(self.constants[&variable].clone());
        self.used_constants.push((variable, Binding::substitution(name, value)));
        Term::Variable(name)
    }

    /// The value of a top-level constant that is a number.
    fn fold(&self, expression: &Expression, domain: Domain) -> Result<IBig, Limit> {
        match expression {
            Expression::Number(number) => Ok(number.clone()),
            Expression::Variable(variable) => Ok(self.constants[variable].clone()),
            Expression::Chain(first, rest) => {
                rest.iter().try_fold(self.fold(first, domain)?, |left, (operator, right)| {
                    operator.apply(domain, &left, &self.fold(right, domain)?)
                })
            }
            Expression::Procedure(_) | Expression::Not(_) => {
                unreachable!("the constant is a number")
            }
        }
    }
}
