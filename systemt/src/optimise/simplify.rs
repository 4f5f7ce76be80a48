//! Propagates constants, copies and known functions, folds, inlines, and unrolls short loops over
//! procedures, all in one walk that writes the program out afresh.

use std::rc::Rc;

use dashu_int::ops::BitTest;
use loopc_memory::FxHashMap;

use super::fold::{self, MAX_FOLDED_BITS};
use super::inlining::{CallSite, Candidate, TOP_LEVEL};
use super::progress::Progress;
use super::ranges::Ranges;
use super::walk::{
    as_number, count_uses, is_leaf, is_procedure, keep_flagged, size_within, value_statement,
};
use crate::arithmetic::Binary;
use crate::flat::{Block, Expression, Function, Operation, Program, Statement};
use crate::names::{Name, Names};

pub fn simplify(program: &mut Program, progress: &mut Progress) {
    let mut simplifier = Simplifier {
        uses: count_uses(program),
        replacements: vec![None; program.names.count()],
        names: &mut program.names,
        progress,
        ranges: Ranges::new(program.domain),
        overwritten: Vec::new(),
        copies_open: 0,
        blocks_open: 0,
        offsets: FxHashMap::default(),
        functions: FxHashMap::default(),
        region: TOP_LEVEL,
        region_count: TOP_LEVEL,
        statements: Vec::new(),
    };
    for (name, function) in &mut program.definitions {
        *function = simplifier.function(*name, function);
    }
}

const MAX_UNROLLED_ROUNDS: usize = 16;
const MAX_UNROLLED_SIZE: usize = 4_000;
const MAX_COPIES_OPEN: usize = 64;
/// Nothing is copied inside more blocks than this, which bounds the stack that a pass needs.
const MAX_BLOCKS_OPEN: usize = 1_000;

struct Simplifier<'a> {
    names: &'a mut Names,
    progress: &'a mut Progress,
    ranges: Ranges,
    /// In the program as it was before this pass.
    uses: Vec<u32>,
    /// The variable or number that stands for a name in what is written.
    replacements: Vec<Option<Expression>>,
    /// What to put back in `replacements` when a copy ends, since copies of one body can nest.
    overwritten: Vec<(Name, Option<Expression>)>,
    /// How many inlined or unrolled bodies are being written. Inside one, binders get new names.
    copies_open: usize,
    blocks_open: usize,
    /// The names that are another name plus or minus a constant.
    offsets: FxHashMap<Name, (Binary, Name, Expression)>,
    /// Every name that a function statement binds, with its body if it may be inlined.
    functions: FxHashMap<Name, Option<Rc<Candidate>>>,
    /// Numbers the innermost loop or function body: code that may run any number of times.
    region: usize,
    region_count: usize,
    /// Those of the block being written.
    statements: Vec<Statement>,
}

