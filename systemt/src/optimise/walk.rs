//! Ways to look at and take apart the flat form that several passes need.

use dashu_int::IBig;

use crate::flat::{Block, Expression, Function, Operation, Program, Statement};
use crate::names::{Name, Names};
use crate::types::Type;

pub fn value_statement(target: Name, value: Expression) -> Statement {
    Statement { targets: vec![target], operation: Operation::Value(value) }
}

pub fn variables(names: &[Name]) -> Vec<Expression> {
    names.iter().copied().map(Expression::Variable).collect()
}

pub fn fresh_copies(names: &mut Names, originals: &[Name]) -> Vec<Name> {
    originals.iter().map(|&name| names.copy(name)).collect()
}

/// A block without statements.
pub fn giving(results: Vec<Expression>) -> Block {
    Block { statements: Vec::new(), results }
}

pub fn as_number(expression: &Expression) -> Option<&IBig> {
    match expression {
        Expression::Number(number) => Some(number),
        _ => None,
    }
}

pub fn is_number(expression: &Expression, value: i8) -> bool {
    as_number(expression).is_some_and(|number| *number == IBig::from(value))
}

pub fn is_leaf(expression: &Expression) -> bool {
    matches!(expression, Expression::Variable(_) | Expression::Number(_))
}

pub fn is_procedure(names: &Names, name: Name) -> bool {
    matches!(names.type_of(name), Type::Function(..))
}

pub fn expression_size(expression: &Expression) -> usize {
    match expression {
        Expression::Variable(_) | Expression::Number(_) => 1,
        Expression::Binary(_, left, right) => 1 + expression_size(left) + expression_size(right),
        Expression::Select(parts) => 1 + parts.iter().map(expression_size).sum::<usize>(),
    }
}

/// The nodes of an operation, without those of its inner blocks.
pub fn own_size(operation: &Operation) -> usize {
    1 + operands(operation).map(expression_size).sum::<usize>()
}

pub fn block_size(block: &Block) -> usize {
    size_within(block, usize::MAX).unwrap_or(usize::MAX)
}

/// The size of a block, unless it is over the limit. Takes no more time than the limit allows.
pub fn size_within(block: &Block, limit: usize) -> Option<usize> {
    let mut size = 0;
    for statement in &block.statements {
        size += own_size(&statement.operation);
        for inner in statement.operation.blocks() {
            size += size_within(inner, limit.checked_sub(size)?)?;
        }
        limit.checked_sub(size)?;
    }
    size += block.results.iter().map(expression_size).sum::<usize>();
    (size <= limit).then_some(size)
}

/// Whether any operation in the block, at any depth, passes the test.
pub fn contains(block: &Block, test: &impl Fn(&Operation) -> bool) -> bool {
    block.statements.iter().any(|Statement { operation, .. }| {
        test(operation) || operation.blocks().any(|inner| contains(inner, test))
    })
}

/// Visits each before those inside it.
pub fn for_each_statement<'a>(block: &'a Block, visit: &mut impl FnMut(&'a Statement)) {
    for statement in &block.statements {
        visit(statement);
        statement.operation.blocks().for_each(|inner| for_each_statement(inner, visit));
    }
}

pub fn uses_in(block: &Block, name: Name) -> usize {
    let mut count = 0;
    block.for_each_use(&mut |used| count += usize::from(used == name));
    count
}

/// How often each name is used. Being exported is a use.
pub fn count_uses(program: &Program) -> Vec<u32> {
    let mut uses = vec![0; program.names.count()];
    for (_, function) in &program.definitions {
        function.body.for_each_use(&mut |name| uses[name.index()] += 1);
    }
    program.exports.iter().for_each(|export| uses[export.function.index()] += 1);
    uses
}

/// The expressions of an operation that are not in an inner block.
pub fn operands(operation: &Operation) -> impl Iterator<Item = &Expression> {
    let (first, rest): (_, &[Expression]) = match operation {
        Operation::Value(value)
        | Operation::NewCell(value)
        | Operation::Set(_, value)
        | Operation::If { condition: value, .. } => (Some(value), &[]),
        Operation::For { count, initial, .. } => (Some(count), initial),
        Operation::Call { arguments: values, .. }
        | Operation::While { initial: values, .. }
        | Operation::Print(values) => (None, values),
        Operation::Function(_) | Operation::Get(_) | Operation::Halt(_) | Operation::Comment(_) => {
            (None, &[])
        }
    };
    first.into_iter().chain(rest)
}

pub fn operands_mut(operation: &mut Operation) -> impl Iterator<Item = &mut Expression> {
    let (first, rest): (_, &mut [Expression]) = match operation {
        Operation::Value(value)
        | Operation::NewCell(value)
        | Operation::Set(_, value)
        | Operation::If { condition: value, .. } => (Some(value), &mut []),
        Operation::For { count, initial, .. } => (Some(count), initial),
        Operation::Call { arguments: values, .. }
        | Operation::While { initial: values, .. }
        | Operation::Print(values) => (None, values),
        Operation::Function(_) | Operation::Get(_) | Operation::Halt(_) | Operation::Comment(_) => {
            (None, &mut [])
        }
    };
    first.into_iter().chain(rest)
}

/// In the order of [`Operation::blocks`].
pub fn blocks_mut(operation: &mut Operation) -> impl Iterator<Item = &mut Block> {
    let blocks = match operation {
        Operation::Function(Function { body, .. }) | Operation::For { body, .. } => {
            [Some(body), None]
        }
        Operation::If { then, otherwise, .. } => [Some(then), Some(otherwise)],
        Operation::While { test, body, .. } => [Some(test), Some(body)],
        _ => [None, None],
    };
    blocks.into_iter().flatten()
}

/// Replaces each statement, inner ones first, by those that `rewrite` adds to the list.
pub fn rewrite_statements(
    block: &mut Block,
    rewrite: &mut impl FnMut(Statement, &mut Vec<Statement>),
) {
    let old = std::mem::take(&mut block.statements);
    block.statements.reserve(old.len());
    for mut statement in old {
        blocks_mut(&mut statement.operation).for_each(|inner| rewrite_statements(inner, rewrite));
        rewrite(statement, &mut block.statements);
    }
}

/// Drops the items whose flag is false.
pub fn keep_flagged<T>(items: &mut Vec<T>, flags: &[bool]) {
    let mut flags = flags.iter();
    items.retain(|_| flags.next() == Some(&true));
}
