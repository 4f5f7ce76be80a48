//! Small questions about commands and conditions, and the few that recovery writes itself.

use loopc_syntax::Span;
use loopc_systemt::Binary;

use crate::imperative::surface::{Action, Block, Command, Expression, Form, Name};

/// The commands directly inside this one.
pub fn inner_commands(command: &Command) -> impl Iterator<Item = &Command> {
    let blocks = match &command.action {
        Action::Block(body) | Action::For { body, .. } | Action::While { body, .. } => {
            [Some(body), None]
        }
        Action::If { then, otherwise, .. } => [Some(then), Some(otherwise)],
        _ => [None, None],
    };
    blocks.into_iter().flatten().flat_map(|block| &block.commands)
}

pub fn command_size(command: &Command) -> usize {
    let own = match &command.action {
        Action::Assign(_, value)
        | Action::For { bound: value, .. }
        | Action::If { condition: value, .. }
        | Action::While { condition: value, .. } => expression_size(value),
        Action::Call { operands: values, .. } | Action::Print(values) => {
            1 + values.iter().map(expression_size).sum::<usize>()
        }
        _ => 1,
    };
    own + inner_commands(command).map(command_size).sum::<usize>()
}

pub fn expression_size(expression: &Expression) -> usize {
    match &expression.form {
        Form::Chain(first, rest) => {
            expression_size(first) + rest.iter().map(|it| expression_size(&it.1)).sum::<usize>()
        }
        Form::Not(operand) => expression_size(operand),
        _ => 1,
    }
}

/// Whether it may be evaluated where the text does not ask for it: nothing in it can overflow.
pub fn is_harmless(expression: &Expression) -> bool {
    match &expression.form {
        Form::Chain(first, rest) => {
            is_harmless(first)
                && rest.iter().all(|(operator, operand)| {
                    (operator.is_test() || *operator == Binary::Remainder) && is_harmless(operand)
                })
        }
        Form::Not(operand) => is_harmless(operand),
        Form::Number(number) => i32::try_from(number).is_ok(),
        _ => true,
    }
}

pub fn is_same(left: &Expression, right: &Expression) -> bool {
    match (&left.form, &right.form) {
        (Form::Number(left), Form::Number(right)) => left == right,
        (Form::Name(left), Form::Name(right)) => left == right,
        (Form::Not(left), Form::Not(right)) => is_same(left, right),
        (Form::Chain(left, lefts), Form::Chain(right, rights)) => {
            is_same(left, right)
                && lefts.len() == rights.len()
                && lefts.iter().zip(rights).all(|(a, b)| a.0 == b.0 && is_same(&a.1, &b.1))
        }
        _ => false,
    }
}

/// The condition, or its opposite.
pub fn holding(condition: Expression, holds: bool) -> Expression {
    if holds { condition } else { negated(condition) }
}

pub fn negated(Expression { form, span }: Expression) -> Expression {
    let form = match form {
        Form::Not(operand) => operand.form,
        Form::Truth(truth) => Form::Truth(!truth),
        Form::Chain(first, rest) if matches!(rest[0].0, Binary::And | Binary::Or) => {
            let rest = rest.into_iter().map(|(operator, it)| (opposite(operator), negated(it)));
            Form::Chain(Box::new(negated(*first)), rest.collect())
        }
        Form::Chain(first, mut rest) if rest.len() == 1 && rest[0].0.is_test() => {
            rest[0].0 = opposite(rest[0].0);
            Form::Chain(first, rest)
        }
        form => Form::Not(Box::new(Expression { form, span })),
    };
    Expression { form, span }
}

fn opposite(test: Binary) -> Binary {
    use Binary::{And, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual, Or};
    let pairs = [(Equal, NotEqual), (Less, GreaterOrEqual), (Greater, LessOrEqual), (And, Or)];
    let mut both_ways = pairs.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
    both_ways.find(|pair| pair.0 == test).expect("it is a test").1
}

/// `left and right` or `left or right`, as one chain where `left` is such a chain already.
pub fn joined(mut left: Expression, operator: Binary, right: Expression) -> Expression {
    if let Form::Chain(_, rest) = &mut left.form
        && rest[0].0 == operator
    {
        rest.push((operator, right));
        return left;
    }
    Expression { span: left.span, ..Expression::binary(left, operator, right) }
}

/// `name OPERATOR value`
pub fn applied(name: &Name, operator: Binary, value: u64, span: Span) -> Expression {
    Expression::binary(
        Name { span, ..name.clone() }.into(),
        operator,
        Expression::number(value, span),
    )
}

pub fn assignment(name: &Name, value: Expression) -> Command {
    let span = value.span;
    Command { action: Action::Assign(Name { span, ..name.clone() }, value), span }
}

/// It has no stretch of the text, so it draws no comments to its end.
pub fn block(commands: Vec<Command>) -> Block {
    Block { commands, ..Block::default() }
}
