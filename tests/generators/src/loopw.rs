//! Higher-order LOOP^ω programs. They draw on few names, so shadowing is heavy, and some of the
//! names mean something in a target language. A third of the programs pass `--strict`.

use fastrand::Rng;

use crate::arithmetic::{atom, bound, condition, expression, pick};
use crate::sample::Sample;

const NAMES: &[&str] = &["a", "b", "x", "X", "x'", "f", "type", "type_", "self", "end"];

pub fn generate(seed: u64) -> Sample {
    let mut random = Rng::with_seed(seed);
    let is_strict = random.u8(..3) == 0;
    let mut generator =
        Generator { random, is_strict, scope: Vec::new(), procedure_start: 0, commands_left: 0 };
    let mut text = String::new();
    for _ in 0..generator.random.u8(..3) {
        generator.commands_left = 6;
        let (value_type, name) = (generator.value_type(), pick(&mut generator.random, NAMES));
        text += &format!("cst {name} = {};\n", generator.value(&value_type, 0));
        generator.declare(name, value_type, false);
    }
    generator.commands_left = 30;
    let (inputs, outputs) = (generator.random.usize(1..3), generator.random.usize(1..4));
    text += &generator.procedure(&vec![Type::Int; inputs], &vec![Type::Int; outputs], 0);
    let runs = (0..3).map(|_| (0..inputs).map(|_| generator.random.u8(..6).to_string()).collect());
    Sample { extension: "loopw", text: text + "\n", is_signed: false, runs: runs.collect() }
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Procedure(Vec<Type>, Vec<Type>),
}

#[derive(Clone)]
struct Binder {
    name: &'static str,
    value_type: Type,
    is_mutable: bool,
}

struct Generator {
    random: Rng,
    is_strict: bool,
    /// Innermost last.
    scope: Vec<Binder>,
    /// Mutable binders before this position belong to an outer procedure.
    procedure_start: usize,
    commands_left: usize,
}

impl Generator {
    fn declare(&mut self, name: &'static str, value_type: Type, is_mutable: bool) {
        self.scope.push(Binder { name, value_type, is_mutable });
    }

    /// The binders that can be named here and pass the test.
    fn visible(&self, test: impl Fn(&Binder) -> bool) -> Vec<Binder> {
        let is_usable = |&(position, binder): &(usize, &Binder)| {
            let is_shadowed =
                self.scope[position + 1..].iter().any(|later| later.name == binder.name);
            !is_shadowed && (!binder.is_mutable || position >= self.procedure_start) && test(binder)
        };
        self.scope.iter().enumerate().filter(is_usable).map(|(_, binder)| binder.clone()).collect()
    }

    fn choose(&mut self, test: impl Fn(&Binder) -> bool) -> Option<Binder> {
        let visible = self.visible(test);
        self.random.choice(visible)
    }

