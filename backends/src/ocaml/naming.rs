//! Identifiers. A variable keeps its source spelling, and so hides an earlier one as an
//! assignment would, unless the earlier one is still needed. Then it gets a prime or a number.

use loopc_memory::{FxHashMap, FxHashSet};

use super::tree::{Expression, Function, Item, Module, Pattern, Variable};
use crate::prepare::{Case, Scope};

#[rustfmt::skip]
const KEYWORDS: [&str; 57] = [
    "and", "as", "assert", "asr", "begin", "class", "constraint", "do", "done", "downto", "effect",
    "else", "end", "exception", "external", "false", "for", "fun", "function", "functor", "if", "in",
    "include", "inherit", "initializer", "land", "lazy", "let", "lor", "lsl", "lsr", "lxor", "match",
    "method", "mod", "module", "mutable", "new", "nonrec", "object", "of", "open", "or", "private",
    "rec", "sig", "struct", "then", "to", "true", "try", "type", "val", "virtual", "when", "while",
    "with",
];

pub struct Identifiers {
    identifiers: Vec<String>,
    /// Of each group of functions that call one another, the first.
    recursive: FxHashSet<Variable>,
    /// Values of the runtime or the standard library that a variable hides where they are used.
    hidden: FxHashSet<&'static str>,
}

impl Identifiers {
    pub fn new(module: &Module) -> Identifiers {
        let mut survey = Survey { events: Vec::new(), lives: Vec::new(), open: Vec::new() };
        survey.lives.resize_with(module.variables.0.len(), Life::default);
        module.definitions.iter().for_each(|item| survey.item(item));
        let top_level: FxHashSet<Variable> = survey.open.iter().copied().collect();
        module.exports.iter().for_each(|&export| survey.mention(export));
        survey.close(0);

        let mut namer = Namer {
            lives: &survey.lives,
            visible: FxHashMap::default(),
            scope: Scope::new(is_keyword, Case::Snake),
            exported: FxHashSet::default(),
        };
        let mut identifiers = vec![String::new(); module.variables.0.len()];
        for export in &module.exports {
            if identifiers[export.0].is_empty() {
                identifiers[export.0] = namer.scope.claim(&module.variables.0[export.0]);
                namer.exported.insert(identifiers[export.0].clone());
            }
        }
        let mut hidden = FxHashSet::default();
        for (position, event) in survey.events.iter().enumerate() {
            match *event {
                Event::Bind(variable) => {
                    let identifier = &mut identifiers[variable.0];
                    if identifier.is_empty() {
                        let spelling = &module.variables.0[variable.0];
                        *identifier = namer.choose(
                            variable,
                            spelling,
                            position,
                            top_level.contains(&variable),
                        );
                    }
                    namer.visible.entry(identifier.clone()).or_default().push(variable);
                }
                Event::Unbind(variable) => {
                    namer.visible.get_mut(&identifiers[variable.0]).and_then(Vec::pop);
                }
                Event::Support(name) if namer.holder(name).is_some() => {
                    hidden.insert(name);
                }
                Event::Support(_) | Event::Mention => {}
            }
        }
        let lives = survey.lives.iter().enumerate();
        let recursive = lives.filter(|(_, life)| life.starts_recursive_group);
        Identifiers {
            identifiers,
            recursive: recursive.map(|(index, _)| Variable(index)).collect(),
            hidden,
        }
    }

    /// That of an unused variable starts with `_`.
    pub fn of(&self, variable: Variable) -> &str {
        &self.identifiers[variable.0]
    }

    pub fn is_recursive(&self, first_of_group: Variable) -> bool {
        self.recursive.contains(&first_of_group)
    }

    pub fn has_recursion(&self) -> bool {
        !self.recursive.is_empty()
    }

    pub fn is_hidden(&self, support: &str) -> bool {
        self.hidden.contains(support)
    }
}

fn is_keyword(word: &str) -> bool {
    KEYWORDS.binary_search(&word).is_ok()
}

/// The tree in the order of its text.
enum Event {
    Bind(Variable),
    Unbind(Variable),
    Mention,
    Support(&'static str),
}

/// Places are positions in the list of events.
#[derive(Default)]
struct Life {
    mentions: Vec<usize>,
    /// Where its scope ends.
    end: usize,
    /// How many of its mentions are inside its own definition.
    own_mentions: usize,
    starts_recursive_group: bool,
}

struct Survey {
    events: Vec<Event>,
    lives: Vec<Life>,
    /// The variables in scope.
    open: Vec<Variable>,
}

impl Survey {
    fn item(&mut self, item: &Item) {
        match item {
            Item::Let(pattern, value) => {
                self.expression(value);
                self.pattern(pattern);
            }
            Item::Do(action) => self.expression(action),
            Item::Comment(_) => {}
            Item::Functions(functions) if !functions[0].1.may_recurse => {
                functions.iter().for_each(|(_, function)| self.function(function));
                functions.iter().for_each(|(variable, _)| self.bind(*variable));
            }
            Item::Functions(functions) => {
                functions.iter().for_each(|(variable, _)| self.bind(*variable));
                for (variable, function) in functions {
                    let before = self.lives[variable.0].mentions.len();
                    self.function(function);
                    let life = &mut self.lives[variable.0];
                    life.own_mentions = life.mentions.len() - before;
                }
                self.lives[functions[0].0.0].starts_recursive_group = functions
                    .iter()
                    .any(|(variable, _)| !self.lives[variable.0].mentions.is_empty());
            }
        }
    }

