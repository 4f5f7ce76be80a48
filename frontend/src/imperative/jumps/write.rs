//! From a layout to commands.

use loopc_syntax::Span;
use loopc_systemt::Binary;

use super::Context;
use super::graph::Head;
use super::layout::{Item, Layout, Rounds};
use super::phrases::{applied, assignment, block, is_harmless, joined, negated};
use crate::imperative::surface::{Action, Command, Expression, Form, Index, Name};

/// More guards in a row get common ones, so that a jump passes only logarithmically many.
const MOST_GUARDS: usize = 8;

pub fn commands(Layout { items, numbers }: Layout, context: &mut Context<'_>) -> Vec<Command> {
    Writer { context, numbers, next: None }.commands(items)
}

struct Writer<'a, 'b> {
    context: &'a mut Context<'b>,
    numbers: Vec<Option<usize>>,
    /// The variable that holds the number of a jump's target.
    next: Option<Name>,
}

/// The commands of a guarded item.
struct Region {
    bound: usize,
    commands: Vec<Command>,
    span: Span,
}

impl Writer<'_, '_> {
    fn commands(&mut self, items: Vec<Item>) -> Vec<Command> {
        let (mut commands, mut regions) = (Vec::new(), Vec::new());
        for item in items {
            if let Item::Guarded(bound, items, span) = item {
                regions.push(Region { bound, commands: self.commands(items), span });
                continue;
            }
            commands.extend(self.regions(std::mem::take(&mut regions)));
            match item {
                Item::Do(command) => commands.push(command),
                Item::Edge(edge, span) => {
                    commands.extend(self.numbers[edge].map(|target| self.head_for(target, span)));
                }
                Item::If(condition, branches, span) => {
                    let [then, otherwise] = branches.map(|items| self.commands(items));
                    commands.extend(conditional(condition, then, otherwise, span));
                }
                Item::Loop(rounds) => self.rounds(*rounds, &mut commands),
                Item::Guarded(..) => unreachable!("it is among the regions"),
            }
        }
        commands.extend(self.regions(regions));
        commands
    }

    fn regions(&mut self, mut regions: Vec<Region>) -> Vec<Command> {
        while regions.len() > MOST_GUARDS {
            let mut rest = regions.into_iter().peekable();
            regions = Vec::new();
            while let Some(span) = rest.peek().map(|first| first.span) {
                let group: Vec<Region> = rest.by_ref().take(MOST_GUARDS).collect();
                let bound = group[group.len() - 1].bound;
                regions.push(Region { bound, commands: self.regions(group), span });
            }
        }
        regions.into_iter().flat_map(|it| self.guarded(it.bound, it.commands, it.span)).collect()
    }

    fn rounds(&mut self, rounds: Rounds, written: &mut Vec<Command>) {
        let Rounds { head, body, last_inside, needs_reset, span } = rounds;
        let mut commands = Vec::from_iter(needs_reset.then(|| self.head_for(0, span)));
        commands.extend(self.commands(body));
        let action = match (head, last_inside) {
            (Head::For(mut index, bound), _) => {
                // The rounds after a jump must leave the index alone.
                if let (Index::Assigned(name), Some(_)) = (&mut index, last_inside) {
                    let round = self.context.variable("round", name.span);
                    commands.insert(0, assignment(name, round.clone().into()));
                    *name = round;
                }
                Action::For {
                    index,
                    bound,
                    body: block(self.unless_left(last_inside, commands, span)),
                }
            }
            (Head::While(condition), None) => Action::While { condition, body: block(commands) },
            (Head::While(condition), Some(bound)) if is_harmless(&condition) => {
                let condition = joined(self.guard(bound, span), Binary::And, condition);
                Action::While { condition, body: block(commands) }
            }
            // `and` evaluates both sides, and this one must not be evaluated after a jump.
            (Head::While(condition), Some(bound)) => {
                let again = self.context.variable("again", span);
                let [clear, set] =
                    [0, 1].map(|value| assignment(&again, Expression::number(value, span)));
                let test = Vec::from_iter(conditional(condition, vec![set], Vec::new(), span));
                written.extend(test.clone());
                commands.push(clear);
                commands.extend(self.guarded(bound, test, span));
                Action::While { condition: again.into(), body: block(commands) }
            }
            (Head::Forever(rounds), _) => {
                // Fuel K allows K tests. A round that jumps backwards must take half of one at
                // most, to leave room for the last round and the last test.
                if self.context.fuel.is_some() {
                    let body = block(self.unless_left(last_inside, commands, span));
                    let (index, bound) = (Index::Unnamed, Expression::number(2 * rounds, span));
                    commands = vec![Command { action: Action::For { index, bound, body }, span }];
                }
                let condition = match last_inside {
                    Some(bound) => self.guard(bound, span),
                    None => Expression { form: Form::Truth(true), span },
                };
                Action::While { condition, body: block(commands) }
            }
        };
        written.push(Command { action, span });
    }

    fn unless_left(
        &mut self,
        bound: Option<usize>,
        round: Vec<Command>,
        span: Span,
    ) -> Vec<Command> {
        match bound {
            Some(bound) => Vec::from_iter(self.guarded(bound, round, span)),
            None => round,
        }
    }

    fn guarded(&mut self, bound: usize, commands: Vec<Command>, span: Span) -> Option<Command> {
        conditional(self.guard(bound, span), commands, Vec::new(), span)
    }

    fn guard(&mut self, bound: usize, span: Span) -> Expression {
        let operator = if bound == 0 { Binary::Equal } else { Binary::LessOrEqual };
        applied(self.next(span), operator, bound as u64, span)
    }

    fn head_for(&mut self, target: usize, span: Span) -> Command {
        assignment(self.next(span), Expression::number(target, span))
    }

    fn next(&mut self, span: Span) -> &Name {
        self.next.get_or_insert_with(|| self.context.variable("next", span))
    }
}

/// The branch that is earlier in the text comes first, so that each keeps its comments.
fn conditional(
    condition: Expression,
    then: Vec<Command>,
    otherwise: Vec<Command>,
    span: Span,
) -> Option<Command> {
    let swaps = match (then.first(), otherwise.first()) {
        (None, None) => return None,
        (Some(first), Some(second)) => second.span.before() < first.span.before(),
        (first, _) => first.is_none(),
    };
    let (condition, then, otherwise) =
        if swaps { (negated(condition), otherwise, then) } else { (condition, then, otherwise) };
    let action = Action::If { condition, then: block(then), otherwise: block(otherwise) };
    Some(Command { action, span })
}
