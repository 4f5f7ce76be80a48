//! What is known while the file is printed.

use std::collections::BTreeSet;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::{Domain, Name, Names, Program, Term};

use crate::csharp::names;
use crate::csharp::syntax::continuation;
use crate::prepare::{Case, Scope};
use crate::printing::layout::{Doc, joined, lines, text};
use crate::printing::pieces::Wanted;
use crate::request::{Integers, Request};

#[rustfmt::skip]
const HELPERS: &[&str] = &[
    "asWord", "delay", "divide", "fix", "greater", "lesser", "modulo", "monus", "numeral",
    "outOfFuel", "pow", "reachOmega", "rec", "whileLoop",
];

pub struct Printer<'a> {
    pub names: &'a Names,
    pub domain: Domain,
    pub is_word: bool,
    pub wanted: Wanted,
    pub methods: FxHashMap<Name, String>,
    /// C# has no shadowing, so the variables of one method all differ: `r`, `r2`, `r3`.
    pub scope: Scope,
    pub variables: FxHashMap<Name, String>,
    pub mentioned: FxHashSet<Name>,
    /// The locals that nothing printed so far reads.
    pub unread: FxHashSet<Name>,
    /// Whether some other local is known to stay unread.
    pub has_unread: bool,
    pub has_self_comparison: bool,
    /// How many parameters the delegate types have.
    pub arities: BTreeSet<usize>,
    /// The same for the local functions that call themselves.
    pub recursive_arities: BTreeSet<usize>,
    pub lambda_depth: usize,
    /// How many tuples have been taken apart by a pattern.
    pub pattern_count: usize,
}

impl<'a> Printer<'a> {
    pub fn new(request: Request<'a>) -> Printer<'a> {
        let program = request.original;
        let mut mentioned = FxHashSet::default();
        program.definitions.iter().for_each(|(_, term)| note_mentions(term, &mut mentioned));
        let is_reserved: fn(&str) -> bool = match program.prints() {
            true => |word| is_reserved(word) || word == "print",
            false => is_reserved,
        };
        Printer {
            names: &program.names,
            domain: program.domain,
            is_word: request.integers == Integers::Word,
            wanted: Wanted::new(request, loopc_runtime::csharp::MARKER),
            methods: method_names(program),
            scope: Scope::new(is_reserved, Case::Camel),
            variables: FxHashMap::default(),
            mentioned,
            unread: FxHashSet::default(),
            has_unread: false,
            has_self_comparison: false,
            arities: BTreeSet::new(),
            recursive_arities: BTreeSet::new(),
            lambda_depth: 0,
            pattern_count: 0,
        }
    }

    /// The identifier of a parameter.
    pub fn identify(&mut self, name: Name) -> String {
        let claim = || self.scope.claim(self.names.spelling(name));
        self.variables.entry(name).or_insert_with(claim).clone()
    }

    /// The identifier of a local, at its declaration.
    pub fn local(&mut self, name: Name) -> String {
        self.unread.insert(name);
        self.identify(name)
    }

    pub fn read(&mut self, name: Name) -> Doc {
        self.unread.remove(&name);
        text(self.methods.get(&name).unwrap_or_else(|| &self.variables[&name]).clone())
    }

    pub fn helper(&mut self, name: &'static str) -> Doc {
        self.wanted.insert(name);
        text(name)
    }
}

fn is_reserved(word: &str) -> bool {
    names::is_reserved(word) || HELPERS.contains(&word)
}

/// Exports choose first, and so have the names that they have in a library.
fn method_names(program: &Program) -> FxHashMap<Name, String> {
    let mut scope = Scope::new(names::is_reserved, Case::Pascal);
    let mut methods = FxHashMap::default();
    let exports = program.exports.iter().map(|export| export.function);
    for name in exports.chain(program.definitions.iter().map(|(name, _)| *name)) {
        methods.entry(name).or_insert_with(|| scope.claim(program.names.spelling(name)));
    }
    for method in methods.values_mut().filter(|method| *method == "Main_" && scope.is_free("Run")) {
        *method = "Run".into();
    }
    methods
}

fn note_mentions(term: &Term, mentioned: &mut FxHashSet<Name>) {
    if let Term::Variable(name) = term {
        mentioned.insert(*name);
    }
    term.children().for_each(|child| note_mentions(child, mentioned));
}

/// Statements between braces. The first brace ends a line, so that more fits on a page.
pub fn block(statements: Vec<Doc>) -> Doc {
    if statements.is_empty() {
        return text(" { }");
    }
    let inside = Doc::hardline().append(lines(statements)).nest(4);
    text(" {").append(inside).append(Doc::hardline()).append("}")
}

/// In parentheses. The body of a lambda among them is indented as any other block is.
pub fn arguments(elements: impl IntoIterator<Item = Doc>) -> Doc {
    text("(").append(joined(elements, &text(",").append(continuation(8)))).append(")")
}
