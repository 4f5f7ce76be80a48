//! The identifiers of methods, variables and the locals that the printer adds.

use loopc_systemt::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::prepare::{Case, Conventions, Function, Identifiers, Node, Program, Statement};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "base", "bool", "break", "byte", "case", "catch", "char",
    "checked", "class", "const", "continue", "decimal", "default", "delegate", "do", "double",
    "else", "enum", "event", "explicit", "extern", "false", "finally", "fixed", "float", "for",
    "foreach", "from", "goto", "if", "implicit", "in", "int", "interface", "internal", "is", "lock",
    "long", "nameof", "namespace", "new", "null", "object", "operator", "out", "override", "params",
    "private", "protected", "public", "readonly", "ref", "return", "sbyte", "sealed", "short",
    "sizeof", "stackalloc", "static", "string", "struct", "switch", "this", "throw", "true", "try",
    "typeof", "uint", "ulong", "unchecked", "unsafe", "ushort", "using", "var", "virtual", "void",
    "volatile", "while", "yield",
];

/// The classes that generated methods mention or live in, what every class inherits, and `Main`.
#[rustfmt::skip]
const TAKEN: &[&str] = &[
    "Big", "BigInteger", "CallStack", "Equals", "Exact", "Finalize", "Fuel", "GetHashCode",
    "GetType", "Main", "Math", "MemberwiseClone", "Procedures", "ReferenceEquals", "ToString",
    "Word", "Words",
];

pub fn is_reserved(word: &str) -> bool {
    KEYWORDS.binary_search(&word).or_else(|_| TAKEN.binary_search(&word)).is_ok()
}

pub struct Names {
    identifiers: Identifiers,
    /// Only the entry point of an assembly may be called `Main`, so that becomes `Run` if it can.
    has_run: bool,
}

impl Names {
    pub fn new(program: &Program) -> Names {
        let conventions =
            Conventions { is_reserved, functions: Case::Pascal, variables: Case::Camel };
        let identifiers = Identifiers::new(program, conventions);
        let has_run = program.functions.iter().any(|function| &identifiers[function.name] == "Run");
        Names { identifiers, has_run }
    }

    pub fn of(&self, name: Name) -> &str {
        match &self.identifiers[name] {
            "Main_" if !self.has_run => "Run",
            identifier => identifier,
        }
    }
}

/// Identifiers that differ from all those of one method.
#[derive(Default)]
pub struct Locals {
    taken: FxHashSet<String>,
    /// How many identifiers with each stem are in use, so that a search need not start at 2.
    counts: FxHashMap<String, usize>,
    claimed: Vec<(String, String)>,
}

impl Locals {
    pub fn of(function: &Function, names: &Names) -> Locals {
        let mut taken = FxHashSet::default();
        let mut take = |name: Name| taken.extend([names.of(name).to_owned()]);
        Node::Routine(&function.routine).walk(&mut |node| match node {
            Node::Routine(routine) => routine.parameters.iter().copied().for_each(&mut take),
            Node::Statement(Statement::For { index: Some(index), .. }) => take(*index),
            Node::Statement(statement) => statement.for_each_declared(&mut take),
            _ => {}
        });
        Locals { taken, ..Locals::default() }
    }

    pub fn is_free(&self, identifier: &str) -> bool {
        !self.taken.contains(identifier) && !is_reserved(identifier)
    }

    pub fn claim(&mut self, spelling: &str) -> String {
        let stem = Case::Camel.spell(spelling);
        let count = self.counts.entry(stem.clone()).or_default();
        *count += 1;
        let separator = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let mut candidates = (*count..).map(|number| match number {
            1 if is_reserved(&stem) => format!("{stem}_"),
            1 => stem.clone(),
            _ => format!("{stem}{separator}{number}"),
        });
        let identifier =
            candidates.find(|candidate| self.is_free(candidate)).expect("numbers never run out");
        self.taken.insert(identifier.clone());
        self.claimed.push((stem, identifier.clone()));
        identifier
    }

    pub fn mark(&self) -> usize {
        self.claimed.len()
    }

    /// Frees what was claimed for a scope that has ended.
    pub fn release_since(&mut self, mark: usize) {
        for (stem, identifier) in self.claimed.drain(mark..) {
            self.counts.entry(stem).and_modify(|count| *count -= 1);
            self.taken.remove(&identifier);
        }
    }
}
