//! From the flat form to register code, one function at a time.

use loopc_memory::FxHashMap;

use crate::assembler::{Assembler, Source};
use crate::code::{Address, Code, Instruction, Layout, Register};
use crate::registers::Registers;
use crate::scopes::{Scopes, is_copy};
use loopc_systemt::Name;
use loopc_systemt::flat::{
    Block, Capturing, Expression, Lifetimes, Operation, Position, Program, Statement,
};

pub fn compile(program: &Program) -> Code {
    let scopes = Scopes::of(program);
    let lifetimes = scopes.lifetimes();
    let mut code = Code {
        domain: program.domain,
        instructions: Vec::new(),
        functions: Vec::new(),
        largest_frame: 0,
        big_numbers: Vec::new(),
        capture_lists: Vec::new(),
        loops: Vec::new(),
        choices: Vec::new(),
        reductions: FxHashMap::default(),
        entry: scopes.number(program.entry().function),
        recall: 0,
        finish: 0,
    };
    for (number, function) in scopes.captures.functions.iter().enumerate() {
        let compiler = Compiler {
            assembler: Assembler::new(&mut code, &scopes),
            scopes: &scopes,
            lifetimes: &lifetimes,
            registers: Registers::default(),
            wishes: FxHashMap::default(),
            entry: lifetimes.entry(number),
            position: lifetimes.entry(number),
        };
        let layout = compiler.function(function, &scopes.held[number]);
        code.functions.push(layout);
    }
    add_own_code(&mut code);
    code.largest_frame = code.functions.iter().map(|it| it.frame_size).max().unwrap_or(0);
    code
}

/// The code at [`Code::recall`] and [`Code::finish`], each as a function of its own.
fn add_own_code(code: &mut Code) {
    let mut add = |instructions: &[Instruction], frame_size| {
        let start = code.instructions.len() as Address;
        code.instructions.extend(instructions);
        code.functions.push(Layout { start, end: code.instructions.len() as Address, frame_size });
        start
    };
    let recall = [Instruction::Get { target: 0, cell: 0 }, Instruction::Return];
    (code.recall, code.finish) = (add(&recall, 1), add(&[Instruction::Finish], 0));
}

struct Compiler<'a> {
    assembler: Assembler<'a>,
    scopes: &'a Scopes<'a>,
    lifetimes: &'a Lifetimes,
    registers: Registers,
    /// Where a name that is the result of its block has to end up.
    wishes: FxHashMap<Name, Register>,
    entry: Position,
    /// Counted as `Lifetimes` does.
    position: Position,
}

