//! From commands to a graph. A command without labels and jumps stays whole.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::Span;
use loopc_systemt::Binary;

use super::Context;
use super::graph::{Graph, Head, Loop, Node, Step};
use super::phrases::{applied, assignment, block, inner_commands};
use super::simplify::simplify;
use crate::imperative::surface::{Action, Command, Name};

/// A label's name. The frame's end has none.
type Label = Option<String>;

pub fn has_jumps(command: &Command) -> bool {
    matches!(command.action, Action::Label(_) | Action::Jump(_))
        || inner_commands(command).any(has_jumps)
}

pub fn graph(commands: Vec<Command>, context: &mut Context<'_>) -> Graph {
    let mut builder = Builder { context, passed: FxHashSet::default(), counter: None };
    let (mut graph, open) = builder.body(commands);
    // Only the frame's end is left to jump to.
    let end = graph.nodes.iter().position(Node::is_exit);
    for (_, node) in open {
        graph.nodes[node].next.extend(end);
    }
    simplify(&mut graph, context.is_signed);
    graph
}

struct Builder<'a, 'b> {
    context: &'a mut Context<'b>,
    /// The labels that are earlier in the text.
    passed: FxHashSet<String>,
    /// Under fuel: how often the frame has jumped backwards.
    counter: Option<Name>,
}

/// A graph that is being built.
#[derive(Default)]
struct Draft {
    graph: Graph,
    labels: FxHashMap<Label, usize>,
    /// The node that the next command fills.
    open: usize,
}

impl Draft {
    fn blank(&mut self) -> usize {
        self.graph.add(Step::Skip, Vec::new(), Span::default())
    }

    fn label(&mut self, label: Label) -> usize {
        let blank = || self.graph.add(Step::Skip, Vec::new(), Span::default());
        *self.labels.entry(label).or_insert_with(blank)
    }

    fn fill(&mut self, step: Step, next: Vec<usize>, span: Span, then_open: usize) {
        self.graph.nodes[self.open] = Node::new(step, next, span);
        self.open = then_open;
    }

    fn push(&mut self, command: Command) {
        let (after, span) = (self.blank(), command.span);
        self.fill(Step::Do(command), vec![after], span, after);
    }

    fn go_to(&mut self, target: usize, span: Span, then_open: usize) {
        self.fill(Step::Skip, vec![target], span, then_open);
    }
}

impl Builder<'_, '_> {
    /// Also gives the nodes of the labels that are elsewhere.
    fn body(&mut self, commands: Vec<Command>) -> (Graph, Vec<(Label, usize)>) {
        let mut draft = Draft::default();
        let [_start, first] = [draft.blank(), draft.blank()];
        draft.go_to(first, Span::default(), first);
        self.commands(commands, &mut draft);
        let Draft { mut graph, labels, open } = draft;
        graph.nodes[open].step = Step::End;
        let mut outer: Vec<_> =
            labels.into_iter().filter(|(_, node)| graph.nodes[*node].next.is_empty()).collect();
        outer.sort_by_key(|(_, node)| *node);
        (graph, outer)
    }

    fn commands(&mut self, commands: Vec<Command>, draft: &mut Draft) {
        for command in commands {
            if has_jumps(&command) { self.command(command, draft) } else { draft.push(command) }
        }
    }

    fn command(&mut self, Command { action, span }: Command, draft: &mut Draft) {
        let after = draft.blank();
        match action {
            Action::Label(name) => {
                self.passed.insert(name.text.clone());
                let label = draft.label(Some(name.text));
                draft.go_to(label, span, label);
                draft.go_to(after, span, after);
            }
            Action::Jump(name) => {
                let label = self.paid_for(name.map(|name| name.text), span, draft);
                let target = draft.label(label);
                draft.go_to(target, span, after);
            }
            Action::Block(body) => {
                self.commands(body.commands, draft);
                draft.go_to(after, span, after);
            }
            Action::If { condition, then, otherwise } => {
                let [first, second] = [draft.blank(), draft.blank()];
                draft.fill(Step::Test(condition), vec![first, second], span, first);
                self.commands(then.commands, draft);
                draft.go_to(after, span, second);
                self.commands(otherwise.commands, draft);
                draft.go_to(after, span, after);
            }
            // Fuel counts the tests of a written loop, so only then must it stay as it is.
            Action::While { condition, body } if self.context.fuel.is_none() => {
                let (test, first) = (draft.open, draft.blank());
                draft.fill(Step::Test(condition), vec![first, after], span, first);
                self.commands(body.commands, draft);
                draft.go_to(test, span, after);
            }
            Action::While { condition, body } => {
                self.written_loop(Head::While(condition), body.commands, span, after, draft);
            }
            Action::For { index, bound, body } => {
                self.written_loop(Head::For(index, bound), body.commands, span, after, draft);
            }
            _ => unreachable!("it holds no jump"),
        }
    }

    fn written_loop(
        &mut self,
        head: Head,
        commands: Vec<Command>,
        span: Span,
        after: usize,
        draft: &mut Draft,
    ) {
        let (mut body, outer) = self.body(commands);
        let mut next = vec![after];
        for (label, node) in outer {
            body.nodes[node].step = Step::Leave(next.len());
            next.push(draft.label(label));
        }
        simplify(&mut body, self.context.is_signed);
        draft.fill(Step::Loop(Box::new(Loop { head, body })), next, span, after);
    }

    /// Takes fuel for a jump backwards, and gives the label to go on to.
    fn paid_for(&mut self, label: Label, span: Span, draft: &mut Draft) -> Label {
        let is_backwards = label.as_ref().is_some_and(|name| self.passed.contains(name));
        let Some(fuel) = self.context.fuel.filter(|_| is_backwards) else { return label };
        let counter = self.counter.get_or_insert_with(|| self.context.variable("jumps", span));
        draft.push(assignment(counter, applied(counter, Binary::Add, 1, span)));
        let condition = applied(counter, Binary::GreaterOrEqual, fuel, span);
        draft.push(Command { action: Action::While { condition, body: block(Vec::new()) }, span });
        // With less, no jump gets past that, and a loop for it would itself run out too soon.
        label.filter(|_| fuel >= 2)
    }
}
