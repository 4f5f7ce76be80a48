//! Replaces uses by bodies, and reads on from the start of what it has put in.

use std::rc::Rc;

use loopc_memory::FxHashMap;

use super::arguments::{Arguments, Input, Item};
use super::definition::{Definition, Form, Piece};
use super::host::{Host, allowance};
use super::lexemes::{assigns_value, changes, is_one_of};
use super::outline::Entry;
use super::output::Output;
use crate::diagnostic::{Diagnostic, counted, shortened};
use crate::kind::Kind;
use crate::operators::{Level, Operator};
use crate::source::{Source, Span};

const MOST_ERRORS: usize = 20;
const DEEPEST_INSERTION: usize = 1000;

pub(super) struct Expander<'a, 'h> {
    host: &'h mut dyn Host,
    /// The host's, as it was after the last include.
    source: Source,
    allowance: usize,
    input: Input<'a>,
    output: Output,
    /// The file's definitions, those further down too.
    own: FxHashMap<String, Rc<Definition>>,
    /// The macros whose bodies the present text was written in or reached from.
    active: Vec<Rc<Definition>>,
    /// For each open argument, the macro that it is given to. It may use that one again.
    suspended: Vec<Rc<Definition>>,
    errors: &'h mut Vec<Diagnostic>,
}

impl Expander<'_, '_> {
    pub fn expand(
        file: Span,
        entries: Vec<Entry<'_>>,
        host: &mut dyn Host,
        errors: &mut Vec<Diagnostic>,
    ) -> Output {
        let (source, output) = (host.source().clone(), Output::new(file));
        let definitions = entries.iter().rev().filter_map(Entry::definition);
        let own = definitions.map(|it| (source.slice(it.name).to_owned(), it.clone())).collect();
        let input = Input { pending: Vec::new(), file: entries.into_iter().peekable() };
        let (allowance, active, suspended) = (allowance(&source), Vec::new(), Vec::new());
        let mut expander =
            Expander { host, source, allowance, input, output, own, active, suspended, errors };
        let outcome = expander.run();
        expander.errors.extend(outcome.err());
        expander.active.iter().for_each(|definition| definition.is_active.set(false));
        expander.output
    }

    /// An error that is given back ends the expansion.
    fn run(&mut self) -> Result<(), Diagnostic> {
        while self.errors.len() < MOST_ERRORS {
            match self.input.pending.pop() {
                Some(Item::Copied(kind, span)) => self.lexeme(kind, span)?,
                Some(Item::Line(margin, depth)) => self.output.new_line(margin, depth),
                Some(Item::Open(parameter)) => {
                    self.output.open(parameter, None);
                    self.suspended.extend(self.active.pop().inspect(|it| it.is_active.set(false)));
                }
                Some(Item::Close) => _ = self.close(),
                None => match self.input.file.next() {
                    Some(entry) => self.entry(entry)?,
                    None => break,
                },
            }
        }
        self.output.flush_comments(&self.source);
        Ok(())
    }

