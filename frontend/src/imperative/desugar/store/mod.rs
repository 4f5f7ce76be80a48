//! LOOP, WHILE, IMP and GOTO: each body becomes a [`Frame`]. Its local variables get names of their
//! own, and a call in an expression becomes a command before it.

mod calls;
mod commands;
mod files;
mod functions;
mod input;
mod labels;
mod locals;
mod loops;
mod results;
mod strict;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::imperative::canonical_name;
use loopc_syntax::{Node, Span};

pub(in crate::imperative) use self::strict::check as check_strict;
use super::Desugarer;
use crate::imperative::surface::{
    Action, Block, Command, Frame, FreshNames, Function, Name, davis_name,
};

/// What is known of the whole program so far.
#[derive(Default)]
pub(in crate::imperative) struct Store {
    /// The first is the program itself.
    pub functions: Vec<Function>,
    /// By the function that holds the definition, or by none for those of included files.
    pub definitions: FxHashMap<(Option<usize>, String), usize>,
    pub names: FreshNames,
    /// How deep the deepest file is.
    pub nesting: usize,
    pub has_refused_shorthand: bool,
    /// The included files that have commands.
    inserted: FxHashSet<String>,
    /// For each purpose, the names of the variables that hold a value within one command.
    temporaries: FxHashMap<String, Vec<String>>,
    file: File,
    body: Body,
}

/// What holds for all of the file being read.
#[derive(Default)]
struct File {
    is_davis: bool,
    /// Whether it has a spelling of the dialect whose `for` stops before its bound.
    may_exclude_bounds: bool,
    called: FxHashSet<String>,
    defined: FxHashSet<String>,
    /// Whether its definitions are for the whole program.
    is_shared: bool,
}

/// The function being read.
#[derive(Default)]
struct Body {
    index: usize,
    /// Its `commands` are those of the innermost sequence so far.
    frame: Frame,
    /// Whether it is a whole file, and not a definition.
    is_file: bool,
    /// How many blocks are open, and how many of them are loops and branches.
    blocks: usize,
    loops: usize,
    branches: usize,
    /// The names that are only declared so far.
    declared: FxHashMap<String, Span>,
    locals: locals::Locals,
    input: input::Input,
    /// Where `return` puts its values.
    results: Option<Vec<Name>>,
    /// The temporaries that the frame has, and how many of each purpose the present command uses.
    temporaries: FxHashSet<String>,
    temporaries_in_use: FxHashMap<String, usize>,
}

impl Desugarer<'_> {
    /// The variable that a name stands for here.
    pub(super) fn variable(&mut self, node: Node<'_>) -> Name {
        let (text, span) = (self.spelling(node), node.span());
        let body = &mut self.store.body;
        if let Some(local) = body.locals.meaning(&text) {
            return Name { text: local.to_owned(), span };
        }
        if !body.frame.store.contains_key(&text) {
            body.frame.store.insert(text.clone(), *body.declared.get(&text).unwrap_or(&span));
        }
        Name { text, span }
    }

    fn spelling(&self, node: Node<'_>) -> String {
        let text = canonical_name(node.text());
        if self.store.file.is_davis { davis_name(text) } else { text }
    }

    fn hidden(&mut self, wanted: &str, span: Span) -> Name {
        self.store.body.frame.variable(wanted, span, &mut self.store.names)
    }

    /// A variable that the next command may use again.
    fn temporary(&mut self, purpose: &str, span: Span) -> Name {
        let Store { body, names, temporaries, .. } = &mut self.store;
        let used = body.temporaries_in_use.entry(purpose.to_owned()).or_default();
        let known = temporaries.entry(purpose.to_owned()).or_default();
        if *used == known.len() {
            known.push(names.name(purpose, span).text);
        }
        let name = Name { text: known[*used].clone(), span };
        *used += 1;
        body.frame.hidden.extend(body.temporaries.insert(name.text.clone()).then(|| name.clone()));
        name
    }

    fn emit(&mut self, action: Action, span: Span) {
        self.store.body.frame.commands.push(Command { action, span });
    }

    /// Gives the commands that `read` emits, and leaves them out of the present sequence.
    fn apart<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.store.body.frame.commands);
        let value = read(self);
        let commands = std::mem::replace(&mut self.store.body.frame.commands, outer);
        (Block::new(commands, span), value)
    }
}
