//! The transition rules.

use dashu_int::IBig;
use loopc_frontend::imperative::tree::{Action, Command, Expression, Program, Variable};
use loopc_memory::FxHashMap;
use loopc_memory::make_room;
use loopc_syntax::Span;
use loopc_systemt::{Binary, Limit, MAX_CALL_DEPTH, Value};

use super::state::{Datum, Frame, Head, Meaning, Progress, Rounds, Rule, Scope, Slot, Task};
use crate::arithmetic;
use crate::environment::Levels;
use crate::execution::FRAMES_AHEAD;

/// Frames with many variables meet the depth limit sooner, before they fill the memory.
const SLOTS_FOR_A_FRAME: usize = 2;

/// A state of the entry's body. Call [`Stepper::next_rule`] and [`Stepper::apply`] in turn.
pub(crate) struct Stepper<'p> {
    pub(super) program: &'p Program,
    pub(super) levels: Levels,
    /// The entry's outputs, then the `var`s of the blocks that have begun.
    pub(super) store: Vec<Slot<'p>>,
    /// Never empty: the first is the entry's body.
    pub(super) frames: Vec<Frame<'p>>,
    pub(super) head: Head<'p>,
    pub(super) tasks: Vec<Task<'p>>,
    pub(super) values: Vec<Datum<'p>>,
    pub(super) last_written: usize,
    /// The line that a step has printed, until it is taken.
    pub printed: Option<Vec<IBig>>,
    fuel: Option<u64>,
    procedures_made: u64,
}

impl<'p> Stepper<'p> {
    pub fn new(program: &'p Program, inputs: &[IBig], fuel: Option<u64>) -> Result<Self, Limit> {
        let entry = program.entry_procedure();
        let (rest, annotation) = (&entry.body.commands[..], &entry.body.annotation[..]);
        let progress = Progress::Block { rest, annotation, base: entry.outputs.len() };
        let mut stepper = Stepper {
            program,
            levels: Levels::new(program.variables.count()),
            store: Vec::new(),
            frames: vec![Frame { span: Span::default(), scope: Scope::default(), progress }],
            head: Head::Nothing,
            tasks: Vec::new(),
            values: Vec::new(),
            last_written: 0,
            printed: None,
            fuel,
            procedures_made: 0,
        };
        for declaration in &program.declarations[..program.entry] {
            stepper.tasks.push(Task::Evaluate(&declaration.value));
            while stepper.find_operator() {
                stepper.operate()?;
            }
            let value = stepper.pop_value();
            stepper.bind(declaration.variable, Meaning::Constant(value));
        }
        for (&input, number) in entry.inputs.iter().zip(inputs) {
            stepper.bind(input, Meaning::Constant(Datum::Number(number.clone())));
        }
        let starts: FxHashMap<Variable, Variable> = entry.starts.iter().copied().collect();
        for &output in &entry.outputs {
            let start = starts.get(&output).map(|&input| stepper.fetch(input));
            stepper.declare(output, start);
        }
        Ok(stepper)
    }

    /// The one rule that applies (Remark 3.16), or none at the empty block. Finding it is no step.
    pub fn next_rule(&mut self) -> Result<Option<Rule>, Limit> {
        if self.frames.len().max(self.store.len() / SLOTS_FOR_A_FRAME) > MAX_CALL_DEPTH {
            return Err(Limit::Depth);
        }
        make_room(&mut self.frames, FRAMES_AHEAD)?;
        loop {
            if self.find_operator() {
                return Ok(Some(Rule::Operator));
            }
            let is_outermost = self.frames.len() == 1;
            let top = self.frames.last_mut().expect("the entry's frame stays");
            let rule = match (&self.head, &mut top.progress) {
                (Head::Nothing, Progress::Block { rest, .. }) => match rest.split_off_first() {
                    Some(command) => {
                        self.begin(command);
                        continue;
                    }
                    None if is_outermost => return Ok(None),
                    None => Rule::SeqI,
                },
                (Head::Command(command), _) => match self.classify(command) {
                    Some(rule) => rule,
                    None => continue,
                },
                (Head::Assignment(..), _) => Rule::Assign,
                (Head::For, Progress::Rounds(rounds)) if rounds.reached > IBig::ZERO => Rule::ForII,
                (Head::For, _) => Rule::ForI,
                (Head::While, _) => Rule::While,
                (Head::Test, _) => Rule::If,
                (Head::Nothing, _) => unreachable!("only a block has an empty hole"),
            };
            return Ok(Some(rule));
        }
    }