    fn entry(&mut self, entry: Entry<'_>) -> Result<(), Diagnostic> {
        match entry {
            Entry::Text(lexeme) => self.lexeme(lexeme.kind, lexeme.span)?,
            Entry::Verbatim(span) => self.output.copy(Kind::Invalid, span, &self.source),
            Entry::Comment(span) => self.output.comments.push(span),
            Entry::Definition(new) => {
                self.errors.extend(self.host.scope().add(&new, &self.source).err())
            }
            Entry::Include(name, place) => {
                self.host.include(name, place);
                self.source = self.host.source().clone();
                self.allowance = allowance(&self.source);
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Span {
        if self.output.origins.insertions[self.output.current].name.is_some() {
            self.active.pop().inspect(|definition| definition.is_active.set(false));
        } else {
            self.active.extend(self.suspended.pop().inspect(|it| it.is_active.set(true)));
        }
        self.output.close()
    }

    fn lexeme(&mut self, kind: Kind, span: Span) -> Result<(), Diagnostic> {
        if kind == Kind::Name {
            let name = self.source.slice(span);
            let reached = self.host.scope().0.get(name);
            let is_early = reached.is_none();
            if let Some(definition) = reached.or_else(|| self.own.get(name)).cloned()
                && self.replace(span, &definition, is_early)?
            {
                return Ok(());
            }
        }
        self.output.copy(kind, span, &self.source);
        Ok(())
    }

    /// Gives whether the name starts a use.
    fn replace(
        &mut self,
        name: Span,
        definition: &Rc<Definition>,
        is_early: bool,
    ) -> Result<bool, Diagnostic> {
        let next = if definition.form == Form::Bare { "" } else { self.input.peek(&self.source) };
        let (has_bracket, is_assigned) =
            (next == "(", next == ":" || changes().any(|it| it == next));
        let mut start = name;
        let arguments = match definition.form {
            Form::Bare if is_early => {
                let hint = "move the definition up, or give the variable another name";
                return Ok(self.refuse("is used before its definition", name, definition, hint));
            }
            Form::Bare => Arguments::default(),
            _ if has_bracket
                && definition.is_command
                && self.output.previous().is_some_and(takes_value) =>
            {
                let hint = "its text is commands; for a value, define a function: `fun f(a) { … return r }`";
                return Ok(self.refuse("has no value", name, definition, hint));
            }
            Form::Spaced if is_assigned || !self.starts_command(name) => return Ok(false),
            Form::Spaced if !has_bracket => {
                // The name may itself be an argument.
                let is_end = |item: &mut Item| matches!(item, Item::Close);
                while definition.parameter_count > 0 && self.input.pending.pop_if(is_end).is_some()
                {
                    start = self.close();
                }
                self.input.spaced(&self.source)
            }
            _ if has_bracket && let Some(ended) = self.input.skip_to_bracket() => {
                (0..ended).for_each(|_| start = self.close());
                self.input.bracketed(&self.source).ok_or_else(|| {
                    let hint = "close them with `)`, in the same text as the `(`";
                    self.error("has arguments that never end", name, definition).with_hint(hint)
                })?
            }
            _ => return Ok(false),
        };
        let Arguments { mut list, comments, end } = arguments;
        let whole = start.to(end.unwrap_or(start));
        self.output.comments.extend(comments);
        if matches!(&list[..], [only] if only.is_empty()) {
            list.clear();
        }
        if definition.is_active.get() {
            let hint = "its expansion would never end; repeat with a loop, or define a function";
            return Ok(self.refuse("uses itself", name, definition, hint));
        }
        if list.len() != definition.parameter_count {
            let count = counted(definition.parameter_count, "argument");
            let what = format!("takes {count}, but is given {}", list.len());
            let hint = match definition.form {
                Form::Spaced => "put spaces between the arguments, and none inside one",
                _ => "give one for each parameter, with commas between them",
            };
            return Ok(self.refuse(&what, whole, definition, hint));
        }
        self.insert(definition, &list, whole)?;
        self.output.open(whole, Some(name));
        definition.is_active.set(true);
        self.active.push(definition.clone());
        Ok(true)
    }

    /// After `IF X != 0`, a `GOTO` is the jump itself, even if a macro has its name.
    fn starts_command(&self, name: Span) -> bool {
        let is_jump = is_one_of(self.source.slice(name), &["goto"]);
        self.output.previous().is_none_or(|last| {
            is_one_of(last, &["]", ":", ";"])
                || !is_jump && is_one_of(last, &["do", "then", "else", "begin", "{", "(", ")"])
        })
    }

    /// Puts a body at the front of the input.
    fn insert(
        &mut self,
        definition: &Definition,
        arguments: &[Vec<Item>],
        whole: Span,
    ) -> Result<(), Diagnostic> {
        let (margin, room) = (self.output.margin(), self.allowance);
        let mut spent = *self.host.spent() + 1;
        self.input.pending.push(Item::Close);
        for &piece in definition.body.iter().rev() {
            let count = self.input.pending.len();
            match piece {
                Piece::Copied(kind, span) => self.input.pending.push(Item::Copied(kind, span)),
                Piece::Line(depth) => self.input.pending.push(Item::Line(margin, depth)),
                Piece::Parameter(position, span) => {
                    self.input.pending.push(Item::Close);
                    self.input.pending.extend(arguments[position].iter().rev());
                    self.input.pending.push(Item::Open(span));
                }
            }
            spent += self.input.pending[count..].iter().map(|item| item.size()).sum::<usize>();
            if spent > room {
                break;
            }
        }
        *self.host.spent() = spent;
        let title = if spent > room {
            "macros expand to more than the limit of 1 MiB and 16 times the size of the files"
        } else if self.output.depth() >= DEEPEST_INSERTION {
            "macros are nested deeper than the limit of 1,000 levels"
        } else {
            return Ok(());
        };
        let outermost = self.output.origins.around(self.output.current).last();
        let place = outermost.map_or(whole, |insertion| insertion.replaced);
        Err(Diagnostic::error(title, place, "in this use")
            .with_hint("repeat with a loop, or define a function, whose text is not copied"))
    }

    fn refuse(&mut self, what: &str, place: Span, definition: &Definition, hint: &str) -> bool {
        let error = self.error(what, place, definition).with_hint(hint);
        self.errors.push(error);
        true
    }

    fn error(&self, what: &str, place: Span, definition: &Definition) -> Diagnostic {
        let name = shortened(self.source.slice(definition.name), 40);
        Diagnostic::error(format!("the macro `{name}` {what}"), place, "")
            .with_label(definition.name, "it is defined here")
            .with_uses(
                self.output.origins.around(self.output.current).collect(),
                true,
                &self.source,
            )
    }
}

fn takes_value(sign: &str) -> bool {
    assigns_value(sign) || Operator::of(sign).is_some_and(|it| it.level() > Level::Comparison)
}
