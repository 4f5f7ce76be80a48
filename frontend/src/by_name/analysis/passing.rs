//! Which parameters and `Let`s can hold a value in place of a thunk.
//!
//! Evaluating early is right if the value would be the same at every use, and either it is surely
//! needed or computing it is trivial. It is also right if the only use is the procedure's first act.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Binary, Name, Type};

use super::effects::{Effects, Flows};
use super::strictness::strict_names;
use crate::by_name::residual::{Expression, Item, Mention, Residual};
use crate::by_name::tree::result_type;

pub struct Passing {
    values: FxHashSet<Name>,
    /// The values that are numbers.
    settled: FxHashSet<Name>,
    effects: Effects,
}

impl Passing {
    pub(super) fn of(residual: &Residual, has_fuel: bool) -> Passing {
        let (survey, flows) = (Survey::of(residual, has_fuel), Flows::of(residual));
        let mut passing = Passing::given(residual, &flows, survey.given.clone());
        // Each value keeps effects from spreading, which may let more names be values.
        for _ in 0..2 {
            passing = Passing::given(residual, &flows, survey.values(&passing.effects));
        }
        passing
    }

    fn given(residual: &Residual, flows: &Flows, values: FxHashSet<Name>) -> Passing {
        let is_number = |name: &Name| *residual.names.type_of(*name) == Type::Int;
        let settled = values.iter().copied().filter(is_number).collect();
        Passing { effects: flows.effects(&settled), values, settled }
    }

    pub fn is_value(&self, name: Name) -> bool {
        self.values.contains(&name)
    }

    /// Whether the expression has no effect and reads no variable, so that its value can be kept.
    pub fn is_pure(&self, residual: &Residual, expression: &Expression) -> bool {
        residual.mentions(expression).into_iter().all(|mention| {
            matches!(mention, Mention::Evaluates(name)
                if self.settled.contains(&name) || self.effects.of(name).is_none())
        })
    }
}

struct Survey<'a> {
    residual: &'a Residual,
    strict: FxHashSet<Name>,
    /// Values whatever the effects: inputs, procedure parameters, and parameters used first.
    given: FxHashSet<Name>,
    lets: Vec<Name>,
    procedures: Vec<Name>,
    /// The names that may be bound to something that takes work.
    costly: FxHashSet<Name>,
    /// For each name, those that are trivial only if it is a value.
    dependants: FxHashMap<Name, Vec<Name>>,
}

impl<'a> Survey<'a> {
    fn of(residual: &'a Residual, has_fuel: bool) -> Self {
        let mut survey = Survey {
            residual,
            strict: strict_names(residual, has_fuel),
            given: residual.inputs.iter().copied().collect(),
            lets: Vec::new(),
            procedures: Vec::new(),
            costly: FxHashSet::default(),
            dependants: FxHashMap::default(),
        };
        let mut uses = vec![0_usize; residual.names.count()];
        residual.body.for_each(&mut |expression| {
            if let Expression::Use(name) = expression {
                uses[name.index()] += 1;
            }
        });
        residual.body.for_each(&mut |expression| match expression {
            Expression::Block(items, _) => items.iter().for_each(|item| survey.item(item, &uses)),
            Expression::Call(procedure, arguments) => {
                for (&parameter, argument) in
                    residual.parameters_of(*procedure).iter().zip(arguments)
                {
                    survey.binding(parameter, argument);
                }
            }
            Expression::Procedure(parameters, _) => survey.procedure_parameters(parameters),
            _ => {}
        });
        survey
    }

    fn item(&mut self, item: &Item, uses: &[usize]) {
        match item {
            Item::Do(_) | Item::New(..) => {}
            Item::Let(name, value) => {
                self.lets.push(*name);
                self.binding(*name, value);
            }
            Item::Define(name, body) => {
                self.procedures.push(*name);
                let mut parameters = self.residual.parameters_of(*name);
                self.procedure_parameters(parameters);
                self.first_uses(body, &mut parameters, uses);
            }
        }
    }