    /// Makes one transition, by the rule that has just been found.
    pub fn apply(&mut self, rule: Rule) -> Result<(), Limit> {
        if rule == Rule::Operator {
            return self.operate();
        }
        match std::mem::replace(&mut self.head, Head::Nothing) {
            Head::Nothing => self.leave_block(),
            Head::Command(command) => self.perform(command)?,
            Head::Assignment(_, location, number) => self.write(location, Datum::Number(number)),
            Head::For => self.unfold(),
            Head::While => self.unroll()?,
            Head::Test => self.choose_round(),
        }
        Ok(())
    }

    pub fn result(&self) -> Value {
        let outputs = &self.store[..self.program.entry_procedure().outputs.len()];
        let value = |slot: &Slot<'_>| match &slot.value {
            Datum::Number(number) => Value::Number(number.clone()),
            _ => Value::Procedure,
        };
        Value::tuple(outputs.iter().map(value).collect())
    }

    pub(super) fn top(&self) -> &Frame<'p> {
        self.frames.last().expect("the entry's frame stays")
    }

    pub(super) fn meaning(&self, variable: Variable) -> &Meaning<'p> {
        self.levels.find(&self.top().scope, variable.index()).expect("names are resolved")
    }

    fn location(&self, variable: Variable) -> usize {
        let Meaning::Location(location) = self.meaning(variable) else {
            unreachable!("only a mutable variable is written")
        };
        *location
    }

    fn fetch(&self, variable: Variable) -> Datum<'p> {
        match self.meaning(variable) {
            Meaning::Constant(value) => value.clone(),
            Meaning::Location(location) => self.store[*location].value.clone(),
        }
    }

    fn bind(&mut self, variable: Variable, meaning: Meaning<'p>) {
        let top = self.frames.last_mut().expect("the entry's frame stays");
        self.levels.bind(&mut top.scope, variable.index(), meaning);
    }

    fn default_for(&self, variable: Variable) -> Datum<'p> {
        Datum::default_of(&self.program.variables[variable].value_type)
    }

    fn declare(&mut self, variable: Variable, value: Option<Datum<'p>>) {
        self.bind(variable, Meaning::Location(self.store.len()));
        self.store
            .push(Slot { variable, value: value.unwrap_or_else(|| self.default_for(variable)) });
    }

    fn write(&mut self, location: usize, value: Datum<'p>) {
        self.store[location].value = value;
        self.last_written = location;
    }

    fn pop_value(&mut self) -> Datum<'p> {
        self.values.pop().expect("the operands have been evaluated")
    }

    fn push_frame(&mut self, span: Span, progress: Progress<'p>) {
        self.frames.push(Frame { span, scope: self.top().scope.clone(), progress });
    }

    fn block(&self, rest: &'p [Command], annotation: &'p [Variable]) -> Progress<'p> {
        Progress::Block { rest, annotation, base: self.store.len() }
    }

    /// Fetches operands until an operator has all of its own.
    fn find_operator(&mut self) -> bool {
        let is_fetch = |task: &mut Task<'_>| matches!(task, Task::Evaluate(_) | Task::Continue(_));
        while let Some(task) = self.tasks.pop_if(is_fetch) {
            match task {
                Task::Evaluate(Expression::Number(number)) => {
                    self.values.push(Datum::Number(number.clone()))
                }
                Task::Evaluate(Expression::Variable(variable)) => {
                    self.values.push(self.fetch(*variable))
                }
                Task::Evaluate(Expression::Procedure(procedure)) => {
                    self.procedures_made += 1;
                    let (scope, serial) = (self.top().scope.clone(), self.procedures_made);
                    let fuel = procedure.own_name.and(self.fuel).unwrap_or(u64::MAX);
                    self.values.push(Datum::Procedure { procedure, scope, serial, fuel });
                }
                Task::Evaluate(Expression::Not(operand)) => {
                    self.tasks.extend([Task::Negate, Task::Evaluate(operand)])
                }
                Task::Evaluate(Expression::Chain(first, rest)) => {
                    self.tasks.extend([Task::Continue(rest), Task::Evaluate(first)]);
                }
                Task::Continue([(operator, right), rest @ ..]) => {
                    self.tasks.extend([
                        Task::Continue(rest),
                        Task::Operate(*operator),
                        Task::Evaluate(right),
                    ]);
                }
                _ => {}
            }
        }
        !self.tasks.is_empty()
    }

    fn operate(&mut self) -> Result<(), Limit> {
        let (operator, right) = match self.tasks.pop() {
            Some(Task::Operate(operator)) => (operator, self.pop_value()),
            _ => (Binary::Equal, Datum::Number(IBig::ZERO)),
        };
        let left = self.pop_value();
        let result =
            arithmetic::apply(operator, self.program.domain, left.number(), right.number())?;
        self.values.push(Datum::Number(result));
        Ok(())
    }

    fn begin(&mut self, command: &'p Command) {
        self.head = Head::Command(command);
        match &command.action {
            Action::Constant(_, only)
            | Action::Local(_, Some(only))
            | Action::Assign(_, only)
            | Action::For { bound: only, .. }
            | Action::If { condition: only, .. } => self.tasks.push(Task::Evaluate(only)),
            Action::Call { callee, arguments, .. } => {
                self.tasks.extend(arguments.iter().rev().chain([callee]).map(Task::Evaluate));
            }
            Action::Print(values) => self.tasks.extend(values.iter().rev().map(Task::Evaluate)),
            _ => {}
        }
    }

    /// The rule for a command whose operands are known. There is none for a command that only
    /// gives the stepper a new frame or variable, and that is done here.
    fn classify(&mut self, command: &'p Command) -> Option<Rule> {
        self.head = match &command.action {
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::Print(_) => return Some(Rule::Print),
            Action::Constant(..) => return Some(Rule::Cst),
            Action::Assign(..) => return Some(Rule::Assign),
            Action::Increment(_) => return Some(Rule::Inc),
            Action::Decrement(_) => return Some(Rule::Dec),
            Action::Call { .. } => return Some(Rule::Call),
            Action::If { .. } => return Some(Rule::If),
            Action::Local(variable, _) => {
                let value = self.values.pop();
                self.declare(*variable, value);
                Head::Nothing
            }
            Action::Block(block) => {
                self.push_frame(command.span, self.block(&block.commands, &block.annotation));
                Head::Nothing
            }
            Action::For { index, body, .. } => {
                let last = self.pop_value().number().clone();
                let rounds = Rounds { index: *index, body, reached: last.clone(), last };
                self.push_frame(command.span, Progress::Rounds(Box::new(rounds)));
                Head::For
            }
            Action::While { condition, body } => {
                self.push_frame(command.span, Progress::While { condition, body, tests: 0 });
                Head::While
            }
        };
        None
    }

    /// S.CST, S.ASSIGN, S.INC, S.DEC, S.CALL, S.IF and S.PRINT.
    fn perform(&mut self, command: &'p Command) -> Result<(), Limit> {
        match &command.action {
            Action::Constant(variable, _) => {
                let value = self.pop_value();
                self.bind(*variable, Meaning::Constant(value));
            }
            Action::Assign(variable, _) => {
                let value = self.pop_value();
                self.write(self.location(*variable), value);
            }
            action @ (Action::Increment(variable) | Action::Decrement(variable)) => {
                let is_up = matches!(action, Action::Increment(_));
                let operator = if is_up { Binary::Add } else { Binary::Subtract };
                let location = self.location(*variable);
                let number = self.store[location].value.number();
                let number = arithmetic::apply(operator, self.program.domain, number, &IBig::ONE)?;
                self.head = Head::Assignment(command.span, location, number);
            }
            Action::Call { results, .. } => self.call(command.span, results)?,
            Action::Print(_) => {
                self.printed = Some(self.values.drain(..).map(|it| it.number().clone()).collect());
            }
            Action::If { then, otherwise, .. } => {
                let branch = if self.pop_value().number().is_zero() { otherwise } else { then };
                self.push_frame(command.span, self.block(&branch.commands, &branch.annotation));
            }
            _ => unreachable!("no other command has a rule of its own"),
        }
        Ok(())
    }

    /// S.CALL: the arguments are substituted, and the outputs are renamed to the results. A
    /// recursive procedure is substituted for its own name.
    fn call(&mut self, span: Span, results: &'p [Variable]) -> Result<(), Limit> {
        for &result in results {
            self.write(self.location(result), self.default_for(result));
        }
        let mut values = self.values.drain(..);
        let Some(Datum::Procedure { procedure, mut scope, serial, fuel }) = values.next() else {
            drop(values);
            self.push_frame(span, self.block(&[], results));
            return Ok(());
        };
        if let Some(name) = procedure.own_name {
            let fuel = fuel.checked_sub(1).ok_or(Limit::Fuel)?;
            let itself = Datum::Procedure { procedure, scope: scope.clone(), serial, fuel };
            self.levels.bind(&mut scope, name.index(), Meaning::Constant(itself));
        }
        for (input, value) in procedure.inputs.iter().zip(values) {
            self.levels.bind(&mut scope, input.index(), Meaning::Constant(value));
        }
        for (output, &result) in procedure.outputs.iter().zip(results) {
            let location = self.location(result);
            self.levels.bind(&mut scope, output.index(), Meaning::Location(location));
        }
        let progress = self.block(&procedure.body.commands, &procedure.body.annotation);
        self.frames.push(Frame { span, scope, progress });
        Ok(())
    }

    /// S.FOR-I and S.FOR-II.
    fn unfold(&mut self) {
        let Some(Frame { span, progress: Progress::Rounds(rounds), .. }) = self.frames.last_mut()
        else {
            unreachable!("a `for` has its frame")
        };
        if rounds.reached > IBig::ZERO {
            rounds.reached -= IBig::ONE;
            self.head = Head::For;
        } else {
            let (span, body, is_last) = (*span, rounds.body, rounds.reached == rounds.last);
            self.enter_from_loop(span, self.block(&[], &body.annotation), is_last);
        }
    }

    /// S.WHILE: the loop becomes `if condition { body; while condition body }`.
    fn unroll(&mut self) -> Result<(), Limit> {
        let Some(Frame { progress: Progress::While { condition, tests, .. }, .. }) =
            self.frames.last_mut()
        else {
            unreachable!("a `while` has its frame")
        };
        if Some(*tests) == self.fuel {
            return Err(Limit::Fuel);
        }
        *tests += 1;
        self.tasks.push(Task::Evaluate(condition));
        self.head = Head::Test;
        Ok(())
    }

    /// S.IF, on the conditional that S.WHILE made.
    fn choose_round(&mut self) {
        let &Frame { span, progress: Progress::While { body, .. }, .. } = self.top() else {
            unreachable!("a `while` has its frame")
        };
        let is_over = self.pop_value().number().is_zero();
        let commands = if is_over { &[] } else { &body.commands[..] };
        self.enter_from_loop(span, self.block(commands, &body.annotation), is_over);
    }

    /// Begins a block inside a loop's frame, or in its place if the loop has no more rounds.
    fn enter_from_loop(&mut self, span: Span, block: Progress<'p>, is_last: bool) {
        match self.frames.last_mut() {
            Some(frame) if is_last => frame.progress = block,
            _ => self.push_frame(span, block),
        }
    }

    /// S.SEQ-I: an empty block is dropped, and what follows it is next.
    fn leave_block(&mut self) {
        if let Some(Frame { progress: Progress::Block { base, .. }, .. }) = self.frames.pop() {
            self.store.truncate(base);
        }
        let top = self.frames.last_mut().expect("the entry's frame stays");
        match &mut top.progress {
            Progress::Block { .. } => {}
            Progress::While { .. } => self.head = Head::While,
            Progress::Rounds(rounds) => {
                rounds.reached += IBig::ONE;
                let (span, index, body) = (top.span, rounds.index, rounds.body);
                let (round, is_last) = (rounds.reached.clone(), rounds.reached == rounds.last);
                self.enter_from_loop(span, self.block(&body.commands, &body.annotation), is_last);
                self.bind(index, Meaning::Constant(Datum::Number(round)));
            }
        }
    }
}
