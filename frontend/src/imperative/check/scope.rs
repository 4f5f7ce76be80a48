//! Which variable a name means, and which mutable variables each block uses.

use std::collections::BTreeMap;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, Span, closest};

use crate::faults::Faults;
use crate::imperative::surface::{Annotation, Name};
use crate::imperative::tree::{Action, Binder, Kind, Type, Variable, Variables};

#[derive(Default)]
pub(super) struct Scope {
    pub variables: Variables,
    pub faults: Faults,
    pub warnings: Vec<Diagnostic>,
    /// The constants whose values are being checked, which a recursive call would name.
    pub being_defined: Vec<String>,
    /// The names at the top level, which a call that comes too early would name.
    pub top_level: Vec<Name>,
    /// Over a store, functions and variables have separate names.
    pub functions: FxHashMap<String, Variable>,
    meanings: FxHashMap<String, Vec<Variable>>,
    /// The variables in scope, innermost last.
    declared: Vec<Variable>,
    /// Those whose type is unknown after an error, so that no second error follows from it.
    untyped: FxHashSet<Variable>,
    /// The `out` parameters that nothing has changed yet, each with the first name that hides it.
    unset_outputs: FxHashMap<Variable, Option<Span>>,
    /// The first use of each mutable variable in the current block.
    uses: BTreeMap<Variable, Span>,
    /// How many variables there were when the current procedure began.
    procedure_start: usize,
}

/// What to restore on leaving a block.
pub(super) struct Mark {
    declared: usize,
    variable_count: usize,
    outer_uses: BTreeMap<Variable, Span>,
    procedure_start: usize,
}

impl Scope {
    /// A variable that no name refers to.
    pub fn hidden(&mut self, name: &Name, value_type: Type, kind: Kind) -> Variable {
        self.variables.add(Binder {
            spelling: name.text.as_str().into(),
            value_type,
            kind,
            span: name.span,
        })
    }

    pub fn declare(&mut self, name: &Name, value_type: Option<Type>, kind: Kind) -> Variable {
        let variable = self.hidden(name, value_type.clone().unwrap_or(Type::Int), kind);
        if value_type.is_none() {
            self.untyped.insert(variable);
        }
        let meanings = self.meanings.entry(name.text.clone()).or_default();
        if let Some(hidden) =
            meanings.last().filter(|hidden| hidden.index() >= self.procedure_start)
            && let Some(hider) = self.unset_outputs.get_mut(hidden)
        {
            hider.get_or_insert(name.span);
        }
        meanings.push(variable);
        if kind == Kind::Output {
            self.unset_outputs.insert(variable, None);
        }
        self.declared.push(variable);
        variable
    }

    /// Notes what a checked command changes.
    pub fn note_changes(&mut self, action: &Action) {
        let changed = match action {
            Action::Assign(target, _) | Action::Increment(target) | Action::Decrement(target) => {
                std::slice::from_ref(target)
            }
            Action::Call { results, .. } => results,
            _ => &[],
        };
        changed.iter().for_each(|variable| _ = self.unset_outputs.remove(variable));
    }

    /// At the end of a procedure.
    pub fn warn_if_hidden(&mut self, output: Variable) {
        let Some(Some(hider)) = self.unset_outputs.remove(&output) else { return };
        let Binder { spelling, span, .. } = &self.variables[output];
        let title = format!("the result `{spelling}` is hidden, and so is never set");
        self.warnings.push(
            Diagnostic::warning(title, hider, format!("this is a new `{spelling}`"))
                .with_label(*span, "this one keeps its default")
                .with_hint(format!("to set the result, write `{spelling} := …` with no declaration; else choose another name")),
        );
    }

    pub fn type_of(&self, variable: Variable) -> Option<Type> {
        (!self.untyped.contains(&variable)).then(|| self.variables[variable].value_type.clone())
    }

    pub fn enter_block(&mut self) -> Mark {
        Mark {
            declared: self.declared.len(),
            variable_count: self.variables.count(),
            outer_uses: std::mem::take(&mut self.uses),
            procedure_start: self.procedure_start,
        }
    }

    pub fn enter_procedure(&mut self) -> Mark {
        let mark = self.enter_block();
        self.procedure_start = self.variables.count();
        mark
    }

