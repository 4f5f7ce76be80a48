//! Finds the tests that always go the same way, because a variable is known to be 0 or not to be.
//! That is how a language with only `IF Z != 0 GOTO L` writes a plain jump.

use std::rc::Rc;

use loopc_memory::FxHashSet;
use loopc_systemt::Binary;

use super::graph::{Fact, Graph, Node, START, Step};
use crate::imperative::surface::{Action, Expression, Form};

/// Older facts are forgotten, which also bounds how often a node is visited.
const MOST_FACTS: usize = 16;

/// Notes on each edge what is known there, and removes the tests that this decides.
pub fn find_facts(graph: &mut Graph, is_signed: bool) {
    let tested = graph.nodes.iter().filter_map(|node| match &node.step {
        Step::Test(condition) => Some(meaning(condition, is_signed)?.0.into()),
        _ => None,
    });
    let finder = Finder { tested: tested.collect(), is_signed };
    let mut known: Vec<Option<Vec<Fact>>> = vec![None; graph.nodes.len()];
    known[START] = Some(Vec::new());
    let mut pending = vec![START];
    while let Some(current) = pending.pop() {
        let (node, before) = (&graph.nodes[current], known[current].clone().unwrap_or_default());
        for (place, &next) in node.next.iter().enumerate() {
            let Some(after) = finder.after(node, place, &before) else { continue };
            let count = known[next].as_ref().map(Vec::len);
            let facts = known[next].get_or_insert_with(|| after.clone());
            facts.retain(|fact| after.contains(fact));
            if count != Some(facts.len()) {
                pending.push(next);
            }
        }
    }
    for (node, before) in graph.nodes.iter_mut().zip(known) {
        let Some(before) = before else { continue };
        if let Step::Test(condition) = &node.step
            && let Some(holds) = outcome(condition, &before, is_signed)
        {
            *node = Node::new(Step::Skip, vec![node.next[usize::from(!holds)]], node.span);
        }
        let after = |place| finder.after(node, place, &before).unwrap_or_default();
        node.known = (0..node.next.len()).map(after).collect();
    }
}

struct Finder {
    /// Facts about other variables would only crowd these out.
    tested: FxHashSet<Rc<str>>,
    is_signed: bool,
}

impl Finder {
    /// What holds on an edge from the node, unless it is never taken.
    fn after(&self, node: &Node, place: usize, before: &[Fact]) -> Option<Vec<Fact>> {
        let mut facts = before.to_vec();
        let (variable, is_zero) = match &node.step {
            Step::Skip => return Some(facts),
            Step::Test(condition) => {
                let holds = place == 0;
                if outcome(condition, before, self.is_signed) == Some(!holds) {
                    return None;
                }
                match meaning(condition, self.is_signed) {
                    Some((variable, is_zero)) => (variable, Some(is_zero == holds)),
                    None => return Some(facts),
                }
            }
            Step::Do(command) if let Action::Assign(name, value) = &command.action => {
                (&*name.text, is_zero(value, before, self.is_signed))
            }
            Step::Do(command) if let Action::Print(_) = command.action => return Some(facts),
            _ => return Some(Vec::new()),
        };
        facts.retain(|fact| *fact.variable != *variable);
        if let Some((variable, is_zero)) = self.tested.get(variable).cloned().zip(is_zero) {
            facts.truncate(MOST_FACTS - 1);
            facts.insert(0, Fact { variable, is_zero });
        }
        Some(facts)
    }
}

/// Whether the condition holds, if the facts tell.
pub fn outcome(condition: &Expression, facts: &[Fact], is_signed: bool) -> Option<bool> {
    match meaning(condition, is_signed) {
        Some((variable, is_zero)) => Some(is_known_zero(variable, facts)? == is_zero),
        None => is_zero(condition, facts, is_signed).map(|is_zero| !is_zero),
    }
}

fn is_known_zero(variable: &str, facts: &[Fact]) -> Option<bool> {
    Some(facts.iter().find(|fact| *fact.variable == *variable)?.is_zero)
}

fn is_zero(value: &Expression, facts: &[Fact], is_signed: bool) -> Option<bool> {
    match &value.form {
        Form::Number(number) => Some(number.is_zero()),
        Form::Truth(truth) => Some(!truth),
        Form::Name(variable) => is_known_zero(variable, facts),
        Form::Chain(first, rest) if !is_signed && rest.iter().all(|it| it.0 == Binary::Add) => {
            let mut terms = rest.iter().map(|it| &it.1).chain([&**first]);
            terms.any(|term| is_zero(term, facts, is_signed) == Some(false)).then_some(false)
        }
        _ => None,
    }
}

/// For a condition that says only whether a variable is 0: which one, and what it says.
fn meaning(condition: &Expression, is_signed: bool) -> Option<(&str, bool)> {
    match &condition.form {
        Form::Name(variable) => Some((variable, false)),
        Form::Not(operand) => meaning(operand, is_signed).map(|(it, is_zero)| (it, !is_zero)),
        Form::Chain(first, rest)
            if let Form::Name(variable) = &first.form
                && let [(operator, Expression { form: Form::Number(number), .. })] = &rest[..]
                && number.is_zero() =>
        {
            match operator {
                Binary::Equal => Some((variable, true)),
                Binary::NotEqual => Some((variable, false)),
                Binary::Greater if !is_signed => Some((variable, false)),
                _ => None,
            }
        }
        _ => None,
    }
}
