//! `--strict`: only `x := n`, `x := y`, `x := y + n`, `x := y - n`, loops over a variable or a
//! numeral, and `WHILE x != 0`; in GOTO, jumps in place of loops. Each refusal shows a strict way to
//! say the same, where there is a short one.

use loopc_syntax::{Diagnostic, Language, Source, Span};
use loopc_systemt::Binary;

use super::Desugarer;
use crate::faults::Faults;
use crate::imperative::surface::{Action, Command, Expression, Form, Name};

const SPARE: &str = "where `t` is a spare variable";

impl Desugarer<'_> {
    /// For what is written out at once, and so cannot be told from strict commands afterwards.
    pub(super) fn refuse_if_strict(&mut self, what: &str, span: Span) {
        if self.reading.is_strict {
            let language =
                if self.language == Language::Imp { Language::While } else { self.language };
            self.faults.push(refusal(
                what,
                span,
                format!("`loopc --emit {language}` writes it out"),
            ));
            self.store.has_refused_shorthand = true;
        }
    }
}

fn refusal(what: &str, span: Span, hint: String) -> Diagnostic {
    let title = format!("{what} is shorthand, which --strict refuses");
    Diagnostic::error(title, span, "not in the core language").with_hint(hint)
}

pub(in crate::imperative) fn check(
    source: &Source,
    language: Language,
    commands: &[Command],
    faults: &mut Faults,
) {
    let is_goto = language == Language::Goto;
    for command in commands {
        let mut refuse = |what: &str, span, hint: String| faults.push(refusal(what, span, hint));
        let keyword = || source.first_word(command.span);
        let blocks = match &command.action {
            Action::For { body, .. } | Action::While { body, .. } if is_goto => {
                refuse("in GOTO, a loop", keyword(), "`loopc --emit goto` writes it out".into());
                vec![body]
            }
            Action::If { condition, then, otherwise }
                if is_goto
                    && otherwise.commands.is_empty()
                    && let [Command { action: Action::Jump(_), .. }] = then.commands[..] =>
            {
                let is_strict = binary(condition).is_some_and(|(left, operator, right)| {
                    !is_numeral(&left)
                        && (operator == Binary::Equal && is_numeral(&right)
                            || operator == Binary::NotEqual && right == "0")
                });
                if !is_strict {
                    let hint = "the strict tests are `x = n` and `x != 0`";
                    refuse("this condition", condition.span, hint.into());
                }
                vec![]
            }
            Action::Jump(_) if !is_goto => {
                refuse("outside GOTO, a jump", keyword(), "pass --lang goto".into());
                vec![]
            }
            Action::Print(values) => {
                for value in values.iter().filter(|value| atom(value).is_none()) {
                    refuse(
                        "a computed value",
                        value.span,
                        format!("compute it first, and write `print t`, {SPARE}"),
                    );
                }
                vec![]
            }
            Action::For { bound: head, body, .. } | Action::While { condition: head, body }
                if matches!(head.form, Form::Unread) =>
            {
                vec![body]
            }
            Action::Assign(target, value) => {
                // `x++` and `x += 1` have a value that starts where the command does.
                let is_abbreviated = value.span.before() == target.span.before();
                if is_abbreviated || !is_strict_value(value) {
                    refuse("this assignment", command.span, assignment_hint(target, value));
                }
                vec![]
            }
            Action::For { bound, body, .. } => {
                if atom(bound).is_none() {
                    let hint = format!("compute it first, and write `LOOP t DO … END`, {SPARE}");
                    refuse("a computed bound", bound.span, hint);
                }
                vec![body]
            }
            Action::While { condition, body } => {
                if !matches!(binary(condition), Some((_, Binary::NotEqual, right)) if right == "0")
                {
                    refuse(
                        "this condition",
                        condition.span,
                        format!(
                            "compute it as a number, and write `WHILE t != 0 DO … END`, {SPARE}"
                        ),
                    );
                }
                vec![body]
            }
            Action::If { condition, then, otherwise } => {
                let hint = if is_goto {
                    "write `IF x = 0 THEN GOTO M`".into()
                } else {
                    conditional_hint(condition)
                };
                refuse("`IF`", keyword(), hint);
                vec![then, otherwise]
            }
            Action::Block(block) => vec![block],
            _ => vec![],
        };
        blocks.into_iter().for_each(|block| check(source, language, &block.commands, faults));
    }
}

/// The text of a variable or a numeral.
fn atom(expression: &Expression) -> Option<String> {
    match &expression.form {
        Form::Name(name) => Some(name.clone()),
        Form::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// One operator between two atoms.
fn binary(expression: &Expression) -> Option<(String, Binary, String)> {
    match &expression.form {
        Form::Chain(first, rest) if rest.len() == 1 => {
            Some((atom(first)?, rest[0].0, atom(&rest[0].1)?))
        }
        _ => None,
    }
}

fn is_numeral(atom: &str) -> bool {
    atom.starts_with(|first: char| first.is_ascii_digit() || first == '-')
}

fn is_strict_value(value: &Expression) -> bool {
    atom(value).is_some()
        || matches!(binary(value), Some((left, Binary::Add | Binary::Subtract, right)) if !is_numeral(&left) && is_numeral(&right))
}

fn assignment_hint(target: &Name, value: &Expression) -> String {
    let general = "the strict assignments are `x := n`, `x := y`, `x := y + n` and `x := y - n`";
    let Some((mut left, operator, mut right)) = binary(value) else { return general.into() };
    let x = &target.text;
    if operator == Binary::Add && (right == *x || is_numeral(&left) && !is_numeral(&right)) {
        std::mem::swap(&mut left, &mut right);
    }
    let start = if left == *x { String::new() } else { format!("{x} := {left}; ") };
    let sign = if operator == Binary::Subtract { '-' } else { '+' };
    match operator {
        Binary::Add | Binary::Subtract if is_numeral(&right) && !is_numeral(&left) => {
            format!("write `{x} := {left} {sign} {right}`")
        }
        Binary::Add | Binary::Subtract if right != *x || left == *x => {
            format!("write `{start}LOOP {right} DO {x} := {x} {sign} 1 END`")
        }
        Binary::Subtract => {
            format!("write `t := {x}; {start}LOOP t DO {x} := {x} - 1 END`, {SPARE}")
        }
        Binary::Multiply if left != *x && right != *x => {
            format!("write `{x} := 0; LOOP {left} DO LOOP {right} DO {x} := {x} + 1 END END`")
        }
        Binary::Multiply => format!(
            "write `t := 0; LOOP {left} DO LOOP {right} DO t := t + 1 END END; {x} := t`, {SPARE}"
        ),
        _ => general.into(),
    }
}

fn conditional_hint(condition: &Expression) -> String {
    let (variable, otherwise, then) = match (atom(condition), binary(condition)) {
        (Some(variable), _) => (variable, 0, 1),
        (_, Some((variable, Binary::NotEqual | Binary::Greater, zero))) if zero == "0" => {
            (variable, 0, 1)
        }
        (_, Some((variable, Binary::Equal, zero))) if zero == "0" => (variable, 1, 0),
        _ => {
            return format!(
                "compute the condition as 0 or 1, and write `LOOP t DO … END`, {SPARE}"
            );
        }
    };
    format!(
        "write `t := {otherwise}; LOOP {variable} DO t := {then} END; LOOP t DO … END`, {SPARE}"
    )
}