impl Simplifier<'_> {
    fn replace(&mut self, name: Name, replacement: Expression) {
        if self.replacements.len() <= name.index() {
            self.replacements.resize(self.names.count(), None);
        }
        let old = self.replacements[name.index()].replace(replacement);
        if self.copies_open > 0 {
            self.overwritten.push((name, old));
        }
    }

    fn binder(&mut self, name: Name) -> Name {
        if self.copies_open == 0 {
            return name;
        }
        let copy = self.names.copy(name);
        self.replace(name, Expression::Variable(copy));
        copy
    }

    fn binders(&mut self, names: &[Name]) -> Vec<Name> {
        names.iter().map(|&name| self.binder(name)).collect()
    }

    /// For a function or a cell.
    fn variable(&self, name: Name) -> Name {
        match self.replacements.get(name.index()) {
            Some(Some(Expression::Variable(replacement))) => *replacement,
            _ => name,
        }
    }

    fn expression(&self, expression: &Expression) -> Expression {
        match expression {
            Expression::Variable(name) => match self.replacements.get(name.index()) {
                Some(Some(replacement)) => replacement.clone(),
                _ => expression.clone(),
            },
            Expression::Number(_) => expression.clone(),
            Expression::Binary(operator, left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                if let (Binary::Add | Binary::Subtract, Expression::Variable(name), Some(_)) =
                    (operator, &left, as_number(&right))
                    && let Some((earlier, base, amount)) = self.offsets.get(name)
                {
                    let sum =
                        Expression::binary(*earlier, Expression::Variable(*base), amount.clone());
                    let joined = fold::binary(&self.ranges, *operator, sum, right.clone());
                    if joined.depth() <= 1 {
                        return joined;
                    }
                }
                fold::binary(&self.ranges, *operator, left, right)
            }
            Expression::Select(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(|it| self.expression(it));
                fold::select(&self.ranges, condition, then, otherwise)
            }
        }
    }

    fn expressions(&self, expressions: &[Expression]) -> Vec<Expression> {
        expressions.iter().map(|expression| self.expression(expression)).collect()
    }

    /// Makes `name` stand for a value that is already simplified.
    fn define(&mut self, name: Name, value: Expression) {
        if is_leaf(&value) && as_number(&value).is_none_or(|it| it.bit_len() <= MAX_FOLDED_BITS) {
            return self.replace(name, value);
        }
        let name = self.binder(name);
        self.ranges.record(name, self.ranges.of(&value));
        if let Expression::Binary(operator @ (Binary::Add | Binary::Subtract), base, amount) =
            &value
            && let (Expression::Variable(base), Expression::Number(_)) = (&**base, &**amount)
        {
            self.offsets.insert(name, (*operator, *base, (**amount).clone()));
        }
        self.statements.push(value_statement(name, value));
    }

    fn define_all(&mut self, names: &[Name], values: Vec<Expression>) {
        names.iter().zip(values).for_each(|(&name, value)| self.define(name, value));
    }

    /// Writes the statements into the current block, and returns the results.
    fn splice(&mut self, block: &Block) -> Vec<Expression> {
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.expressions(&block.results)
    }

    /// Like `splice`, under new names and with values for the block's parameters.
    fn splice_copy(
        &mut self,
        parameters: &[Name],
        values: Vec<Expression>,
        block: &Block,
    ) -> Vec<Expression> {
        self.progress.has_advanced = true;
        let mark = self.overwritten.len();
        self.copies_open += 1;
        self.define_all(parameters, values);
        let results = self.splice(block);
        self.copies_open -= 1;
        for (name, old) in self.overwritten.drain(mark..).rev() {
            self.replacements[name.index()] = old;
        }
        results
    }

    fn block(&mut self, block: &Block) -> Block {
        let inner = Vec::with_capacity(block.statements.len());
        let outer = std::mem::replace(&mut self.statements, inner);
        self.blocks_open += 1;
        let results = self.splice(block);
        self.blocks_open -= 1;
        Block { statements: std::mem::replace(&mut self.statements, outer), results }
    }

    fn repeated_block(&mut self, block: &Block) -> Block {
        self.region_count += 1;
        let outer = std::mem::replace(&mut self.region, self.region_count);
        let block = self.block(block);
        self.region = outer;
        block
    }

    fn function(&mut self, name: Name, function: &Function) -> Function {
        let parameters = self.binders(&function.parameters);
        let body = self.repeated_block(&function.body);
        let function = Function { parameters, body, is_shared: function.is_shared };
        let candidate = Candidate::new(self.names, name, &function, self.region);
        self.functions.insert(name, candidate.map(Rc::new));
        function
    }

    fn emit(&mut self, targets: &[Name], operation: Operation) {
        let targets = self.binders(targets);
        self.statements.push(Statement { targets, operation });
    }

    fn statement(&mut self, Statement { targets, operation }: &Statement) {
        match operation {
            Operation::Value(value) => self.define(targets[0], self.expression(value)),
            Operation::Function(function) => {
                let targets = self.binders(targets);
                let operation = Operation::Function(self.function(targets[0], function));
                self.statements.push(Statement { targets, operation });
            }
            Operation::Call { callee, arguments } => self.call(targets, *callee, arguments),
            Operation::If { condition, then, otherwise } => {
                self.branch(targets, self.expression(condition), then, otherwise);
            }
            Operation::For { count, index, state, initial, body } => {
                let (count, initial) = (self.expression(count), self.expressions(initial));
                if let Some(rounds) = self.rounds_to_unroll(&count, state, body) {
                    return self.unroll(targets, rounds, *index, state, initial, body);
                }
                let (index, state) = (self.binder(*index), self.binders(state));
                self.ranges.record(index, self.ranges.of_index(&count));
                let body = self.repeated_block(body);
                self.emit_loop(targets, Operation::For { count, index, state, initial, body });
            }
            Operation::While { state, initial, test, body } => {
                let initial = self.expressions(initial);
                let state = self.binders(state);
                let test = self.repeated_block(test);
                if test.statements.is_empty()
                    && fold::truth(&self.ranges, &test.results[0]) == Some(false)
                {
                    return self.define_all(targets, initial);
                }
                let body = self.repeated_block(body);
                self.emit_loop(targets, Operation::While { state, initial, test, body });
            }
            Operation::NewCell(value) => {
                self.emit(targets, Operation::NewCell(self.expression(value)))
            }
            Operation::Get(cell) => self.emit(targets, Operation::Get(self.variable(*cell))),
            Operation::Set(cell, value) => {
                self.emit(targets, Operation::Set(self.variable(*cell), self.expression(value)));
            }
            Operation::Print(numbers) => {
                self.emit(targets, Operation::Print(self.expressions(numbers)));
            }
            Operation::Halt(halt) => self.emit(targets, Operation::Halt(*halt)),
            Operation::Comment(_) => Default::default(),
        }
    }

    fn call(&mut self, targets: &[Name], written: Name, arguments: &[Expression]) {
        let (callee, arguments) = (self.variable(written), self.expressions(arguments));
        if let Some(Some(candidate)) = self.functions.get(&callee).cloned() {
            let site = CallSite {
                arguments: &arguments,
                is_only_use: self.copies_open == 0
                    && callee == written
                    && self.uses[callee.index()] == 1,
                passes_known_function: arguments.iter().any(|argument| {
                    matches!(argument, Expression::Variable(name) if self.functions.contains_key(name))
                }),
                region: self.region,
            };
            if candidate.suits(&site) && self.may_copy(candidate.size) {
                let Function { parameters, body, .. } = &candidate.function;
                let results = self.splice_copy(parameters, arguments, body);
                return self.define_all(targets, results);
            }
        }
        // The callee's uses were counted under another name, so the next round may know more.
        self.progress.has_advanced |= callee != written;
        self.emit(targets, Operation::Call { callee, arguments });
    }

    fn may_copy(&mut self, size: usize) -> bool {
        self.copies_open < MAX_COPIES_OPEN
            && self.blocks_open < MAX_BLOCKS_OPEN
            && self.progress.copying.afford(size)
    }

    fn branch(&mut self, targets: &[Name], condition: Expression, then: &Block, otherwise: &Block) {
        if let Some(holds) = fold::truth(&self.ranges, &condition) {
            let results = self.splice(if holds { then } else { otherwise });
            return self.define_all(targets, results);
        }
        let (mut then, mut otherwise) = (self.block(then), self.block(otherwise));
        let mut differs = Vec::new();
        let mut kept = Vec::new();
        for (&target, (first, second)) in
            targets.iter().zip(then.results.iter().zip(&otherwise.results))
        {
            differs.push(first != second);
            if first == second {
                self.define(target, first.clone());
            } else {
                let target = self.binder(target);
                self.ranges.record(target, self.ranges.of(first).hull(self.ranges.of(second)));
                kept.push(target);
            }
        }
        keep_flagged(&mut then.results, &differs);
        keep_flagged(&mut otherwise.results, &differs);
        let operation = Operation::If { condition, then, otherwise };
        self.statements.push(Statement { targets: kept, operation });
    }

    fn rounds_to_unroll(
        &mut self,
        count: &Expression,
        state: &[Name],
        body: &Block,
    ) -> Option<usize> {
        if self.ranges.of(count).high <= 0 {
            return Some(0);
        }
        let rounds = usize::try_from(as_number(count)?).ok()?;
        let has_procedure = state.iter().any(|&name| is_procedure(self.names, name));
        if rounds > if has_procedure { MAX_UNROLLED_ROUNDS } else { 1 } {
            return None;
        }
        let size = size_within(body, MAX_UNROLLED_SIZE / rounds)?;
        self.may_copy(rounds * size).then_some(rounds)
    }

    fn unroll(
        &mut self,
        targets: &[Name],
        rounds: usize,
        index: Name,
        state: &[Name],
        mut values: Vec<Expression>,
        body: &Block,
    ) {
        let parameters = [state, &[index]].concat();
        for round in 1..=rounds {
            values.push(Expression::number(round));
            values = self.splice_copy(&parameters, values, body);
        }
        self.define_all(targets, values);
    }

    /// State that no round changes leaves the loop, and is named before it.
    fn emit_loop(&mut self, targets: &[Name], mut operation: Operation) {
        let (Operation::For { state, initial, body, .. }
        | Operation::While { state, initial, body, .. }) = &mut operation
        else {
            unreachable!("the operation is a loop")
        };
        let mut changes = Vec::new();
        let mut targets = targets.to_vec();
        for (position, next) in body.results.iter().enumerate() {
            let (own, start) = (Expression::Variable(state[position]), &initial[position]);
            let is_constant = *next == own || next == start;
            changes.push(!is_constant);
            if is_constant {
                self.progress.has_advanced = true;
                self.statements.push(value_statement(state[position], start.clone()));
                self.define(targets[position], if is_leaf(start) { start.clone() } else { own });
            }
        }
        keep_flagged(&mut targets, &changes);
        keep_flagged(state, &changes);
        keep_flagged(initial, &changes);
        keep_flagged(&mut body.results, &changes);
        self.emit(&targets, operation);
    }
}
