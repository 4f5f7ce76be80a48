//! The copy rule, applied at compile time. Arguments, reads and assignments travel down a term to
//! its head, so a procedure or a variable that `if0` chooses needs no closure and no cell.

use loopc_systemt::{Halt, Name, Type};

use super::environment::{
    Access, Callee, Claim, Definition, EntryId, Meaning, Scope, Spine, Suspension,
};
use super::inliner::{DEPTH_OF_A_COPY, Inliner};
use crate::by_name::residual::{Expression, Item};
use crate::by_name::tree::{Term, parameter_types, result_type};

impl<'a> Inliner<'a> {
    /// What is left of the term once the spine is applied to it.
    pub fn expand(&mut self, term: &'a Term, scope: Scope, spine: Spine) -> Expression {
        let Some(budget) = self.budget.checked_sub(1) else { return Expression::Skip };
        self.budget = budget;
        self.depth += 1;
        let expression = self.expand_by_form(term, scope, spine);
        self.depth -= 1;
        expression
    }

    fn ground(&mut self, term: &'a Term, scope: Scope) -> Expression {
        self.expand(term, scope, Spine::default())
    }

    fn expand_by_form(&mut self, term: &'a Term, scope: Scope, mut spine: Spine) -> Expression {
        let mut owned = Vec::new();
        let body = match term {
            Term::Variable(name) => {
                let entry = self.occurrence(scope, *name);
                self.enter(entry, spine)
            }
            Term::Number(number) => Expression::Number(number.clone()),
            Term::Skip => Expression::Skip,
            Term::Omega(its_type) => {
                self.apply(Expression::Halt(Halt::Omega, its_type.clone()), its_type, spine)
            }
            Term::Operators(first, rest) => Expression::Operators(
                Box::new(self.ground(first, scope)),
                rest.iter().map(|(operator, term)| (*operator, self.ground(term, scope))).collect(),
            ),
            Term::IfZero(parts) => {
                self.environment.share(&spine);
                let test = self.ground(&parts[0], scope);
                let zero = self.expand(&parts[1], scope, spine.clone());
                Expression::IfZero(Box::new([test, zero, self.expand(&parts[2], scope, spine)]))
            }
            Term::Lambda(parameters, body) => {
                let scope = self.environment.open_scope(Some(scope));
                self.beta(parameters, body, scope, spine)
            }
            Term::Apply(function, arguments) => {
                let entries: Vec<EntryId> =
                    arguments.iter().map(|term| self.suspend(term, scope, &mut owned)).collect();
                spine.arguments.extend(entries.into_iter().rev());
                self.expand(function, scope, spine)
            }
            Term::Let(bindings, body) => {
                let scope = self.environment.open_scope(Some(scope));
                for (name, value) in bindings {
                    if matches!(value, Term::Fix(_)) {
                        self.titles.insert(value, *name);
                    }
                    let entry = self.suspend(value, scope, &mut owned);
                    self.bind(scope, *name, entry);
                }
                self.expand(body, scope, spine)
            }
            Term::Fix(function) => self.recursion(term, function, scope, spine),
            Term::Begin(commands, last) => Expression::block(
                commands.iter().map(|command| Item::Do(self.ground(command, scope))).collect(),
                self.expand(last, scope, spine),
            ),
            Term::New(binder, first, body) => {
                let first = self.ground(first, scope);
                let variable = self.fresh(Some(*binder), "", Type::Cell);
                let entry = self.environment.add(Meaning::Location(variable), true);
                let scope = self.environment.open_scope(Some(scope));
                self.bind(scope, *binder, entry);
                Expression::block(vec![Item::New(variable, first)], self.ground(body, scope))
            }
            Term::Get(target) => {
                self.expand(target, scope, Spine { access: Some(Access::Read), ..spine })
            }
            Term::Set(target, value) => {
                let access = Some(Access::Write(self.suspend(value, scope, &mut owned)));
                self.expand(target, scope, Spine { access, ..spine })
            }
            Term::While(test, body) => self.while_loop(test, body, scope),
            Term::Noted(span, statement) => Expression::block(
                vec![Item::Do(Expression::Note(*span))],
                self.expand(statement, scope, spine),
            ),
        };
        // A definition can only ask for earlier ones, so one pass backwards writes them all.
        let mut items: Vec<Item> = owned.iter().rev().filter_map(|&id| self.item(id)).collect();
        items.reverse();
        Expression::block(items, body)
    }

    fn beta(
        &mut self,
        parameters: &[Name],
        body: &'a Term,
        scope: Scope,
        mut spine: Spine,
    ) -> Expression {
        for (position, &parameter) in parameters.iter().enumerate() {
            let Some(argument) = spine.arguments.pop() else {
                let rest = &parameters[position..];
                let its_type = rest.iter().rfold(body.type_in(self.source), |result, &name| {
                    Type::function(self.source.type_of(name).clone(), result)
                });
                return self.closure(&its_type, rest, spine, |this, spine| {
                    this.beta(rest, body, scope, spine)
                });
            };
            self.bind(scope, parameter, argument);
        }
        self.expand(body, scope, spine)
    }