    fn procedure_parameters(&mut self, parameters: &[Name]) {
        let names = &self.residual.names;
        self.given.extend(parameters.iter().filter(|&&p| names.type_of(p).as_function().is_some()));
    }

    /// Follows an evaluation while it does nothing but use the `later` parameters, in their order
    /// and for the only time. It returns whether it got to the end.
    fn first_uses(&mut self, expression: &Expression, later: &mut &[Name], uses: &[usize]) -> bool {
        match expression {
            Expression::Number(_) | Expression::Skip | Expression::Note(_) => true,
            Expression::Use(name)
                if uses[name.index()] == 1
                    && *self.residual.names.type_of(*name) == Type::Int
                    && let Some(position) = later.iter().position(|later| later == name) =>
            {
                *later = &later[position + 1..];
                self.given.insert(*name);
                true
            }
            Expression::Operators(first, rest) => {
                self.first_uses(first, later, uses)
                    && rest.iter().all(|(_, operand)| self.first_uses(operand, later, uses))
            }
            Expression::Block(items, last) => {
                let mut run =
                    items.iter().filter(|item| matches!(item, Item::Do(_) | Item::New(..)));
                run.all(|item| self.first_uses(item.expression(), later, uses))
                    && self.first_uses(last, later, uses)
            }
            Expression::IfZero(parts) => {
                self.first_uses(&parts[0], later, uses);
                false
            }
            _ => false,
        }
    }

    /// Notes what it would cost to evaluate something that `name` is bound to. A product is
    /// costly, because one that nobody needs could square itself round after round.
    fn binding(&mut self, name: Name, value: &Expression) {
        match value {
            Expression::Number(_) | Expression::Location(_) | Expression::Procedure(..) => {}
            Expression::Use(other) => self.dependants.entry(*other).or_default().push(name),
            Expression::Get(target) => self.binding(name, target),
            Expression::Operators(_, rest)
                if rest.iter().all(|(operator, _)| *operator != Binary::Multiply) =>
            {
                value.for_each_child(|operand| self.binding(name, operand));
            }
            _ => drop(self.costly.insert(name)),
        }
    }

    fn values(&self, effects: &Effects) -> FxHashSet<Name> {
        let names = &self.residual.names;
        let mut constant: FxHashSet<Name> =
            self.lets.iter().copied().filter(|&name| effects.of(name).is_none()).collect();
        let mut values = self.given.clone();
        for &procedure in &self.procedures {
            let parameters = self.residual.parameters_of(procedure);
            let activity = (parameters.iter())
                .fold(effects.of(procedure), |all, &parameter| all.and(effects.of(parameter)));
            // A procedure that is returned can use the parameters after the call is over.
            let is_over_at_return =
                result_type(names.type_of(procedure), parameters.len()).as_function().is_none();
            for &parameter in parameters {
                let effect = effects.of(parameter);
                match names.type_of(parameter) {
                    Type::Int if effect.is_none() => constant.insert(parameter),
                    Type::Int if is_over_at_return && effect.is_constant_during(activity) => {
                        constant.insert(parameter)
                    }
                    // A variable is the same variable whatever it holds.
                    Type::Cell if !self.costly.contains(&parameter) => values.insert(parameter),
                    _ => false,
                };
            }
        }
        let is_sure = |name: &Name| {
            self.given.contains(name) || constant.contains(name) && self.strict.contains(name)
        };
        values.extend(constant.iter().filter(|name| is_sure(name) || !self.costly.contains(name)));
        let mut thunks: Vec<Name> =
            self.dependants.keys().copied().filter(|name| !values.contains(name)).collect();
        while let Some(thunk) = thunks.pop() {
            let dependants = self.dependants.get(&thunk).into_iter().flatten();
            thunks.extend(dependants.filter(|name| !is_sure(name) && values.remove(name)));
        }
        values
    }
}
