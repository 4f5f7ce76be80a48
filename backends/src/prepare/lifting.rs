//! Decides which local functions become top-level ones, and finds what each captures.

use loopc_systemt::Name;
use loopc_systemt::flat::{Block, Function, Operation};
use rustc_hash::FxHashMap;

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
    pub fn new(definitions: &[(Name, Function)], name_count: usize) -> Lifting {
        let mut survey = Survey { uses: vec![Uses::default(); name_count], functions: Vec::new() };
        for (name, function) in definitions {
            survey.function(*name, function, None, 1);
        }
        let mut lifting = Lifting { plans: <_>::default(), is_captured: vec![false; name_count] };
        let mut nesting = Vec::new();
        for function in &survey.functions {
            let mut captures = Vec::new();
            for &name in function.free.iter().filter(|&&name| name != function.name) {
                lifting.for_each_variable(name, &mut |variable| captures.push(variable));
            }
            captures.sort_unstable();
            captures.dedup();
            let depth = function.parent.map_or(0, |parent| nesting[parent] + 1);
            let placement =
                function.placement(survey.uses[function.name.index()], &captures, depth);
            nesting.push(if placement == Placement::Closure { depth } else { 0 });
            if placement != Placement::Lifted || survey.uses[function.name.index()].is_value {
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

    /// Visits the variables that a use of this name reads.
    pub fn for_each_variable(&self, name: Name, visit: &mut impl FnMut(Name)) {
        self.lifted(name).unwrap_or(&[name]).iter().copied().for_each(visit);
    }
}

#[derive(Clone, Copy, Default)]
struct Uses {
    /// How many functions enclose its binder.
    depth: usize,
    is_called: bool,
    is_value: bool,
}

struct Surveyed {
    name: Name,
    /// An index into `Survey::functions`.
    parent: Option<usize>,
    is_shared: bool,
    free: Vec<Name>,
}

impl Surveyed {
    fn placement(&self, uses: Uses, captures: &[Name], nesting: usize) -> Placement {
        let most_captures = if uses.is_value { 0 } else { MAX_LIFTED_CAPTURES };
        let is_known = uses.is_called && !self.is_shared && captures.len() <= most_captures;
        if self.parent.is_none() || is_known || self.free.contains(&self.name) {
            Placement::Lifted
        } else if nesting > MAX_CLOSURE_NESTING {
            Placement::Outlined
        } else {
            Placement::Closure
        }
    }
}

struct Survey {
    uses: Vec<Uses>,
    /// Each comes after those that it can mention.
    functions: Vec<Surveyed>,
}

impl Survey {
    /// Returns the function's index.
    fn function(
        &mut self,
        name: Name,
        function: &Function,
        parent: Option<usize>,
        depth: usize,
    ) -> usize {
        let index = self.functions.len();
        let is_shared = function.is_shared;
        self.functions.push(Surveyed { name, parent, is_shared, free: Vec::new() });
        self.bind(&function.parameters, depth);
        let mut free = Vec::new();
        self.block(&function.body, index, depth, &mut free);
        free.retain(|name| self.uses[name.index()].depth < depth);
        free.sort_unstable();
        free.dedup();
        self.functions[index].free = free;
        index
    }

    fn block(&mut self, block: &Block, function: usize, depth: usize, used: &mut Vec<Name>) {
        for statement in &block.statements {
            self.bind(&statement.targets, depth);
            match &statement.operation {
                Operation::Function(inner) => {
                    let inner =
                        self.function(statement.targets[0], inner, Some(function), depth + 1);
                    used.extend(&self.functions[inner].free);
                    continue;
                }
                Operation::Call { callee, arguments } => {
                    self.uses[callee.index()].is_called = true;
                    used.push(*callee);
                    for argument in arguments {
                        argument.for_each_use(&mut |name| self.use_value(name, used));
                    }
                    continue;
                }
                Operation::For { index, state, .. } => {
                    self.bind(&[*index], depth);
                    self.bind(state, depth);
                }
                Operation::While { state, .. } => self.bind(state, depth),
                _ => {}
            }
            statement.operation.for_each_direct_use(&mut |name| self.use_value(name, used));
            statement.operation.blocks().for_each(|inner| self.block(inner, function, depth, used));
        }
        for result in &block.results {
            result.for_each_use(&mut |name| self.use_value(name, used));
        }
    }

    fn bind(&mut self, names: &[Name], depth: usize) {
        names.iter().for_each(|name| self.uses[name.index()].depth = depth);
    }

    fn use_value(&mut self, name: Name, used: &mut Vec<Name>) {
        self.uses[name.index()].is_value = true;
        used.push(name);
    }
}