    /// A `while` is the tail-recursive procedure that it abbreviates.
    fn while_loop(&mut self, test: &'a Term, body: &'a Term, scope: Scope) -> Expression {
        let name = self.fresh(None, "repeat", Type::unit());
        self.parameters.insert(name, Vec::new());
        let again = || Expression::Call(name, Vec::new());
        let round = self.in_new_region(|this| {
            let test = this.ground(test, scope);
            let body = Expression::block(vec![Item::Do(this.ground(body, scope))], again());
            Expression::IfZero(Box::new([test, Expression::Skip, body]))
        });
        Expression::block(vec![Item::Define(name, round)], again())
    }

    /// Evaluates an entry, by copying it or by using its definition.
    fn enter(&mut self, entry: EntryId, spine: Spine) -> Expression {
        match self.environment[entry].meaning.clone() {
            Meaning::Location(variable) => {
                self.access(Expression::Location(variable), spine.access)
            }
            Meaning::Parameter(name) => self.apply_name(name, spine),
            Meaning::Procedure(callee) => self.call(&callee, spine),
            Meaning::Suspended(Suspension { term, scope, region, .. })
                if self.should_copy(entry, term, &spine) =>
            {
                let is_exclusive = self.environment[entry].claim == Claim::Exclusive;
                let region = if is_exclusive { region } else { self.new_region() };
                self.depth += DEPTH_OF_A_COPY;
                let copy = self.in_region(region, |this| this.expand(term, scope, spine));
                self.depth -= DEPTH_OF_A_COPY;
                copy
            }
            Meaning::Suspended(suspension) => match self.definition(entry, suspension) {
                Definition::Let(name) => self.apply_name(name, spine),
                Definition::Procedure(callee) => self.call(&callee, spine),
            },
        }
    }

    fn access(&mut self, target: Expression, access: Option<Access>) -> Expression {
        match access {
            None => target,
            Some(Access::Read) => Expression::Get(Box::new(target)),
            Some(Access::Write(value)) => {
                Expression::Set(Box::new(target), Box::new(self.enter(value, Spine::default())))
            }
        }
    }

    fn apply_name(&mut self, name: Name, spine: Spine) -> Expression {
        self.apply(Expression::Use(name), &self.names.type_of(name).clone(), spine)
    }

    fn apply(&mut self, head: Expression, its_type: &Type, spine: Spine) -> Expression {
        let supplied = spine.arguments.len();
        let missing = result_type(its_type, supplied);
        match head {
            head if supplied == 0 => self.access(head, spine.access),
            head if missing.as_function().is_none() => {
                let entries = spine.arguments.iter().rev().zip(parameter_types(its_type));
                let arguments =
                    entries.map(|(&id, its_type)| self.argument(id, its_type)).collect();
                self.access(Expression::Apply(Box::new(head), arguments), spine.access)
            }
            Expression::Use(name) => {
                self.closure(missing, &[], spine, |this, spine| this.apply_name(name, spine))
            }
            head => {
                let name = self.fresh(None, "procedure", its_type.clone());
                Expression::block(vec![Item::Let(name, head)], self.apply_name(name, spine))
            }
        }
    }

    fn call(&mut self, callee: &Callee, mut spine: Spine) -> Expression {
        let its_type = self.names.type_of(callee.name).clone();
        let Some(rest) = spine.arguments.len().checked_sub(callee.passes.len()) else {
            let passed = callee.passes[..spine.arguments.len()].iter().filter(|&&is| is).count();
            let missing = result_type(&its_type, passed);
            return self.closure(missing, &[], spine, |this, spine| this.call(callee, spine));
        };
        let consumed = spine.arguments.split_off(rest).into_iter().rev().zip(callee.passes.iter());
        let passed = consumed.filter(|(_, is_passed)| **is_passed).zip(parameter_types(&its_type));
        let arguments: Vec<Expression> =
            passed.map(|((entry, _), its_type)| self.argument(entry, its_type)).collect();
        let result = result_type(&its_type, arguments.len());
        self.apply(Expression::Call(callee.name, arguments), result, spine)
    }

    /// An entry as the argument of a call that stays.
    fn argument(&mut self, entry: EntryId, its_type: &Type) -> Expression {
        let (region, is_ground) = (self.new_region(), its_type.as_function().is_none());
        let (mut binders, held) = (&[][..], &mut self.environment[entry]);
        match &mut held.meaning {
            Meaning::Parameter(name) => return Expression::Use(*name),
            // Without variables, every argument is evaluated at most once.
            Meaning::Suspended(_) if is_ground && !self.usage.has_state => {}
            Meaning::Suspended(suspension) if is_ground => suspension.region = region,
            Meaning::Suspended(Suspension { term: Term::Lambda(own, _), region: its, .. }) => {
                (binders, *its) = (own, region);
            }
            _ => held.claim = Claim::Shared,
        }
        if is_ground {
            return self.enter(entry, Spine::default());
        }
        self.closure(its_type, binders, Spine::default(), |this, spine| this.enter(entry, spine))
    }

