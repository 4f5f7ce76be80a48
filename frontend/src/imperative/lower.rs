//! The translation to System T: Definition 4.4 of the LOOP^ω paper, and Definition 3 of the 2006
//! paper for LOOP. A block becomes a chain of `let`s that ends in a tuple of variables, and each
//! assignment binds a new name.

use std::collections::BTreeMap;

use dashu_int::IBig;
use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Binary, Binding, Domain, Export, Heading, Limit, Name, Names, Term, Unary};

use super::tree::{
    Action, Block, Command, Expression, Procedure, Program, Type, Variable, Variables,
};
use crate::language::Lowering;
use crate::notes::Notes;

/// A longer chain of operators is cut into pieces, so that no term is deep.
const LONGEST_CHAIN: usize = 64;

/// Definition 3 makes a term as large as the number of blocks times that of variables, so it is
/// followed only up to this product.
const MOST_CARRIED: usize = 10_000;

/// Where the two definitions differ. A run takes the same steps in every style.
#[derive(Clone, Copy)]
pub struct Style {
    /// `x + 1` is `succ(x)`, and `x - 1` is `pred(x)`.
    has_unary_operators: bool,
    /// An inner block carries every variable of the program, and not just its annotation.
    carries_the_store: bool,
}

impl Style {
    /// Definition 4.4.
    pub const ANNOTATED: Style = Style { has_unary_operators: false, carries_the_store: false };

    pub fn of(program: &Program) -> Style {
        if !program.is_over_a_store || program.declarations.len() > 1 {
            return Style::ANNOTATED;
        }
        let entry = program.entry_procedure();
        let (mut variables, mut blocks) = (entry.outputs.len(), 0);
        let mut pending = vec![&entry.body];
        while let Some(block) = pending.pop() {
            for command in &block.commands {
                match &command.action {
                    Action::While { .. } => return Style::ANNOTATED,
                    Action::Local(..) => variables += 1,
                    action => pending.extend(action.parts().1),
                }
            }
            blocks += 1;
        }
        let carries_the_store = variables.saturating_mul(blocks) <= MOST_CARRIED;
        Style { has_unary_operators: true, carries_the_store }
    }
}

/// The entry, by Definition 4.4 whatever its language.
pub fn annotated(program: &Program) -> Result<loopc_systemt::Program, Limit> {
    lower(program, Style::ANNOTATED, Lowering::default(), Notes::default())
}