    /// Returns the block's annotation: the written one, checked, or else the least that will do.
    pub fn leave(&mut self, mark: Mark, written: Option<&Annotation>) -> Vec<Variable> {
        for variable in self.declared.drain(mark.declared..) {
            self.meanings.get_mut(&*self.variables[variable].spelling).and_then(Vec::pop);
        }
        self.procedure_start = mark.procedure_start;
        let mut used = std::mem::replace(&mut self.uses, mark.outer_uses);
        used.retain(|variable, _| variable.index() < mark.variable_count);
        let Some(written) = written else {
            for (&variable, &span) in &used {
                self.uses.entry(variable).or_insert(span);
            }
            return used.into_keys().collect();
        };
        let annotation =
            self.distinct_writable(&written.names, "be in an annotation", "the annotation");
        for variable in &annotation {
            used.remove(variable);
        }
        for (variable, span) in used {
            let name = &self.variables[variable].spelling;
            let names: Vec<&str> =
                written.names.iter().map(|name| name.text.as_str()).chain([&**name]).collect();
            self.faults.push(
                Diagnostic::error(
                    format!("`{name}` is missing from its block's annotation"),
                    span,
                    "used here",
                )
                .with_label(written.span, "the block may use only these variables")
                .with_hint(format!(
                    "write `_{{{}}}`, or leave the annotation to be inferred",
                    names.join(", ")
                )),
            );
        }
        annotation
    }

    pub fn resolve(&mut self, text: &str, span: Span) -> Option<Variable> {
        let Some(&variable) = self.meanings.get(text).and_then(|meanings| meanings.last()) else {
            if !self.faults.excuses(text) {
                self.faults.push(self.unknown(text, span));
            }
            return None;
        };
        let binder = &self.variables[variable];
        if binder.kind.is_mutable() && variable.index() < self.procedure_start {
            let title = format!("a procedure cannot use the outer variable `{text}`");
            self.faults.push(
                Diagnostic::error(title, span, "used inside a procedure")
                    .with_label(binder.span, "declared outside it, and mutable")
                    .with_hint(format!(
                        "to read it, take a copy before the procedure, `cst {text}_now = {text};`, and use that; \
                         to change it, give the procedure an `out` parameter"
                    )),
            );
            return None;
        }
        if binder.kind.is_mutable() {
            self.uses.entry(variable).or_insert(span);
        }
        Some(variable)
    }

    /// `purpose` completes "`x` cannot …".
    pub fn resolve_writable(&mut self, name: &Name, purpose: &str) -> Option<Variable> {
        let variable = self.resolve(&name.text, name.span)?;
        let (binder, text) = (&self.variables[variable], &name.text);
        let copy = format!("work on a copy: `var {text} := {text};`");
        let (what, hint) = match binder.kind {
            Kind::Local | Kind::Output => return Some(variable),
            Kind::Constant => ("a constant", format!("declare it with `var {text} := …;`")),
            Kind::Input => ("an `in` parameter", copy),
            Kind::Index => ("a loop's index", copy),
        };
        self.faults.push(
            Diagnostic::error(
                format!("`{text}` cannot {purpose}: it is {what}"),
                name.span,
                "this is read-only",
            )
            .with_label(binder.span, "declared here")
            .with_hint(hint),
        );
        None
    }

    /// Resolves a list in which no variable may stand twice. Those in error are left out.
    pub fn distinct_writable(
        &mut self,
        names: &[Name],
        purpose: &str,
        list: &str,
    ) -> Vec<Variable> {
        self.refuse_repeats(names.iter(), list);
        names.iter().filter_map(|name| self.resolve_writable(name, purpose)).collect()
    }

    pub fn refuse_repeats<'a>(&mut self, names: impl Iterator<Item = &'a Name>, list: &str) {
        let mut seen = FxHashMap::default();
        for name in names {
            if let Some(first) = seen.insert(&name.text, name.span) {
                self.faults.push(
                    Diagnostic::error(
                        format!("`{}` stands twice in {list}", name.text),
                        name.span,
                        "again here",
                    )
                    .with_label(first, "first here")
                    .with_hint("use a different variable for each"),
                );
            }
        }
    }

    fn unknown(&self, text: &str, span: Span) -> Diagnostic {
        if self.being_defined.iter().any(|name| name == text) {
            return Diagnostic::error(format!("`{text}` cannot refer to itself"), span, "not yet defined here")
                .with_hint("LOOP^ω has no recursion, which is why its programs end; repeat the work with `for`");
        }
        let error = Diagnostic::error(format!("unknown name `{text}`"), span, "not declared here");
        if !self.faults.wants_suggestions() {
            return error;
        }
        if let Some(later) = self.top_level.iter().find(|name| name.text == text) {
            return error
                .with_label(later.span, "declared later")
                .with_hint("move that declaration above its first use");
        }
        if matches!(text, "print" | "println" | "write" | "read" | "return") {
            return error.with_hint("a procedure takes its inputs by `in` parameters, and gives its results by assigning `out` parameters");
        }
        let in_scope = self.declared.iter().map(|&variable| &*self.variables[variable].spelling);
        error.with_hint(match closest(text, in_scope.chain(["inc", "dec"])) {
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("declare it first, as in `var {text} := 0;`"),
        })
    }
}
