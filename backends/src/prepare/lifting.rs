//! Decides which local functions become top-level ones, and which variables each holds.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Name;
use loopc_systemt::flat::{Captures, Capturing, Uses};

/// A function that captures more stays a closure if it can. This also keeps a chain of
/// functions, each calling the one before, from collecting ever more parameters.
const MAX_LIFTED_CAPTURES: usize = 6;

/// `mcs` takes time exponential in the nesting of lambdas, and so do readers.
const MAX_CLOSURE_NESTING: usize = 3;

pub struct Lifting {
    plans: FxHashMap<Name, Plan>,
    is_captured: Vec<bool>,
}

pub struct Plan {
    pub placement: Placement,
    /// In order of their names. A lifted function is never among them; its captures are.
    pub captures: Vec<Name>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Closure,
    /// No variable holds it: a call names it, and any other use wraps it in a closure.
    Lifted,
    /// A variable holds a closure that only calls the lifted body.
    Outlined,
}

impl Lifting {
    /// The parts of long blocks are lifted, whatever they capture.
    pub fn new(survey: &Captures<'_>, name_count: usize, parts: &FxHashSet<Name>) -> Lifting {
        let mut lifting = Lifting { plans: <_>::default(), is_captured: vec![false; name_count] };
        let mut nesting = Vec::new();
        for function in &survey.functions {
            let mut captures: Vec<Name> = Vec::new();
            for &name in &function.free {
                captures.extend(lifting.lifted(name).unwrap_or(&[name]));
            }
            captures.sort_unstable();
            captures.dedup();
            let depth = function.parent.map_or(0, |parent| nesting[parent] + 1);
            let uses = survey.uses(function.name);
            let placement = match parts.contains(&function.name) {
                true => Placement::Lifted,
                false => placement(function, uses, captures.len(), depth),
            };
            nesting.push(if placement == Placement::Closure { depth } else { 0 });
            if placement != Placement::Lifted || uses.is_value {
                captures.iter().for_each(|name| lifting.is_captured[name.index()] = true);
            }
            lifting.plans.insert(function.name, Plan { placement, captures });
        }
        lifting
    }

    pub fn plan(&self, function: Name) -> &Plan {
        &self.plans[&function]
    }

    /// The captures of a lifted function, and `None` for any other name.
    pub fn lifted(&self, name: Name) -> Option<&[Name]> {
        let plan = self.plans.get(&name)?;
        (plan.placement == Placement::Lifted).then_some(&plan.captures)
    }

    /// Whether a closure holds it.
    pub fn is_captured(&self, name: Name) -> bool {
        self.is_captured[name.index()]
    }
}

fn placement(function: &Capturing<'_>, uses: Uses, captures: usize, nesting: usize) -> Placement {
    let most_captures = if uses.is_value { 0 } else { MAX_LIFTED_CAPTURES };
    let is_known = uses.is_called && !function.function.is_shared && captures <= most_captures;
    if function.parent.is_none() || is_known || function.is_recursive {
        Placement::Lifted
    } else if nesting > MAX_CLOSURE_NESTING {
        Placement::Outlined
    } else {
        Placement::Closure
    }
}