pub(super) fn lower(
    program: &Program,
    style: Style,
    lowering: Lowering,
    notes: Notes,
) -> Result<loopc_systemt::Program, Limit> {
    let is_over_a_store = program.is_over_a_store;
    let mut translator = Translator {
        lowering,
        notes,
        is_over_a_store,
        ..Translator::new(&program.variables, style)
    };
    let (mut definitions, mut exports, mut entry) = (Vec::new(), Vec::new(), None);
    for (position, declaration) in program.declarations.iter().enumerate() {
        let start = declaration.span.range().start;
        let Expression::Procedure(procedure) = &declaration.value else {
            let notes = translator.notes.bindings(..=start);
            translator.constant_notes.insert(declaration.variable, notes);
            let value = translator.fold(&declaration.value, program.domain)?;
            translator.constants.insert(declaration.variable, value);
            continue;
        };
        // Over a store, the entry's commands may stand before a function, and at offset 0.
        let is_text = is_over_a_store && position == program.entry;
        translator.first_note = if is_over_a_store && !is_text { start } else { 0 };
        let heading = (!is_text).then(|| translator.notes.heading(translator.first_note..=start));
        let term = translator.definition(procedure);
        let function = translator.bind(declaration.variable);
        translator.names.set_heading(function, heading.unwrap_or_default());
        definitions.push((function, term));
        if position == program.entry {
            entry = Some(Export { function, signature: program.signature.clone() });
        } else if lowering.is_library {
            let function = translator.exported(function, procedure, &mut definitions);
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
    translator
        .notes
        .finish(&mut lowered, translator.constant_notes.into_values().flatten().collect());
    lowered.drop_unused_definitions();
    Ok(lowered)
}

pub struct Translator<'a> {
    variables: &'a Variables,
    style: Style,
    lowering: Lowering,
    pub names: Names,
    /// The mutable variables declared so far. A program over a store declares them all first.
    store: Vec<Variable>,
    /// The name that holds each variable's present value.
    current: FxHashMap<Variable, Name>,
    /// The values of the top-level constants that are numbers.
    constants: FxHashMap<Variable, IBig>,
    /// Those that the present definition uses. It binds them itself, so that it stays closed.
    used_constants: Vec<(Variable, Binding)>,
    notes: Notes,
    /// The notes before this offset belong to another definition.
    first_note: usize,
    /// The notes of each such constant, until its first use.
    constant_notes: BTreeMap<Variable, Vec<Binding>>,
    is_over_a_store: bool,
}

impl<'a> Translator<'a> {
    pub fn new(variables: &'a Variables, style: Style) -> Self {
        let (current, constants) = Default::default();
        Translator {
            variables,
            style,
            lowering: Lowering::default(),
            names: Names::default(),
            store: Vec::new(),
            current,
            constants,
            used_constants: Vec::new(),
            notes: Notes::default(),
            first_note: 0,
            constant_notes: BTreeMap::new(),
            is_over_a_store: false,
        }
    }

    /// Gives the variable a new name, for what follows.
    fn bind(&mut self, variable: Variable) -> Name {
        let binder = &self.variables[variable];
        let name = self.names.fresh(binder.spelling.clone(), binder.value_type.lowered());
        self.current.insert(variable, name);
        name
    }

    /// The block's commands, and then the tuple of these variables.
    pub fn block(&mut self, block: &Block, results: &[Variable]) -> Term {
        let mut bindings = Vec::with_capacity(block.commands.len());
        block.commands.iter().for_each(|command| self.command(command, &mut bindings));
        let end = block.span.range().end.max(self.first_note);
        bindings.extend(self.notes.bindings(self.first_note..end));
        Term::let_in(bindings, self.tuple(results))
    }

    fn command(&mut self, Command { action, span }: &Command, bindings: &mut Vec<Binding>) {
        let above = self.first_note..=span.range().start.max(self.first_note);
        let mut heading = Heading::default();
        match action {
            // The text does not declare these.
            Action::Local(..) if self.is_over_a_store => {}
            Action::Constant(_, Expression::Procedure(_)) => heading = self.notes.heading(above),
            _ => bindings.extend(self.notes.bindings(above)),
        }
        let binding = Binding { origin: self.lowering.origin(*span), ..self.action(action) };
        if let [name] = binding.pattern[..] {
            self.names.set_heading(name, heading);
        }
        bindings.push(binding);
    }

    fn expression(&mut self, expression: &Expression) -> Term {
        match expression {
            Expression::Number(number) => Term::Number(number.clone()),
            Expression::Variable(variable) => self.variable(*variable),
            Expression::Procedure(procedure) => self.procedure(procedure, |_, body| body),
            Expression::Not(operand) => Term::unary(Unary::Not, self.expression(operand)),
            Expression::Chain(first, rest)
                if let [(operator @ (Binary::Add | Binary::Subtract), Expression::Number(one))] =
                    &rest[..]
                    && self.style.has_unary_operators
                    && one.is_one() =>
            {
                let is_up = *operator == Binary::Add;
                let operator = if is_up { Unary::Successor } else { Unary::Predecessor };
                Term::unary(operator, self.expression(first))
            }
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
        self.procedure(procedure, |this, body| {
            let constants = this.used_constants.drain(..).flat_map(|(variable, binding)| {
                this.current.remove(&variable);
                this.constant_notes.remove(&variable).into_iter().flatten().chain([binding])
            });
            Term::let_in(constants.collect(), body)
        })
    }

    /// An export is a λ, so a recursive function gets one that calls it.
    fn exported(
        &mut self,
        function: Name,
        procedure: &Procedure,
        definitions: &mut Vec<(Name, Term)>,
    ) -> Name {
        if procedure.own_name.is_none() {
            return function;
        }
        let (export, parameters) = (self.names.copy(function), self.pattern(&procedure.inputs));
        self.names.move_documentation(function, export);
        let call = Term::apply(Term::Variable(function), Term::variables(&parameters));
        definitions.push((export, Term::lambda(parameters, call)));
        export
    }

    fn procedure(
        &mut self,
        procedure: &Procedure,
        finish: impl FnOnce(&mut Self, Term) -> Term,
    ) -> Term {
        let own_name = procedure.own_name.map(|variable| self.bind(variable));
        let parameters = self.pattern(&procedure.inputs);
        let starts: FxHashMap<Variable, Variable> = procedure.starts.iter().copied().collect();
        let outputs = procedure.outputs.iter().map(|output| {
            self.declare(*output, starts.get(output).copied().map(Expression::Variable).as_ref())
        });
        let outputs = outputs.collect();
        let body = Term::let_in(outputs, self.block(&procedure.body, &procedure.body.annotation));
        let body = finish(self, body);
        match own_name {
            Some(name) => Term::Fix { name, parameters, body: Box::new(body) },
            None => Term::lambda(parameters, body),
        }
    }

    pub fn declare(&mut self, variable: Variable, value: Option<&Expression>) -> Binding {
        let value = match value {
            Some(value) => self.expression(value),
            None => self.default(&self.variables[variable].value_type),
        };
        self.store.push(variable);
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
        let carried = match action {
            Action::Block(block)
            | Action::For { body: block, .. }
            | Action::While { body: block, .. }
            | Action::If { then: block, .. } => match self.style.carries_the_store {
                true => &self.store.clone()[..],
                false => &block.annotation[..],
            },
            _ => &[],
        };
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
            Action::Block(block) => (carried, self.block(block, carried)),
            Action::Print(values) => {
                (carried, Term::Print(values.iter().map(|it| self.expression(it)).collect()))
            }
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::For { index, bound, body } => {
                let (count, base) = (self.expression(bound), self.tuple(carried));
                let (index, state) = (self.bind(*index), self.pattern(carried));
                let step =
                    Term::lambda(vec![index], Term::lambda(state, self.block(body, carried)));
                (carried, Term::rec(count, base, step))
            }
            Action::If { condition, then, otherwise } => {
                let condition = self.expression(condition);
                let before: Vec<(Variable, Name)> =
                    carried.iter().map(|variable| (*variable, self.current[variable])).collect();
                let then_term = self.block(then, carried);
                self.current.extend(before);
                (carried, Term::if_else(condition, then_term, self.block(otherwise, carried)))
            }
            Action::While { condition, body } => {
                let (initial, state) = (self.tuple(carried), self.pattern(carried));
                let condition = self.expression(condition);
                (carried, Term::while_loop(state, initial, condition, self.block(body, carried)))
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
