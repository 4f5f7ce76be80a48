//! Labels and jumps. After [`Desugarer::check_labels`], each jump has one place to go to.

use loopc_memory::FxHashMap;
use loopc_syntax::imperative::canonical_name;
use loopc_syntax::{Diagnostic, Language, Node, Span, closest};

use super::Desugarer;
use super::input::read_in_loop;
use crate::imperative::surface::{Action, Command, Name, for_each_command};

/// Each label's place, and the innermost loop around it.
type Labels = FxHashMap<String, (Span, Option<Span>)>;

impl Desugarer<'_> {
    /// Davis's `A` is `A1`.
    pub(super) fn label(&self, node: Node<'_>) -> Name {
        let mut text = canonical_name(node.text());
        if self.store.file.is_davis && text.len() == 1 && text.starts_with(char::is_alphabetic) {
            text.push('1');
        }
        Name { text, span: node.span() }
    }

    pub(super) fn jump(&mut self, node: Node<'_>, label: Option<Node<'_>>) -> Action {
        if label.is_some() && self.language == Language::Loop {
            self.refuse_endless("`GOTO`", node.head(), Language::Goto);
        } else if label.is_none() && !self.store.body.is_file {
            let title = format!("this `{}` could end the function or the whole run", node.text());
            let error = Diagnostic::error(title, node.span(), "it is inside a function");
            self.faults.push(error.with_hint("write `return`, or jump to a label at the end"));
        }
        self.store.functions[self.store.body.index].has_goto |= label.is_some();
        Action::Jump(label.map(|label| self.label(label)))
    }

    pub(super) fn check_labels(&mut self, commands: &mut [Command]) {
        let mut labels = Labels::default();
        self.collect_labels(commands, None, &mut labels);
        self.check_jumps(commands, &labels, &mut Vec::new());
        let mut earliest: Option<Span> = None;
        for_each_command(commands, &mut |command| {
            if let Action::Jump(Some(label)) = &command.action {
                let place = labels.get(&label.text).map_or(label.span, |found| found.0);
                earliest = Some(place.min(label.span).min(earliest.unwrap_or(place)));
            }
        });
        let mut inputs = self.store.body.input.names.iter();
        let late = inputs.find(|input| earliest.is_some_and(|place| place < input.span));
        late.into_iter().for_each(|input| self.faults.push(read_in_loop(input.span)));
    }

    fn collect_labels(
        &mut self,
        commands: &mut [Command],
        inside: Option<Span>,
        labels: &mut Labels,
    ) {
        for Command { action, span } in commands {
            if let Action::Label(Name { text, span }) = action
                && let Some((first, _)) = labels.insert(text.clone(), (*span, inside))
            {
                let error = Diagnostic::error("this label is used twice", *span, "again here")
                    .with_label(first, "first here");
                let hint =
                    "give each place a label of its own; a macro can take one as a parameter";
                self.faults.push(error.with_hint(hint));
            }
            let inside = if action.is_loop() { Some(*span) } else { inside };
            action
                .blocks()
                .for_each(|block| self.collect_labels(&mut block.commands, inside, labels));
        }
    }

    fn check_jumps(&mut self, commands: &mut [Command], labels: &Labels, loops: &mut Vec<Span>) {
        for Command { action, span } in commands {
            if let Action::Jump(Some(label)) = action {
                match labels.get(&label.text) {
                    None => {
                        self.missing_label(label, labels);
                        *action = Action::Jump(None);
                    }
                    Some(&(place, Some(inside))) if !loops.contains(&inside) => self.faults.push(
                        Diagnostic::error("a jump cannot enter a loop", label.span, "")
                            .with_label(place, "this is inside a loop that the jump is not in")
                            .with_hint(
                                "jump to the start of the loop, or write the loop with `GOTO` too",
                            ),
                    ),
                    Some(_) => {}
                }
            }
            let depth = loops.len();
            loops.extend(action.is_loop().then_some(*span));
            action.blocks().for_each(|block| self.check_jumps(&mut block.commands, labels, loops));
            loops.truncate(depth);
        }
    }

    fn missing_label(&mut self, label: &Name, labels: &Labels) {
        let title = format!("no line has the label `{}`", self.source.slice(label.span));
        if self.store.file.is_davis {
            let warning = Diagnostic::warning(title, label.span, "so this jump halts");
            let warning = warning.with_hint("if it is meant to halt, jump to `E`");
            return self
                .warnings
                .extend((!label.text.eq_ignore_ascii_case("E1")).then_some(warning));
        }
        let mut known: Vec<&str> = Vec::new();
        if self.faults.wants_suggestions() {
            known.extend(labels.keys().map(String::as_str));
            known.sort_unstable();
        }
        let stop = if self.store.body.is_file { "HALT" } else { "return" };
        let hint = match closest(&label.text, known) {
            Some(known) => format!("did you mean `{known}`? To stop, write `{stop}`"),
            None => format!("put `{}:` before a command, or write `{stop}` to stop", label.text),
        };
        if !self.faults.excuses(&label.text) {
            self.faults.push(Diagnostic::error(title, label.span, "").with_hint(hint));
        }
    }
}