    fn numbers(&self) -> Vec<&'static str> {
        self.visible(|binder| binder.value_type == Type::Int)
            .iter()
            .map(|binder| binder.name)
            .collect()
    }

    fn value_type(&mut self) -> Type {
        let unary = Type::Procedure(vec![Type::Int], vec![Type::Int]);
        match self.random.u8(..16) {
            0..7 => Type::Int,
            7..11 => unary,
            11 => Type::Procedure(vec![], vec![Type::Int]),
            12 => Type::Procedure(vec![Type::Int; 2], vec![Type::Int; 2]),
            13 => Type::Procedure(vec![unary, Type::Int], vec![Type::Int]),
            14 => Type::Procedure(vec![Type::Int], vec![Type::Int, unary]),
            _ => Type::Procedure(vec![unary.clone()], vec![unary]),
        }
    }

    fn value(&mut self, value_type: &Type, depth: usize) -> String {
        let Type::Procedure(inputs, outputs) = value_type else {
            let numbers = self.numbers();
            return expression(&mut self.random, &numbers, if self.is_strict { 0 } else { 2 });
        };
        match self.choose(|binder| binder.value_type == *value_type) {
            Some(binder) if self.random.u8(..3) == 0 || self.commands_left == 0 => {
                binder.name.into()
            }
            _ => self.procedure(inputs, outputs, depth),
        }
    }

    fn procedure(&mut self, inputs: &[Type], outputs: &[Type], depth: usize) -> String {
        let outer = (self.scope.len(), self.procedure_start);
        self.procedure_start = self.scope.len();
        let names =
            self.random.choose_multiple(NAMES.iter().copied(), inputs.len() + outputs.len());
        let mut parameters = Vec::new();
        for (position, (name, value_type)) in
            names.into_iter().zip(inputs.iter().chain(outputs)).enumerate()
        {
            parameters.push(format!("{name}: {}", show(value_type)));
            self.declare(name, value_type.clone(), position >= inputs.len());
        }
        let text = format!("proc {} {}", modes(&parameters, inputs.len()), self.block(depth));
        self.scope.truncate(outer.0);
        self.procedure_start = outer.1;
        text
    }

    fn block(&mut self, depth: usize) -> String {
        let (outer, indent) = (self.scope.len(), "  ".repeat(depth));
        let mut text = String::from("{\n");
        for _ in 0..self.random.usize(if depth == 0 { 5..10 } else { 1..4 }) {
            if self.commands_left == 0 && depth > 0 {
                break;
            }
            self.commands_left = self.commands_left.saturating_sub(1);
            text += &format!("{indent}  {};\n", self.command(depth + 1));
        }
        // Ending in a use of what the block made keeps most of it from being dead code.
        let call = if self.commands_left > 0 || depth == 0 { self.call(depth + 1) } else { None };
        let command = call.or_else(|| self.count());
        text += &format!("{indent}  {};\n{indent}}}", command.unwrap_or_else(|| "{ }".into()));
        self.scope.truncate(outer);
        text
    }

    fn command(&mut self, depth: usize) -> String {
        let (name, numbers) = (pick(&mut self.random, NAMES), self.numbers());
        let command = match self.random.u8(..if depth < 4 { 24 } else { 17 }) {
            0..5 => Some(self.declaration(name, depth)),
            5..9 => self.choose(|binder| binder.is_mutable).map(|target| {
                format!("{} := {}", target.name, self.value(&target.value_type, depth))
            }),
            9..14 => self.call(depth),
            14..17 => self.count(),
            17 => Some(self.block(depth)),
            18..20 if !self.is_strict => {
                let condition = condition(&mut self.random, &numbers, 1);
                Some(format!("if {condition} {} else {}", self.block(depth), self.block(depth)))
            }
            20 => self.wrapping_loop(name, depth),
            _ => Some(self.for_loop(name, depth, Self::block)),
        };
        command.unwrap_or_else(|| self.declaration(name, depth))
    }

    fn declaration(&mut self, name: &'static str, depth: usize) -> String {
        let (value_type, kind) = (self.value_type(), self.random.u8(..8));
        let text = match kind {
            0..3 => format!("cst {name} = {}", self.value(&value_type, depth)),
            3 => format!("var {name}: {}", show(&value_type)),
            _ => format!("var {name} := {}", self.value(&value_type, depth)),
        };
        self.declare(name, value_type, kind >= 3);
        text
    }

    fn count(&mut self) -> Option<String> {
        let target = self.choose(|binder| binder.is_mutable && binder.value_type == Type::Int)?;
        Some(format!("{}({})", pick(&mut self.random, &["inc", "inc", "dec"]), target.name))
    }

    fn call(&mut self, depth: usize) -> Option<String> {
        let callee = self.choose(|binder| binder.value_type != Type::Int)?;
        let Type::Procedure(inputs, outputs) = &callee.value_type else { return None };
        let mut results: Vec<&str> = Vec::new();
        for output in outputs {
            let is_free = |binder: &Binder| {
                binder.is_mutable && binder.value_type == *output && !results.contains(&binder.name)
            };
            results.push(self.choose(is_free)?.name);
        }
        self.commands_left = self.commands_left.saturating_sub(1);
        let arguments: Vec<String> = inputs.iter().map(|input| self.value(input, depth)).collect();
        Some(format!("{}({}; {})", callee.name, arguments.join(", "), results.join(", ")))
    }

    fn for_loop(
        &mut self,
        index: &'static str,
        depth: usize,
        body: impl FnOnce(&mut Self, usize) -> String,
    ) -> String {
        let numbers = self.numbers();
        let bound = if self.is_strict {
            atom(&mut self.random, &numbers)
        } else {
            bound(&mut self.random, &numbers)
        };
        self.declare(index, Type::Int, false);
        let body = body(self, depth);
        self.scope.pop();
        format!("for {index} := 1 to {bound} {body}")
    }

    /// A loop that builds each round's procedure on the last one's, as Ackermann's function does.
    fn wrapping_loop(&mut self, index: &'static str, depth: usize) -> Option<String> {
        let target = self.choose(|binder| {
            binder.is_mutable && binder.value_type != Type::Int && binder.name != index
        })?;
        let Type::Procedure(inputs, outputs) = &target.value_type else { return None };
        Some(self.for_loop(index, depth, |this, depth| {
            this.declare("last", target.value_type.clone(), false);
            let procedure = this.procedure(inputs, outputs, depth);
            this.scope.pop();
            format!("{{ cst last = {0}; {0} := {procedure}; }}", target.name)
        }))
    }
}

fn show(value_type: &Type) -> String {
    match value_type {
        Type::Int => "int".into(),
        Type::Procedure(inputs, outputs) => {
            format!(
                "proc {}",
                modes(&inputs.iter().chain(outputs).map(show).collect::<Vec<_>>(), inputs.len())
            )
        }
    }
}

fn modes(parameters: &[String], input_count: usize) -> String {
    match parameters.split_at(input_count) {
        ([], outputs) => format!("(out {})", outputs.join(", ")),
        (inputs, outputs) => format!("(in {}; out {})", inputs.join(", "), outputs.join(", ")),
    }
}
