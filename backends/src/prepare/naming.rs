//! Distinct identifiers, as close to the source's spellings as a target allows.

use std::ops::Index;

use loopc_systemt::{Name, Spellings};

use super::spelling::Case;
use super::tree::{Program, Statement};
use super::walk::Node;

#[derive(Clone, Copy)]
pub struct Conventions {
    /// Keywords, and the names that the runtime or the printer uses. They get a trailing `_`.
    pub is_reserved: fn(&str) -> bool,
    pub functions: Case,
    pub variables: Case,
}

/// An identifier for each function and variable of a program. None hides another, even one that
/// an enclosing block declares later. Exports choose first, so their names are predictable.
pub struct Identifiers(Vec<String>);

impl Identifiers {
    pub fn new(program: &Program, conventions: Conventions) -> Identifiers {
        Identifiers::choose(program, conventions, true)
    }

    /// For a target in which a variable's scope starts only after its declaration, so that an
    /// earlier block may use the same identifier. So may the body of a function that does not read
    /// the parameter of that name, which the printer marks with a leading `_`.
    pub fn in_reading_order(program: &Program, conventions: Conventions) -> Identifiers {
        Identifiers::choose(program, conventions, false)
    }

    fn choose(program: &Program, conventions: Conventions, hoists: bool) -> Identifiers {
        let mut namer = Namer {
            program,
            hoists,
            scope: Scope::new(conventions.is_reserved, conventions.functions),
            identifiers: vec![String::new(); program.names.count()],
        };
        let exports = program.exports.iter().map(|export| export.function);
        for name in exports.chain(program.functions.iter().map(|function| function.name)) {
            namer.name(name);
        }
        namer.scope.case = conventions.variables;
        program.functions.iter().for_each(|function| namer.visit(Node::Routine(&function.routine)));
        Identifiers(namer.identifiers)
    }
}

impl Index<Name> for Identifiers {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.0[name.index()]
    }
}

/// Hands out identifiers that differ from each other and from the reserved words.
pub struct Scope {
    is_reserved: fn(&str) -> bool,
    case: Case,
    pub taken: Spellings,
}

impl Scope {
    pub fn new(is_reserved: fn(&str) -> bool, case: Case) -> Scope {
        Scope { is_reserved, case, taken: Spellings::default() }
    }

    pub fn is_free(&self, identifier: &str) -> bool {
        !self.taken.is_taken(identifier) && !(self.is_reserved)(identifier)
    }

    pub fn claim(&mut self, spelling: &str) -> String {
        let stem = self.case.spell(spelling);
        let ends_in_digit = stem.ends_with(|last: char| last.is_ascii_digit());
        let separator = if self.case == Case::Snake || ends_in_digit { "_" } else { "" };
        let escaped = |word: String| if (self.is_reserved)(&word) { word + "_" } else { word };
        let variant = |earlier| escaped(format!("{stem}{separator}{}", earlier + 1));
        self.taken.fresh(&escaped(stem.clone()), variant)
    }
}

struct Namer<'a> {
    program: &'a Program,
    /// Whether a declaration's scope is the whole of its block.
    hoists: bool,
    scope: Scope,
    identifiers: Vec<String>,
}

impl Namer<'_> {
    fn name(&mut self, name: Name) {
        if self.identifiers[name.index()].is_empty() {
            let spelling = self.program.names.spelling(name);
            self.identifiers[name.index()] = self.scope.claim(spelling);
        }
    }

    fn visit(&mut self, node: Node<'_>) {
        let scope = self.scope.taken.enter();
        match node {
            Node::Routine(routine) => {
                routine.parameters.iter().for_each(|&name| self.name(name));
                for &name in &routine.parameters {
                    if !self.hoists && !self.program.facts(name).is_read {
                        self.scope.taken.release(&self.identifiers[name.index()]);
                    }
                }
            }
            Node::Statement(Statement::For { index: Some(index), .. }) => {
                self.name(*index);
            }
            _ => {}
        }
        if self.hoists {
            node.for_each_child(&mut |child| self.declare(child));
        }
        node.for_each_child(&mut |child| {
            self.visit(child);
            self.declare(child);
        });
        self.scope.taken.leave(scope);
    }

    fn declare(&mut self, node: Node<'_>) {
        if let Node::Statement(statement) = node {
            statement.for_each_declared(&mut |name| self.name(name));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Case, Scope};

    #[test]
    fn renaming_never_collides() {
        let mut scope = Scope::new(|word| word == "struct", Case::Snake);
        let claimed = ["struct", "struct_", "x", "x_2", "X", "x'", "x_prime"]
            .map(|spelling| scope.claim(spelling));
        assert_eq!(claimed, ["struct_", "struct_2", "x", "x_2", "x_3", "x_prime", "x_prime_2"]);
    }
}
