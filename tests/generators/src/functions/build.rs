//! The random choices.

use std::ops::Range;

use fastrand::Rng;

use super::tree::Expression::{Number, Variable};
use super::tree::{
    Call, Command, Declaration, Expression, Function, Name, Program, REGISTERS, Spelling,
};
use crate::arithmetic::pick;

/// Each lies at the edge of some target's machine word.
const EDGES: &[i128] = &[(1 << 62) - 1, (1 << 63) - 1, (1 << 64) - 1];

pub(super) fn program(seed: u64) -> Program {
    let mut random = Rng::with_seed(seed);
    let (may_diverge, is_signed, prints) = (random.u8(..3) > 0, random.u8(..4) == 0, random.bool());
    let count = random.usize(1..5);
    // These may call themselves and each other. Any function may call an earlier one.
    let first = if may_diverge { random.usize(..=count) } else { count };
    let cycle = first..count.min(first + random.usize(1..4));
    let functions = (0..count).map(|at| function(&mut random, cycle.contains(&at))).collect();
    let (variables, counter, callable, may_return) = Default::default();
    let mut builder = Builder {
        random,
        functions,
        may_diverge,
        prints,
        variables,
        counter,
        callable,
        cycle: 0..0,
        may_return,
    };
    let bodies = (0..count).map(|position| builder.body(position, &cycle)).collect();
    let commands = builder.main();

    let Builder { mut random, functions, .. } = builder;
    let declaration =
        pick(&mut random, &[Declaration::Registers, Declaration::Read, Declaration::Input]);
    let mut inputs = REGISTERS[1..].to_vec();
    if declaration != Declaration::Registers {
        random.shuffle(&mut inputs);
        inputs.truncate(random.usize(1..4));
    }
    let least = if is_signed { -4 } else { 0 };
    let runs = (0..3).map(|_| inputs.iter().map(|_| random.i128(least..7)).collect()).collect();
    let ends_with_return = prints || random.bool();
    Program {
        functions,
        bodies,
        commands,
        inputs,
        declaration,
        ends_with_return,
        may_diverge,
        is_signed,
        runs,
    }
}

fn function(random: &mut Rng, is_recursive: bool) -> Function {
    use Spelling::{Def, DefWithArrow, DefWithModes, Define, Fn, Fun, Procedure, Program};
    let all = [Fun, Fun, Fun, Procedure, Procedure, Def, DefWithModes, DefWithArrow, Define, Fn];
    let spelling = if !is_recursive && random.u8(..10) == 0 { Program } else { pick(random, &all) };
    let (parameters, results): (&[Name], &[Name]) = match spelling {
        Def | Define => (&["x1", "x2"], &["x0"]),
        Fn => (&["x0"], &["x0"]),
        Procedure => (&["a", "b"], pick(random, &[&["r"][..], &["r", "s"], &["b", "r"], &[]])),
        _ => (&["a", "b"], &["r"]),
    };
    let least = usize::from(is_recursive || !matches!(spelling, Fun | Procedure));
    let parameters = parameters[..random.usize(least..=parameters.len())].to_vec();
    Function { spelling, parameters, results: results.to_vec() }
}

struct Builder {
    random: Rng,
    functions: Vec<Function>,
    may_diverge: bool,
    prints: bool,
    /// Those of the present body.
    variables: Vec<Name>,
    /// The variable that a recursion counts down, and that nothing else assigns.
    counter: Option<Name>,
    /// The functions below this may be called anywhere.
    callable: usize,
    /// The functions that may be called here with the counter.
    cycle: Range<usize>,
    may_return: bool,
}

impl Builder {
    fn body(&mut self, position: usize, cycle: &Range<usize>) -> Vec<Command> {
        let Function { spelling, parameters, results } = self.functions[position].clone();
        let scratch = if spelling == Spelling::Fn { &REGISTERS[1..] } else { &["x3", "t"] };
        self.variables = [&parameters, &results, scratch].concat();
        self.may_return = spelling == Spelling::Fun;
        self.counter = (cycle.contains(&position))
            .then(|| if spelling == Spelling::Fn { "x3" } else { parameters[0] });
        self.callable = if self.counter.is_some() { cycle.start } else { position };

        let mut body = self.sequence(1);
        if let Some(counter) = self.counter {
            self.cycle = cycle.clone();
            let mut deeper = vec![Command::Assign(counter, Variable(counter).with("-", Number(1)))];
            deeper.push(self.use_of(if position + 1 < cycle.end {
                position + 1
            } else {
                cycle.start
            }));
            deeper.extend(self.sequence(2));
            self.cycle = 0..0;
            body.push(Command::If(Variable(counter).with(">", Number(0)), deeper, Vec::new()));
        }
        for result in results {
            let value = Variable(result).with("+", self.expression(1));
            body.push(if self.may_return {
                Command::Return(value)
            } else {
                Command::Assign(result, value)
            });
        }
        body
    }

    fn main(&mut self) -> Vec<Command> {
        (self.variables, self.counter, self.may_return) = (REGISTERS.to_vec(), None, false);
        self.callable = self.functions.len();
        let mut commands = self.sequence(0);
        commands.push(self.use_of(self.callable - 1));
        commands
    }

