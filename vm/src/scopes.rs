//! What each closure holds. A copy of a name and a closed function need no place in one.

use loopc_systemt::Name;
use loopc_systemt::flat::{
    Block, Captures, Capturing, Expression, Function, Lifetimes, Operation, Program, Statement,
};

pub struct Scopes<'a> {
    /// A function's number here is its number in the code.
    pub captures: Captures<'a>,
    /// By the function's number.
    pub held: Vec<Vec<Name>>,
    originals: Vec<Option<Name>>,
}

impl<'a> Scopes<'a> {
    pub fn of(program: &'a Program) -> Self {
        let originals = vec![None; program.names.count()];
        let mut scopes = Scopes { captures: Captures::of(program), held: Vec::new(), originals };
        program.definitions.iter().for_each(|(_, function)| scopes.find_copies(&function.body));
        for Capturing { function, free, .. } in &scopes.captures.functions {
            let originals = free.iter().map(|&name| scopes.original(name));
            let mut held: Vec<Name> =
                originals.filter(|&name| scopes.closed(name).is_none()).collect();
            held.sort_unstable();
            held.dedup();
            scopes.align_with_last_call(function, &mut held);
            scopes.held.push(held);
        }
        scopes
    }

    pub fn lifetimes(&self) -> Lifetimes {
        let original = |name: Name| self.originals[name.index()].as_ref().map(std::slice::from_ref);
        Lifetimes::of(&self.captures, &original)
    }

    /// The name that this one is a copy of, or else itself.
    pub fn original(&self, name: Name) -> Name {
        self.originals[name.index()].unwrap_or(name)
    }

    pub fn number(&self, function: Name) -> u32 {
        self.captures.number(function).expect("it names a function") as u32
    }

    /// The number of the function with this name, if it is closed: it needs no closure to run.
    pub fn closed(&self, name: Name) -> Option<u32> {
        let number = self.captures.number(self.original(name))?;
        let is_shared = self.captures.functions[number].function.is_shared;
        (self.held[number].is_empty() && !is_shared).then_some(number as u32)
    }

    /// A frame holds the parameters, the closure, and then what that holds. A value that is
    /// already where a tail call passes it needs no move.
    fn align_with_last_call(&self, function: &Function, held: &mut [Name]) {
        let last = function.body.statements.last().map(|statement| &statement.operation);
        let Some(Operation::Call { arguments, .. }) = last else { return };
        for (place, argument) in
            (0..held.len()).zip(arguments.iter().skip(function.parameters.len() + 1))
        {
            if let Expression::Variable(name) = argument
                && let Some(found) = held.iter().position(|&other| other == self.original(*name))
            {
                held.swap(place, found);
            }
        }
    }

    fn find_copies(&mut self, block: &Block) {
        for Statement { targets, operation } in &block.statements {
            if let Operation::Value(Expression::Variable(source)) = operation {
                self.originals[targets[0].index()] = Some(self.original(*source));
            }
            operation.blocks().for_each(|inner| self.find_copies(inner));
        }
    }
}

/// Whether the statement only gives a value another name, and so needs no code.
pub fn is_copy(statement: &Statement) -> bool {
    matches!(statement.operation, Operation::Value(Expression::Variable(_)))
}