    /// A procedure of this type, whose body is given the spine and then the procedure's parameters.
    fn closure(
        &mut self,
        its_type: &Type,
        binders: &[Name],
        mut spine: Spine,
        body: impl FnOnce(&mut Self, Spine) -> Expression,
    ) -> Expression {
        self.environment.share(&spine);
        let (parameters, entries): (Vec<Name>, Vec<EntryId>) = parameter_types(its_type)
            .enumerate()
            .map(|(position, its_type)| self.parameter(binders.get(position).copied(), its_type))
            .unzip();
        spine.arguments.splice(..0, entries.into_iter().rev());
        Expression::Procedure(parameters, Box::new(self.in_new_region(|this| body(this, spine))))
    }

    /// A copy of a recursive procedure, made for this one call.
    fn recursion(
        &mut self,
        term: &'a Term,
        function: &'a Term,
        scope: Scope,
        spine: Spine,
    ) -> Expression {
        let is_stateful = self.mentions_state(term, scope);
        let built_in = self.built_in(function, is_stateful, &spine);
        let supplied = spine.arguments.len();
        let arity = self.arity(term, is_stateful, |counts| counts.contains(&supplied));
        let fixed: Vec<Option<EntryId>> = (0..arity)
            .map(|position| built_in.get(position).is_some_and(|&is_built_in| is_built_in))
            .enumerate()
            .map(|(position, is_fixed)| is_fixed.then(|| spine.arguments[supplied - 1 - position]))
            .collect();
        let is_stateful =
            is_stateful || fixed.iter().flatten().any(|&id| self.environment[id].is_stateful);
        let functional = if let Term::Variable(name) = function { Some(*name) } else { None };
        let title = self.titles.get(&std::ptr::from_ref(term)).copied().or(functional);
        let callee = self.callee(term, title, fixed.iter().map(Option::is_none).collect());
        let definition = self.define(term, scope, &callee, &fixed, is_stateful);
        Expression::block(vec![definition], self.call(&callee, spine))
    }

    /// Names the definition of an entry. Its text is written later, by [`Self::item`].
    fn definition(&mut self, entry: EntryId, mut suspension: Suspension<'a>) -> Definition {
        if let Some(definition) = suspension.definition {
            return definition;
        }
        let (term, binder) = (suspension.term, self.environment[entry].binder);
        let its_type = term.type_in(self.source);
        let definition = match term {
            Term::Lambda(..) | Term::Fix(_) if its_type.as_function().is_some() => {
                let arity = self.arity(term, self.environment[entry].is_stateful, |counts| {
                    binder.is_some_and(|binder| self.usage.is_applied_to(binder, counts))
                });
                Definition::Procedure(self.callee(term, binder, vec![true; arity]))
            }
            _ => Definition::Let(self.fresh(binder, "argument", its_type)),
        };
        suspension.definition = Some(definition.clone());
        self.environment[entry].meaning = Meaning::Suspended(suspension);
        definition
    }

    fn item(&mut self, entry: EntryId) -> Option<Item> {
        let Meaning::Suspended(Suspension { term, scope, definition, .. }) =
            self.environment[entry].meaning.clone()
        else {
            return None;
        };
        Some(match definition? {
            Definition::Let(name) => {
                Item::Let(name, self.in_new_region(|this| this.ground(term, scope)))
            }
            Definition::Procedure(callee) => {
                let fixed = vec![None; callee.passes.len()];
                self.define(term, scope, &callee, &fixed, self.environment[entry].is_stateful)
            }
        })
    }

    /// `fixed` has the built-in argument of each position, if it has one.
    fn define(
        &mut self,
        term: &'a Term,
        scope: Scope,
        callee: &Callee,
        fixed: &[Option<EntryId>],
        is_stateful: bool,
    ) -> Item {
        let (mut parameters, mut entries) = (Vec::new(), Vec::new());
        let function = match term {
            Term::Fix(function) => {
                entries.push(self.environment.add(Meaning::Procedure(callee.clone()), is_stateful));
                function
            }
            _ => term,
        };
        let (its_type, binders) = (term.type_in(self.source), term.binders().1);
        for (position, (fixed, its_type)) in
            fixed.iter().zip(parameter_types(&its_type)).enumerate()
        {
            entries.push(fixed.unwrap_or_else(|| {
                let (name, entry) = self.parameter(binders.get(position).copied(), its_type);
                parameters.push(name);
                entry
            }));
        }
        fixed.iter().flatten().for_each(|&entry| self.environment[entry].claim = Claim::Shared);
        self.parameters.insert(callee.name, parameters);
        let body = match term {
            Term::Fix(_) if self.has_no_fuel => {
                Expression::Halt(Halt::OutOfFuel, result_type(&its_type, fixed.len()).clone())
            }
            _ => self.in_new_region(|this| this.expand(function, scope, Spine::of(&entries))),
        };
        Item::Define(callee.name, body)
    }
}