    fn sequence(&mut self, depth: usize) -> Vec<Command> {
        let length = self.random.usize(if depth == 0 { 2..5 } else { 1..3 });
        (0..length).map(|_| self.command(depth)).collect()
    }

    fn command(&mut self, depth: usize) -> Command {
        let (target, inner) = (self.target(), depth + 1);
        // Beside a procedure a `for` is ambiguous, and so is a local variable beside a `fn`.
        let [has_for, has_local] = [Spelling::Procedure, Spelling::Fn]
            .map(|spelling| self.functions.iter().all(|it| it.spelling != spelling));
        match self.random.u8(..if depth < 3 { 22 } else { 11 }) {
            0..2 if self.prints => {
                Command::Print((0..self.random.u8(1..3)).map(|_| self.expression(1)).collect())
            }
            2..5 if let Some(function) = self.callee() => self.use_of(function),
            5..7 if self.may_return && depth > 1 => Command::Return(self.expression(1)),
            11..13 => Command::If(self.condition(), self.sequence(inner), Vec::new()),
            13 => Command::If(self.condition(), self.sequence(inner), self.sequence(inner)),
            14..16 if has_local => Command::Local(target, self.expression(1), self.sequence(inner)),
            16..18 if has_for => {
                Command::For(target, [self.small(3), self.small(5)], self.sequence(inner))
            }
            18..20 if self.may_diverge => {
                // Moving towards the exit in each round makes it likely that the loop ends.
                let condition = Variable(target).with("<", self.small(7));
                let mut body = self.sequence(inner);
                body.insert(0, Command::Assign(target, Variable(target).with("+", Number(2))));
                Command::While(condition, body)
            }
            16.. => Command::Loop(self.small(4), self.sequence(inner)),
            _ => Command::Assign(target, self.expression(2)),
        }
    }

    fn target(&mut self) -> Name {
        let target = pick(&mut self.random, &self.variables);
        if Some(target) == self.counter { self.target() } else { target }
    }

    fn callee(&mut self) -> Option<usize> {
        let all: Vec<usize> = (0..self.callable).chain(self.cycle.clone()).collect();
        self.random.choice(all)
    }

    /// A command that calls the function.
    fn use_of(&mut self, function: usize) -> Command {
        let call = self.call(function, 1);
        let Function { spelling, ref results, .. } = self.functions[function];
        if spelling != Spelling::Procedure {
            return Command::Assign(self.target(), Expression::Call(call));
        }
        let (count, mut targets) = (results.len(), Vec::new());
        while targets.len() < count {
            let target = if self.random.u8(..8) == 0 { "_" } else { self.target() };
            if !targets.contains(&target) {
                targets.push(target);
            }
        }
        Command::Call(call, targets)
    }

    fn call(&mut self, function: usize, depth: usize) -> Call {
        let Function { spelling, ref parameters, .. } = self.functions[function];
        let arguments = (0..parameters.len()).map(|position| match self.counter {
            _ if spelling == Spelling::Fn => Variable(pick(&mut self.random, &self.variables)),
            _ if spelling == Spelling::Program => self.atom(),
            Some(counter) if position == 0 && self.cycle.contains(&function) => Variable(counter),
            _ if position == 0 => self.expression(depth).with("%", Number(4)),
            _ => self.expression(depth),
        });
        Call { function, arguments: arguments.collect() }
    }

    fn atom(&mut self) -> Expression {
        match self.random.u8(..4) {
            0 => Number(self.random.i128(0..5)),
            _ => Variable(pick(&mut self.random, &self.variables)),
        }
    }

    fn expression(&mut self, depth: usize) -> Expression {
        let Some(inner) = depth.checked_sub(1) else { return self.atom() };
        match self.random.u8(..40) {
            0..10
                if let Some(function) = self.callee()
                    && self.functions[function].spelling != Spelling::Procedure =>
            {
                Expression::Call(self.call(function, inner))
            }
            0..28 => {
                let operator = pick(&mut self.random, &["+", "+", "+", "-", "-", "/", "%"]);
                self.expression(inner).with(operator, self.expression(inner))
            }
            28..31 => self.expression(inner).with("*", Number(self.random.i128(0..4))),
            31 => self.expression(inner).with("+", Number(pick(&mut self.random, EDGES))),
            _ => self.atom(),
        }
    }

    fn small(&mut self, end: i128) -> Expression {
        match self.random.u8(..3) {
            0 => Number(self.random.i128(0..end)),
            _ => self.expression(1).with("%", Number(end)),
        }
    }

    fn condition(&mut self) -> Expression {
        let comparison = pick(&mut self.random, &["=", "!=", "<", "<=", ">", ">="]);
        let first = self.expression(1).with(comparison, self.expression(1));
        match self.random.u8(..8) {
            0 => first.with("and", self.atom().with(">", self.atom())),
            1 => first.with("or", self.atom().with("=", self.atom())),
            _ => first,
        }
    }
}
