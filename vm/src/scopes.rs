//! What each function captures, and which names are only other names for a value.

use rustc_hash::FxHashMap;

use loopc_systemt::Name;
use loopc_systemt::flat::{Block, Expression, Function, Operation, Program, Statement};

pub struct Scopes<'a> {
    /// Every function of the program, at any depth. Its index here is its number in the code.
    pub functions: Vec<Scope<'a>>,
    numbers: FxHashMap<Name, u32>,
    originals: Vec<Option<Name>>,
    /// How many functions enclose each name's binder.
    depths: Vec<u32>,
}

pub struct Scope<'a> {
    pub name: Name,
    pub function: &'a Function,
    pub captured: Vec<Name>,
}

impl<'a> Scopes<'a> {
    pub fn of(program: &'a Program) -> Self {
        let mut scopes = Scopes {
            functions: Vec::new(),
            numbers: FxHashMap::default(),
            originals: vec![None; program.names.count()],
            depths: vec![0; program.names.count()],
        };
        for (name, function) in &program.definitions {
            scopes.function(*name, function, 1);
        }
        scopes
    }

    /// The name that this one is a copy of, or else itself.
    pub fn original(&self, name: Name) -> Name {
        self.originals[name.index()].unwrap_or(name)
    }

    /// For the target of a `Function` statement.
    pub fn number(&self, name: Name) -> u32 {
        self.numbers[&name]
    }

    /// The number of the function with this name, if it is closed: it needs no closure to run.
    pub fn closed(&self, name: Name) -> Option<u32> {
        let number = *self.numbers.get(&self.original(name))?;
        let scope = &self.functions[number as usize];
        (scope.captured.is_empty() && !scope.function.is_shared).then_some(number)
    }

    fn function(&mut self, name: Name, function: &'a Function, depth: u32) -> &[Name] {
        self.bind(&function.parameters, depth);
        // Inside, the function's name is the closure being called, so it is not captured.
        self.bind(&[name], depth);
        let mut captured = Vec::new();
        self.block(&function.body, depth, &mut captured);
        captured.sort_unstable();
        captured.dedup();
        let number = self.functions.len();
        self.numbers.insert(name, number as u32);
        self.functions.push(Scope { name, function, captured });
        &self.functions[number].captured
    }

    fn block(&mut self, block: &'a Block, depth: u32, captured: &mut Vec<Name>) {
        for Statement { targets, operation } in &block.statements {
            match operation {
                Operation::Value(Expression::Variable(source)) => {
                    self.originals[targets[0].index()] = Some(self.original(*source));
                    continue;
                }
                Operation::Function(function) => {
                    for name in self.function(targets[0], function, depth + 1).to_vec() {
                        self.mention(name, depth, captured);
                    }
                    self.bind(targets, depth);
                    continue;
                }
                Operation::For { index, state, .. } => {
                    self.bind(&[*index], depth);
                    self.bind(state, depth);
                }
                Operation::While { state, .. } => self.bind(state, depth),
                _ => {}
            }
            operation.for_each_direct_use(&mut |name| self.mention(name, depth, captured));
            operation.blocks().for_each(|inner| self.block(inner, depth, captured));
            self.bind(targets, depth);
        }
        for result in &block.results {
            result.for_each_use(&mut |name| self.mention(name, depth, captured));
        }
    }

    fn bind(&mut self, names: &[Name], depth: u32) {
        names.iter().for_each(|name| self.depths[name.index()] = depth);
    }

    fn mention(&self, name: Name, depth: u32, captured: &mut Vec<Name>) {
        let name = self.original(name);
        if self.depths[name.index()] < depth && self.closed(name).is_none() {
            captured.push(name);
        }
    }
}

/// Whether the statement only gives a value another name, and so needs no code.
pub fn is_copy(statement: &Statement) -> bool {
    matches!(statement.operation, Operation::Value(Expression::Variable(_)))
}
