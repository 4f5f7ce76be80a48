//! Which variables the evaluation of each name may read or write.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Name;

use crate::by_name::residual::{Expression, Item, Mention, Residual};

/// Two sets of variables. Variables may share a bit, which errs on the safe side.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Effect {
    reads: u128,
    writes: u128,
}

impl Effect {
    pub fn is_none(self) -> bool {
        self == Effect::default()
    }

    pub fn and(self, other: Effect) -> Effect {
        Effect { reads: self.reads | other.reads, writes: self.writes | other.writes }
    }

    /// Whether an expression with this effect gives the same value throughout `activity`.
    pub fn is_constant_during(self, activity: Effect) -> bool {
        self.writes == 0 && self.reads & activity.writes == 0
    }
}

/// Where an effect can arrive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Name(Name),
    /// This position among this many arguments, in any call of an unknown procedure.
    Unknown(usize, usize),
}

/// How effects travel through a program.
#[derive(Default)]
pub(super) struct Flows {
    sources: Vec<(Place, Effect)>,
    edges: FxHashMap<Place, Vec<Place>>,
    bits: FxHashMap<Name, u128>,
}

pub(super) struct Effects(FxHashMap<Place, Effect>);

impl Effects {
    /// For a parameter, that of its arguments. For a procedure, that of what it captures.
    pub fn of(&self, name: Name) -> Effect {
        self.0.get(&Place::Name(name)).copied().unwrap_or_default()
    }
}

impl Flows {
    pub fn of(residual: &Residual) -> Flows {
        let mut flows = Flows::default();
        residual.body.for_each(&mut |expression| match expression {
            Expression::Block(items, _) => {
                for item in items {
                    match item {
                        Item::Do(_) | Item::New(..) => {}
                        Item::Let(name, value) => {
                            flows.add(residual.mentions(value), Place::Name(*name));
                        }
                        Item::Define(name, body) => {
                            flows.add(residual.captures(*name, body), Place::Name(*name));
                        }
                    }
                }
            }
            Expression::Call(procedure, arguments) => {
                for (parameter, argument) in
                    residual.parameters_of(*procedure).iter().zip(arguments)
                {
                    flows.add(residual.mentions(argument), Place::Name(*parameter));
                }
            }
            Expression::Apply(_, arguments) => {
                for (position, argument) in arguments.iter().enumerate() {
                    flows.add(
                        residual.mentions(argument),
                        Place::Unknown(position, arguments.len()),
                    );
                }
            }
            Expression::Procedure(parameters, _) => {
                for (position, &parameter) in parameters.iter().enumerate() {
                    let edges = flows.edges.entry(Place::Unknown(position, parameters.len()));
                    edges.or_default().push(Place::Name(parameter));
                }
            }
            _ => {}
        });
        flows
    }

    fn add(&mut self, mentions: Vec<Mention>, target: Place) {
        for mention in mentions {
            match mention {
                Mention::Evaluates(name) => {
                    self.edges.entry(Place::Name(name)).or_default().push(target);
                }
                Mention::Reads(variable) | Mention::Writes(variable) => {
                    let next = 1 << (self.bits.len() % 128);
                    let reads = *self.bits.entry(variable).or_insert(next);
                    let writes = if mention == Mention::Writes(variable) { reads } else { 0 };
                    self.sources.push((target, Effect { reads, writes }));
                }
            }
        }
    }

    /// The effects of the `settled` names stop with them, since using one only looks at a number.
    pub fn effects(&self, settled: &FxHashSet<Name>) -> Effects {
        let mut effects: FxHashMap<Place, Effect> = FxHashMap::default();
        let mut pending = self.sources.clone();
        while let Some((place, effect)) = pending.pop() {
            let known = effects.entry(place).or_default();
            if known.and(effect) == *known {
                continue;
            }
            *known = known.and(effect);
            if !matches!(place, Place::Name(name) if settled.contains(&name)) {
                pending
                    .extend(self.edges.get(&place).into_iter().flatten().map(|&to| (to, *known)));
            }
        }
        Effects(effects)
    }
}
