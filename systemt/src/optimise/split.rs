//! Cuts long blocks into functions, since the targets' compilers take time that grows much faster
//! than the length of one.

use loopc_memory::{FxHashMap, FxHashSet};

use super::walk::{blocks_mut, count_uses, operands_mut, variables};
use crate::flat::{Block, Expression, Function, Operation, Program, Statement};
use crate::names::{Name, Names};
use crate::types::Type;

/// A block with more statements than this, those of inner blocks included, is cut.
const LONGEST_BLOCK: usize = 256;
const PART_LENGTH: usize = LONGEST_BLOCK / 2;
/// How many statements a loop counts as. The time of rustc grows fastest with their number.
const LOOP_LENGTH: usize = 6;

/// Returns the new functions. Each is called once, straight after its definition, and captures
/// what it reads.
pub fn split_long_blocks(program: &mut Program) -> FxHashSet<Name> {
    let uses = count_uses(program);
    let mut splitter = Splitter { names: &mut program.names, uses, parts: FxHashSet::default() };
    for (name, function) in &mut program.definitions {
        splitter.block(*name, &mut function.body);
    }
    splitter.parts
}

struct Splitter<'a> {
    names: &'a mut Names,
    /// For each name of the uncut program, how often it is still used.
    uses: Vec<u32>,
    parts: FxHashSet<Name>,
}

impl Splitter<'_> {
    /// Returns the length that the block is left with. Its parts are named after `owner`.
    fn block(&mut self, owner: Name, block: &mut Block) -> usize {
        let length = |Statement { operation, .. }: &mut Statement| {
            let own = match operation {
                Operation::Comment(_) => 0,
                Operation::For { .. } | Operation::While { .. } => LOOP_LENGTH,
                _ => 1,
            };
            own + blocks_mut(operation).map(|inner| self.block(owner, inner)).sum::<usize>()
        };
        let mut lengths: Vec<usize> = block.statements.iter_mut().map(length).collect();
        while lengths.iter().sum::<usize>() > LONGEST_BLOCK {
            let (mut run, mut run_length) = (Vec::new(), 0);
            let statements = std::mem::take(&mut block.statements);
            let count = statements.len();
            for (position, statement) in statements.into_iter().enumerate() {
                run.push(statement);
                run_length += lengths[position];
                if run_length >= PART_LENGTH || (position + 1 == count && run_length > 0) {
                    block.statements.extend(self.part(owner, std::mem::take(&mut run)));
                    run_length = 0;
                }
            }
            block.statements.extend(run);
            lengths = block.statements.iter().map(length_after_cut).collect();
        }
        lengths.iter().sum()
    }

    /// The function that runs these statements, and its call.
    fn part(&mut self, owner: Name, statements: Vec<Statement>) -> [Statement; 2] {
        let mut body = Block { statements, results: Vec::new() };
        let mut uses_inside = FxHashMap::<Name, u32>::default();
        body.for_each_use(&mut |name| *uses_inside.entry(name).or_default() += 1);

        // The call binds what is used later, so inside the part that needs another name.
        let (mut targets, mut results) = (Vec::new(), Vec::new());
        for target in body.statements.iter_mut().flat_map(|statement| &mut statement.targets) {
            let Some(uses) = self.uses.get_mut(target.index()) else { continue };
            *uses -= uses_inside.get(target).unwrap_or(&0);
            if *uses > 0 {
                targets.push(*target);
                *target = self.names.copy(*target);
                results.push(*target);
            }
        }
        rename_uses(&mut body, &targets.iter().copied().zip(results.iter().copied()).collect());
        body.results = variables(&results);

        let spelling = format!("{} part {}", self.names.spelling(owner), self.parts.len() + 1);
        let part_type = Type::function(Type::unit(), self.names.pattern_type(&results));
        let part = self.names.fresh(spelling, part_type);
        self.parts.insert(part);
        let function = Function { parameters: Vec::new(), body, is_shared: false };
        [
            Statement { targets: vec![part], operation: Operation::Function(function) },
            Statement {
                targets,
                operation: Operation::Call { callee: part, arguments: Vec::new() },
            },
        ]
    }
}

/// A call that hands on many variables costs as much as many statements. A definition has no
/// length, so that no later cut parts it from its call.
fn length_after_cut(Statement { targets, operation }: &Statement) -> usize {
    match operation {
        Operation::Call { .. } => targets.len().clamp(1, PART_LENGTH / 4),
        _ => 0,
    }
}

type Renaming = FxHashMap<Name, Name>;

fn rename_uses(block: &mut Block, renaming: &Renaming) {
    for Statement { operation, .. } in &mut block.statements {
        if let Operation::Call { callee: name, .. }
        | Operation::Get(name)
        | Operation::Set(name, _) = operation
        {
            *name = *renaming.get(name).unwrap_or(name);
        }
        operands_mut(operation).for_each(|operand| rename_in(operand, renaming));
        blocks_mut(operation).for_each(|inner| rename_uses(inner, renaming));
    }
    block.results.iter_mut().for_each(|result| rename_in(result, renaming));
}

fn rename_in(expression: &mut Expression, renaming: &Renaming) {
    match expression {
        Expression::Variable(name) => *name = *renaming.get(name).unwrap_or(name),
        Expression::Number(_) => {}
        Expression::Binary(_, left, right) => {
            rename_in(left, renaming);
            rename_in(right, renaming);
        }
        Expression::Select(parts) => parts.iter_mut().for_each(|part| rename_in(part, renaming)),
    }
}