    fn function(&mut self, function: &Function) {
        let mark = self.open.len();
        function.parameters.iter().for_each(|parameter| self.pattern(parameter));
        self.expression(&function.body);
        self.close(mark);
    }

    fn expression(&mut self, expression: &Expression) {
        let mark = self.open.len();
        match expression {
            Expression::Variable(variable) | Expression::Element(variable, _) => {
                self.mention(*variable)
            }
            Expression::Runtime(name) | Expression::Standard(name) => {
                self.events.push(Event::Support(name))
            }
            Expression::Atom(_) => {}
            Expression::Prefix(_, only) | Expression::Typed(only, _) => self.expression(only),
            Expression::Infix(_, left, right) => {
                self.expression(left);
                self.expression(right);
            }
            Expression::Apply(function, arguments) => {
                self.expression(function);
                self.all(arguments);
            }
            Expression::Tuple(parts) | Expression::List(parts) => self.all(parts),
            Expression::If(parts) => self.all(&**parts),
            Expression::While(parts) => self.all(&**parts),
            Expression::Function(function) => self.function(function),
            Expression::Block(items, result) => {
                items.iter().for_each(|item| self.item(item));
                self.expression(result);
            }
            Expression::For(index, parts) => {
                self.expression(&parts[0]);
                self.bind(*index);
                self.expression(&parts[1]);
            }
        }
        self.close(mark);
    }

    fn all(&mut self, expressions: &[Expression]) {
        expressions.iter().for_each(|expression| self.expression(expression));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Variable(variable) => self.bind(*variable),
            Pattern::Typed(inner, _) => self.pattern(inner),
            Pattern::Tuple(components) => components.iter().for_each(|part| self.pattern(part)),
        }
    }

    fn bind(&mut self, variable: Variable) {
        self.open.push(variable);
        self.events.push(Event::Bind(variable));
    }

    fn mention(&mut self, variable: Variable) {
        self.lives[variable.0].mentions.push(self.events.len());
        self.events.push(Event::Mention);
    }

    fn close(&mut self, mark: usize) {
        for variable in self.open.drain(mark..).rev() {
            self.lives[variable.0].end = self.events.len();
            self.events.push(Event::Unbind(variable));
        }
    }
}

struct Namer<'a> {
    lives: &'a [Life],
    /// For each identifier, the variables that have it, innermost last.
    visible: FxHashMap<String, Vec<Variable>>,
    /// Every identifier so far, visible or not.
    scope: Scope,
    exported: FxHashSet<String>,
}

impl Namer<'_> {
    fn choose(
        &mut self,
        variable: Variable,
        spelling: &str,
        start: usize,
        is_top_level: bool,
    ) -> String {
        let life = &self.lives[variable.0];
        let unprimed = spelling.trim_end_matches('\'');
        let mut stem = Case::Snake.spell(unprimed);
        if life.mentions.len() == life.own_mentions {
            stem.insert(0, '_');
        } else if is_keyword(&stem) {
            stem.push('_');
        }
        let spelt = format!("{stem}{}", &spelling[unprimed.len()..]);
        let is_free = |identifier: &&String| {
            let is_needed = |holder: Variable| {
                let mentions = &self.lives[holder.0].mentions;
                mentions
                    .get(mentions.partition_point(|&place| place < start))
                    .is_some_and(|&next| next < life.end)
            };
            !(self.holder(identifier).is_some_and(is_needed)
                || is_top_level && self.exported.contains(*identifier))
        };
        let primed = format!("{spelt}'");
        if let Some(free) = [&spelt, &primed].into_iter().find(is_free) {
            self.scope.taken.take(free);
            return free.clone();
        }
        // The plain one and the primed one count as the first two.
        let stem = stem.trim_end_matches('_');
        self.scope.taken.fresh(&spelt, |number| format!("{stem}_{}", number + 2))
    }

    fn holder(&self, identifier: &str) -> Option<Variable> {
        self.visible.get(identifier)?.last().copied()
    }
}