impl Compiler<'_> {
    fn function(
        mut self,
        Capturing { name, function, .. }: &Capturing<'_>,
        held: &[Name],
    ) -> Layout {
        let start = self.assembler.here();
        let closure = self.scopes.closed(*name).is_none().then_some(name);
        let frame = function.parameters.iter().chain(closure).chain(held);
        for (&name, register) in frame.zip(0..) {
            self.assembler.settle(name, register);
            // The result is computed around a shared function's closure, which has to store it.
            let is_pinned = function.is_shared && register == 0;
            let until = if is_pinned { Position::MAX } else { self.last_use(name) };
            self.registers.hold(register, until);
        }
        if !held.is_empty() {
            let (closure, count) = (function.parameters.len() as Register, held.len() as u32);
            self.assembler.emit(Instruction::Unpack { closure, count });
        }
        if function.is_shared {
            self.statements(&function.body.statements);
            self.advance();
            let result = Source::Expression(&function.body.results[0]);
            self.assembler.assign(&[0, 1], &[result, Source::Register(0)]);
            self.assembler.emit(Instruction::Remember);
            self.assembler.emit(Instruction::Return);
        } else {
            self.tail_block(&function.body);
        }
        debug_assert_eq!(self.position, self.lifetimes.end_of(self.entry));
        Layout { start, end: self.assembler.here(), frame_size: self.assembler.frame_size }
    }

    fn last_use(&self, name: Name) -> Position {
        self.lifetimes.last_use(name, self.entry)
    }

    /// Moves on to the next position. What it reads for the last time may be written by it.
    fn advance(&mut self) {
        self.registers.release_through(self.position);
        self.assembler.scratch_from(self.registers.top());
        self.position += 1;
        self.registers.release_through(self.position);
    }

    /// A block whose results are the function's.
    fn tail_block(&mut self, block: &Block) {
        let Some(last) = self.tail_statement(block) else {
            let results = block.results.len() as u32;
            self.block(block, &Vec::from_iter(0..results));
            self.assembler.emit(Instruction::Return);
            return;
        };
        self.statements(&block.statements[..last]);
        self.advance();
        match &block.statements[last].operation {
            Operation::If { condition, then, otherwise } => {
                let to_otherwise = self.assembler.jump_if(condition, false);
                self.tail_block(then);
                self.assembler.land(to_otherwise);
                self.tail_block(otherwise);
            }
            Operation::Call { callee, arguments } => {
                let closed = self.pass(0, *callee, arguments);
                self.assembler.emit(match closed {
                    Some(function) => Instruction::TailCallClosed { function },
                    None => Instruction::TailCall { arguments: arguments.len() as u32 },
                });
            }
            _ => unreachable!("no other statement is a tail"),
        }
        self.statements(&block.statements[last + 1..]);
        self.advance();
    }

    /// The index of the call or `If` whose results are the block's, if nothing follows it.
    fn tail_statement(&self, block: &Block) -> Option<usize> {
        let last = block.statements.iter().rposition(|statement| !is_copy(statement))?;
        let Statement { targets, operation } = &block.statements[last];
        let results = block.results.iter().map(|result| self.variable(result));
        (matches!(operation, Operation::Call { .. } | Operation::If { .. })
            && results.eq(targets.iter().copied().map(Some)))
        .then_some(last)
    }

    fn variable(&self, value: &Expression) -> Option<Name> {
        match value {
            Expression::Variable(name) => Some(self.scopes.original(*name)),
            _ => None,
        }
    }

    /// Leaves the block's results in these registers.
    fn block(&mut self, block: &Block, results: &[Register]) {
        for (result, &register) in block.results.iter().zip(results) {
            self.wishes.extend(self.variable(result).map(|name| (name, register)));
        }
        self.statements(&block.statements);
        self.advance();
        self.assign(results, &block.results);
    }

    fn assign<'e>(
        &mut self,
        targets: &[Register],
        values: impl IntoIterator<Item = &'e Expression>,
    ) {
        self.assembler.assign(targets, &Vec::from_iter(values.into_iter().map(Source::Expression)));
    }

    fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.advance();
            if is_copy(statement) {
                continue;
            }
            let registers = self.statement(statement);
            self.registers.release_through(self.position);
            self.settle(&statement.targets, &registers);
        }
    }

    fn settle(&mut self, names: &[Name], registers: &[Register]) {
        for (&name, &register) in names.iter().zip(registers) {
            self.assembler.settle(name, register);
            self.registers.hold(register, self.last_use(name));
        }
    }

    /// Returns the registers of the targets.
    fn statement(&mut self, Statement { targets, operation }: &Statement) -> Vec<Register> {
        match operation {
            Operation::Value(value) => {
                let target = self.choose_one(targets[0], self.first_home(value));
                self.assembler.compute(target, value);
                vec![target]
            }
            Operation::Function(_) => self.close(targets[0]),
            Operation::Call { callee, arguments } => self.call(targets, *callee, arguments),
            Operation::If { condition, then, otherwise } => {
                self.if_else(targets, condition, then, otherwise)
            }
            Operation::For { count, index, state, initial, body } => {
                self.for_loop(targets, count, *index, state, initial, body)
            }
            Operation::While { state, initial, test, body } => {
                self.while_loop(targets, state, initial, test, body)
            }
            Operation::NewCell(value) => {
                let value = self.assembler.operand(value);
                let target = self.choose_one(targets[0], None);
                self.assembler.emit(Instruction::NewCell { target, value });
                vec![target]
            }
            Operation::Get(cell) => {
                let (target, cell) = (self.choose_one(targets[0], None), self.home(*cell));
                self.assembler.emit(Instruction::Get { target, cell });
                vec![target]
            }
            Operation::Set(cell, value) => {
                let (cell, value) = (self.home(*cell), self.assembler.operand(value));
                self.assembler.emit(Instruction::Set { cell, value });
                Vec::new()
            }
            Operation::Print(numbers) => {
                let (first, count) = (self.registers.top(), numbers.len() as u32);
                self.assign(&Vec::from_iter(first..first + count), numbers);
                self.assembler.emit(Instruction::Print { first, count });
                Vec::new()
            }
            Operation::Comment(_) => Vec::new(),
            Operation::Halt(halt) => {
                self.assembler.emit(Instruction::Halt(*halt));
                self.registers.choose(&vec![[None; 2]; targets.len()], self.position)
            }
        }
    }

    fn home(&self, name: Name) -> Register {
        self.assembler.home(name).expect("the name is in scope")
    }

    /// The register of the first variable that a value mentions, which the value often replaces.
    fn first_home(&self, value: &Expression) -> Option<Register> {
        match value {
            Expression::Variable(name) => self.assembler.home(*name),
            Expression::Number(_) => None,
            Expression::Binary(_, left, right) => self.first_home(left).or(self.first_home(right)),
            Expression::Select(parts) => self.first_home(&parts[2]).or(self.first_home(&parts[1])),
        }
    }

    fn choose_one(&self, target: Name, second_wish: Option<Register>) -> Register {
        self.registers.choose(&[[self.wishes.get(&target).copied(), second_wish]], self.position)[0]
    }

    fn close(&mut self, name: Name) -> Vec<Register> {
        if self.scopes.closed(name).is_some() {
            return Vec::new();
        }
        let function = self.scopes.number(name);
        let list =
            self.scopes.held[function as usize].iter().map(|&name| self.home(name)).collect();
        let capture_list = self.assembler.code.capture_lists.len() as u32;
        self.assembler.code.capture_lists.push(list);
        let target = self.choose_one(name, None);
        self.assembler.emit(Instruction::Close { target, function, capture_list });
        vec![target]
    }

    /// Fills the start of a callee's frame, and returns the callee's number if it is closed.
    fn pass(&mut self, frame: Register, callee: Name, arguments: &[Expression]) -> Option<u32> {
        let closed = self.scopes.closed(callee);
        let closure = closed.is_none().then_some(Expression::Variable(callee));
        let count = (arguments.len() + closure.iter().len()) as u32;
        self.assign(&Vec::from_iter(frame..frame + count), arguments.iter().chain(&closure));
        closed
    }

    fn call(&mut self, targets: &[Name], callee: Name, arguments: &[Expression]) -> Vec<Register> {
        let frame = self.registers.top();
        let call = match self.pass(frame, callee, arguments) {
            Some(function) => Instruction::CallClosed { frame, function },
            None => Instruction::Call { frame, arguments: arguments.len() as u32 },
        };
        self.assembler.emit(call);
        // Results stay where they arrive, unless the frame would creep up over a row of calls.
        let is_sparse = self.registers.is_sparse();
        let arrivals = frame..frame + targets.len() as u32;
        let wishes: Vec<_> = (targets.iter().zip(arrivals.clone()))
            .map(|(name, arrival)| {
                [self.wishes.get(name).copied(), (!is_sparse).then_some(arrival)]
            })
            .collect();
        let registers = self.registers.choose(&wishes, self.position);
        arrivals.clone().for_each(|arrival| self.assembler.reserve(arrival));
        self.assembler.assign(&registers, &Vec::from_iter(arrivals.map(Source::Register)));
        registers
    }

    fn if_else(
        &mut self,
        targets: &[Name],
        condition: &Expression,
        then: &Block,
        otherwise: &Block,
    ) -> Vec<Register> {
        let wishes: Vec<_> = (targets.iter().zip(then.results.iter().zip(&otherwise.results)))
            .map(|(name, (then, otherwise))| {
                let replaced = self.first_home(otherwise).or(self.first_home(then));
                [self.wishes.get(name).copied(), replaced]
            })
            .collect();
        let registers = self.registers.choose(&wishes, self.lifetimes.end_of(self.position));
        let start = self.assembler.here();
        let to_otherwise = self.assembler.jump_if(condition, false);
        self.block(then, &registers);
        let to_end = self.assembler.emit(Instruction::Jump(0));
        self.assembler.land(to_otherwise.iter().copied());
        self.block(otherwise, &registers);
        if self.assembler.here() == to_end + 1 {
            // The other branch needs no code, so there is nothing to jump over.
            self.assembler.code.instructions.pop();
            self.assembler.land(to_otherwise);
        } else {
            self.assembler.land([to_end]);
        }
        self.assembler.finish_choice(start, &registers);
        registers
    }

    /// Registers for a loop's state, and then for its `counters`, all given their first values.
    fn enter_loop(
        &mut self,
        targets: &[Name],
        initial: &[Expression],
        counters: &[&Expression],
    ) -> Vec<Register> {
        let state = targets.iter().zip(initial);
        let state =
            state.map(|(name, value)| [self.wishes.get(name).copied(), self.first_home(value)]);
        let wishes = state.chain(counters.iter().map(|value| [self.first_home(value), None]));
        let registers = self.registers.choose(&Vec::from_iter(wishes), self.position);
        self.assign(&registers, initial.iter().chain(counters.iter().copied()));
        registers
    }

    fn for_loop(
        &mut self,
        targets: &[Name],
        count: &Expression,
        index_name: Name,
        state: &[Name],
        initial: &[Expression],
        body: &Block,
    ) -> Vec<Register> {
        let mut registers = self.enter_loop(targets, initial, &[count, &Expression::number(0)]);
        let (count, index) = (registers[state.len()], registers[state.len() + 1]);
        registers.truncate(state.len());
        self.settle(state, &registers);
        self.assembler.settle(index_name, index);
        let end = self.lifetimes.end_of(self.position);
        self.registers.hold(count, end);
        self.registers.hold(index, end);
        let scratch = self.registers.top();
        let to_next = self.assembler.emit(Instruction::Jump(0));
        self.block(body, &registers);
        self.assembler.land([to_next]);
        self.assembler.emit(Instruction::Next { index, count, body: to_next + 1 });
        self.assembler.finish_loop(to_next, scratch);
        registers
    }

    fn while_loop(
        &mut self,
        targets: &[Name],
        state: &[Name],
        initial: &[Expression],
        test: &Block,
        body: &Block,
    ) -> Vec<Register> {
        let registers = self.enter_loop(targets, initial, &[]);
        self.settle(state, &registers);
        let scratch = self.registers.top();
        let to_test = self.assembler.emit(Instruction::Jump(0));
        if test.statements.iter().all(is_copy) {
            // With the test at the bottom, a round takes one jump and not two.
            self.statements(&test.statements);
            self.advance();
            self.block(body, &registers);
            self.assembler.land([to_test]);
            let to_body = self.assembler.jump_if(&test.results[0], true);
            self.assembler.aim(to_body, to_test + 1);
        } else {
            self.assembler.land([to_test]);
            self.statements(&test.statements);
            self.advance();
            let to_end = self.assembler.jump_if(&test.results[0], false);
            self.block(body, &registers);
            self.assembler.emit(Instruction::Jump(to_test + 1));
            self.assembler.land(to_end);
        }
        self.assembler.finish_loop(to_test, scratch);
        registers
    }
}
