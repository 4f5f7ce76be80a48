//! What each function mentions from outside itself.

use loopc_memory::FxHashMap;

use super::tree::{Block, Function, Operation, Program};
use crate::names::Name;

pub struct Captures<'a> {
    /// Those at every depth, in the order of the text, so each follows all that it can mention.
    pub functions: Vec<Capturing<'a>>,
    numbers: FxHashMap<Name, usize>,
    uses: Vec<Uses>,
}

pub struct Capturing<'a> {
    pub name: Name,
    pub function: &'a Function,
    /// The number of the function around it.
    pub parent: Option<usize>,
    /// In order, with those of its inner functions and without its own name.
    pub free: Vec<Name>,
    pub is_recursive: bool,
}

/// How a name is used, anywhere in the program.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub is_called: bool,
    pub is_value: bool,
    /// How many functions enclose its binder.
    depth: u32,
}

impl<'a> Captures<'a> {
    pub fn of(program: &'a Program) -> Self {
        let uses = vec![Uses::default(); program.names.count()];
        let mut captures = Captures { functions: Vec::new(), numbers: FxHashMap::default(), uses };
        for (name, function) in &program.definitions {
            captures.function(*name, function, None, 1);
        }
        captures
    }

    /// The place in `functions` of the one with this name.
    pub fn number(&self, name: Name) -> Option<usize> {
        self.numbers.get(&name).copied()
    }

    pub fn uses(&self, name: Name) -> Uses {
        self.uses[name.index()]
    }

    pub(super) fn name_count(&self) -> usize {
        self.uses.len()
    }

    /// Returns its free names.
    fn function(
        &mut self,
        name: Name,
        function: &'a Function,
        parent: Option<usize>,
        depth: u32,
    ) -> &[Name] {
        let (number, mut used) = (self.functions.len(), Vec::new());
        self.numbers.insert(name, number);
        let free = Vec::new();
        self.functions.push(Capturing { name, function, parent, free, is_recursive: false });
        self.bind(&function.parameters, depth);
        self.block(&function.body, number, depth, &mut used);
        let found = &mut self.functions[number];
        found.is_recursive = used.contains(&name);
        used.retain(|&other| other != name && self.uses[other.index()].depth < depth);
        used.sort_unstable();
        used.dedup();
        found.free = used;
        &found.free
    }

    fn block(&mut self, block: &'a Block, owner: usize, depth: u32, used: &mut Vec<Name>) {
        for statement in &block.statements {
            self.bind(&statement.targets, depth);
            match &statement.operation {
                Operation::Function(inner) => {
                    used.extend(self.function(statement.targets[0], inner, Some(owner), depth + 1));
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
            statement.operation.blocks().for_each(|inner| self.block(inner, owner, depth, used));
        }
        for result in &block.results {
            result.for_each_use(&mut |name| self.use_value(name, used));
        }
    }

    fn bind(&mut self, names: &[Name], depth: u32) {
        names.iter().for_each(|name| self.uses[name.index()].depth = depth);
    }

    fn use_value(&mut self, name: Name, used: &mut Vec<Name>) {
        self.uses[name.index()].is_value = true;
        used.push(name);
    }
}
