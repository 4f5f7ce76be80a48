//! Where recursion is allowed, and several functions that call each other as one.

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_syntax::{Diagnostic, Language, Span};
use loopc_systemt::Binary;

use super::calls::Calls;
use super::parameters::discards;
use crate::faults::Faults;
use crate::imperative::surface::{
    Action, Block, Command, Expression, Form, Frame, FreshNames, Function, Name, for_each_command,
};

/// A LOOP program must end, and no course lets files call each other in a circle.
pub(super) fn check(
    functions: &[Function],
    calls: &Calls,
    groups: &[Vec<usize>],
    language: Language,
    faults: &mut Faults,
) {
    for group in groups {
        let file = group.iter().find(|&&member| functions[member].is_file);
        let caller = file.unwrap_or(&group[group.len() - 1]);
        let inner = calls.0[*caller].iter().find(|call| group.binary_search(&call.callee).is_ok());
        let Some(call) = inner else { continue };
        let (from, to) = (&functions[*caller].name, &functions[call.callee].name);
        let label = match group.len() {
            1 => format!("`{}` calls itself", from.text),
            _ => format!("`{}` leads back to `{}`", to.text, from.text),
        };
        let (title, hint) = match file {
            Some(_) => (
                "files cannot call each other in a cycle",
                "for recursion, define a function in a .while file: `fun f(n) { … }`",
            ),
            None if language == Language::Loop => (
                "a LOOP program cannot have recursion, which might never end",
                "repeat the work with `LOOP`; or pass --lang while, or give the file the extension .while",
            ),
            None => continue,
        };
        faults.push(Diagnostic::error(title, call.span, label).with_hint(hint));
    }
}

/// The core has no mutual recursion. So one function does the work of all, and its first argument
/// says whose. Each keeps its name for a function that calls that one.
pub(super) fn as_one(
    mut members: Vec<Function>,
    names: &mut FreshNames,
    function_names: &mut FreshNames,
) -> Vec<Function> {
    let [first, second, ..] = &members[..] else { return members };
    let (span, wanted) = (first.name.span, format!("{}_or_{}", first.name.text, second.name.text));
    let name = function_names.name(&wanted, span);
    let whole = members.iter().fold(span, |whole, member| whole.to(member.span.after()));
    let mut joint = Function { is_recursive: true, ..Function::new(name, whole) };
    let most = |count: fn(&Function) -> usize| members.iter().map(count).max().unwrap_or(0);
    let mut list =
        |wanted, count| (0..count).map(|_| joint.frame.variable(wanted, span, names)).collect();
    let (mut inputs, arguments): (Vec<Name>, Vec<Name>) =
        (list("which", 1), list("argument", most(|it| it.inputs.len())));
    joint.outputs = list("value", most(|it| it.outputs.len()));
    inputs.extend(arguments);
    joint.inputs = inputs;

    let numbers: FxHashMap<String, usize> =
        members.iter().map(|member| member.name.text.clone()).zip(0..).collect();
    let (callee, widths) = (joint.name.clone(), (joint.inputs.len(), joint.outputs.len()));
    let mut redirect = |commands: &mut [Command], unused: &mut Vec<Name>, frame: &mut Frame| {
        for_each_command(commands, &mut |Command { action, span }| {
            if let Action::Call { callee: old, operands, split: Some(split) } = action
                && let Form::Name(name) = &old.form
                && let Some(&number) = numbers.get(name)
            {
                let targets = operands.split_off(*split);
                let spare = discards(widths.1 - targets.len(), *span, unused, frame, names);
                operands.insert(0, Expression::number(number, *span));
                operands.resize(widths.0, Expression::number(0, *span));
                operands.extend(targets.into_iter().chain(spare));
                (old.form, *split) = (Form::Name(callee.text.clone()), widths.0);
            }
        });
    };
    let (mut bodies, mut unused, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    for member in &mut members {
        let Frame { mut commands, store, hidden } = std::mem::take(&mut member.frame);
        redirect(&mut commands, &mut unused, &mut joint.frame);
        // Only one member's commands run in a call, so they can share variables.
        joint.frame.store.extend(store);
        joint.frame.hidden.extend(hidden.into_iter().filter(|name| seen.insert(name.text.clone())));
        bodies.push(inlined(member, commands, &joint));

        let operands = member.inputs.iter().chain(&member.outputs).cloned();
        member.frame.store.extend(operands.clone().map(|name| (name.text, name.span)));
        let (callee, operands) =
            (member.name.clone().into(), operands.map(Expression::from).collect());
        let action = Action::Call { callee, operands, split: Some(member.inputs.len()) };
        let mut commands = vec![Command { action, span: member.name.span }];
        redirect(&mut commands, &mut Vec::new(), &mut member.frame);
        (member.frame.commands, member.is_recursive) = (commands, false);
    }
    joint.frame.commands = choice(&joint.inputs[0], 0, bodies).commands;
    members.insert(0, joint);
    members
}

/// A member's commands between the joint function's arguments and results, with labels of their own.
fn inlined(member: &Function, mut commands: Vec<Command>, joint: &Function) -> Block {
    let (start, end) = (member.name.span, member.span.after());
    // No label in a text has a space.
    let own =
        |label: &str, span: Span| Name { text: format!("{} {label}", member.name.text), span };
    for_each_command(&mut commands, &mut |command| match &mut command.action {
        Action::Label(label) | Action::Jump(Some(label)) => *label = own(&label.text, label.span),
        Action::Jump(label) => *label = Some(own("", end)),
        _ => {}
    });
    let copies = |targets: &[Name], values: &[Name], span| -> Vec<Command> {
        let pairs = targets.iter().cloned().zip(values.iter().cloned());
        pairs
            .map(|(target, value)| Command { action: Action::Assign(target, value.into()), span })
            .collect()
    };
    commands.splice(..0, copies(&member.inputs, &joint.inputs[1..], start));
    commands.push(Command { action: Action::Label(own("", end)), span: end });
    commands.extend(copies(&joint.outputs, &member.outputs, start));
    Block::new(commands, member.span)
}

/// The body whose number is `which`, by halving, so that many members make no deep tree.
fn choice(which: &Name, first: usize, mut bodies: Vec<Block>) -> Block {
    if bodies.len() == 1 {
        return bodies.remove(0);
    }
    let (span, later) = (which.span, bodies.split_off(bodies.len() / 2));
    let middle = first + bodies.len();
    let condition =
        Expression::binary(which.clone().into(), Binary::Less, Expression::number(middle, span));
    let (then, otherwise) = (choice(which, first, bodies), choice(which, middle, later));
    let commands = vec![Command { action: Action::If { condition, then, otherwise }, span }];
    Block::new(commands, span)
}
