//! Well-typed Idealized Algol programs, with effects inside expressions, variables chosen by
//! `if0`, higher-order procedures, partial application, loops and recursion.

use fastrand::Rng;

use crate::sample::Sample;

pub fn generate(seed: u64) -> Sample {
    let mut random = Rng::with_seed(seed);
    // Without variables every argument can be shared, which the compiler treats differently.
    let has_state = random.u8(..4) != 0;
    let mut generator = Generator { random, scope: Vec::new(), has_state, has_variable: false };
    let mut text = String::new();
    for _ in 0..generator.random.usize(..4) {
        let its_type = generator.any_type(2);
        let value = generator.term(&its_type, 4);
        text += &format!("(define {} {value})\n", generator.declare(its_type));
    }
    let inputs = generator.random.usize(..3);
    let names: Vec<String> = (0..inputs).map(|_| generator.declare(Type::Int)).collect();
    let body = if has_state { generator.observed_block() } else { generator.term(&Type::Int, 6) };
    text += &if inputs == 0 { body } else { format!("(lambda ({}) {body})", names.join(" ")) };
    let mut run = || (0..inputs).map(|_| generator.random.i8(-1..5).to_string()).collect();
    let runs = (0..=inputs).map(|_| run()).collect();
    Sample { extension: "ia", text: text + "\n", is_signed: false, runs }
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Command,
    Variable,
    /// The result is never a procedure.
    Procedure(Vec<Type>, Box<Type>),
}

impl Type {
    fn procedure(parameters: &[Type], result: &Type) -> Type {
        let (more, result) = result.parts();
        match [parameters, more].concat() {
            none if none.is_empty() => result.clone(),
            parameters => Type::Procedure(parameters, Box::new(result.clone())),
        }
    }

    fn parts(&self) -> (&[Type], &Type) {
        match self {
            Type::Procedure(parameters, result) => (parameters, result),
            ground => (&[], ground),
        }
    }
}

struct Generator {
    random: Rng,
    /// Text that may stand as a term, with its type: a name, or the start of a recursive call.
    scope: Vec<(String, Type)>,
    has_state: bool,
    has_variable: bool,
}

impl Generator {
    /// Two variables whose last values show in the result.
    fn observed_block(&mut self) -> String {
        self.has_variable = true;
        let [first, second] = [(); 2].map(|()| self.declare(Type::Variable));
        let (command, value) = (self.term(&Type::Command, 5), self.term(&Type::Int, 4));
        let state = format!("(+ (* 1009 (deref {first})) (* 31 (deref {second})))");
        format!("(new ({first} 1) (new ({second} 2) (begin {command} (+ {value} {state}))))")
    }

    fn declare(&mut self, its_type: Type) -> String {
        let name = format!("v{}", self.scope.len());
        self.scope.push((name.clone(), its_type));
        name
    }

    fn scoped(&mut self, text: impl FnOnce(&mut Self) -> String) -> String {
        let (length, has_variable) = (self.scope.len(), self.has_variable);
        let text = text(self);
        self.scope.truncate(length);
        self.has_variable = has_variable;
        text
    }

    fn any_type(&mut self, order: usize) -> Type {
        match self.random.u8(..8) {
            0..3 if order > 0 => {
                let count = self.random.usize(1..3);
                let parameters: Vec<Type> = (0..count).map(|_| self.any_type(order - 1)).collect();
                Type::procedure(&parameters, &self.any_type(0))
            }
            3 if self.has_state => Type::Command,
            4 if self.has_variable => Type::Variable,
            _ => Type::Int,
        }
    }

    fn term(&mut self, wanted: &Type, depth: usize) -> String {
        let Some(less) = depth.checked_sub(1) else { return self.leaf(wanted) };
        match self.random.u8(..20) {
            0 => self.leaf(wanted),
            1..3 => {
                let test = self.term(&Type::Int, less.min(2));
                format!("(if0 {test} {} {})", self.term(wanted, less), self.term(wanted, less))
            }
            3..5 if self.has_state => {
                format!("(begin {} {})", self.term(&Type::Command, less), self.term(wanted, less))
            }
            5..8 => {
                let bound = self.any_type(2);
                let value = self.term(&bound, less);
                format!("({} {value})", self.lambda(&[bound], wanted, less))
            }
            8..10 => self.recursion(wanted, less),
            10..15 if let Some(call) = self.call(wanted, less) => call,
            _ => self.introduction(wanted, less),
        }
    }

    fn leaf(&mut self, wanted: &Type) -> String {
        let fitting = self.scope.iter().filter(|(_, its_type)| its_type == wanted);
        let name = self.random.choice(fitting.collect::<Vec<_>>()).map(|(name, _)| name.clone());
        match (wanted, name) {
            (Type::Variable, name) => name.expect("the type is only asked for where there is one"),
            (_, Some(name)) if self.random.u8(..3) != 0 => name,
            (Type::Int, _) if self.has_variable && self.random.bool() => {
                format!("(deref {})", self.leaf(&Type::Variable))
            }
            (Type::Int, _) => self.random.i8(-2..5).to_string(),
            (Type::Command, _) if self.has_variable => {
                format!("(setref! {0} (+ (deref {0}) 1))", self.leaf(&Type::Variable))
            }
            (Type::Command, _) => "skip".to_owned(),
            (Type::Procedure(parameters, result), _) => self.lambda(parameters, result, 0),
        }
    }

    fn introduction(&mut self, wanted: &Type, depth: usize) -> String {
        match (wanted, self.random.u8(..8)) {
            (Type::Int | Type::Command, 0) if self.has_state => {
                let first = self.term(&Type::Int, depth.min(2));
                self.scoped(|this| {
                    this.has_variable = true;
                    let name = this.declare(Type::Variable);
                    format!("new({name}, {first}).{}", this.term(wanted, depth))
                })
            }
            (Type::Int, 1..3) if self.has_variable => {
                format!("(deref {})", self.term(&Type::Variable, depth))
            }
            // One factor is a numeral, so that no number outgrows the steps that made it.
            (Type::Int, 3) => format!("(* {} {})", self.term(wanted, depth), self.random.i8(-2..4)),
            (Type::Int, choice) => {
                let operator = if choice % 2 == 0 { "+" } else { "-" };
                format!("({operator} {} {})", self.term(wanted, depth), self.term(wanted, depth))
            }
            (Type::Command, 1..3) => self.while_loop(depth),
            (Type::Command, _) if self.has_variable => {
                let target = self.term(&Type::Variable, depth.min(2));
                format!("(setref! {target} {})", self.term(&Type::Int, depth))
            }
            (Type::Procedure(..), 0..2) if *wanted == Type::procedure(&[Type::Int], &Type::Int) => {
                format!("(- {})", self.term(&Type::Int, depth))
            }
            (Type::Procedure(parameters, result), _) => {
                let (now, later) = parameters.split_at(self.random.usize(1..=parameters.len()));
                self.lambda(now, &Type::procedure(later, result), depth)
            }
            _ => self.leaf(wanted),
        }
    }

    fn lambda(&mut self, parameters: &[Type], result: &Type, depth: usize) -> String {
        self.scoped(|this| {
            let names: Vec<String> = parameters.iter().map(|t| this.declare(t.clone())).collect();
            format!("(lambda ({}) {})", names.join(" "), this.term(result, depth))
        })
    }

    /// Gives a procedure in scope as many arguments as leave the wanted type.
    fn call(&mut self, wanted: &Type, depth: usize) -> Option<String> {
        let (rest, result) = wanted.parts();
        let fitting = self.scope.iter().filter_map(|(name, its_type)| {
            let supplied = its_type.parts().0.strip_suffix(rest)?;
            let fits = its_type.parts().1 == result && !supplied.is_empty();
            fits.then(|| (name.clone(), supplied.to_vec()))
        });
        let (name, supplied) = self.random.choice(fitting.collect::<Vec<_>>())?;
        Some(format!("({name}{})", self.arguments(&supplied, depth)))
    }

    fn arguments(&mut self, types: &[Type], depth: usize) -> String {
        types.iter().map(|its_type| format!(" {}", self.term(its_type, depth.min(3)))).collect()
    }

    /// The counter changes in the body or, so that the test has an effect, in the test.
    fn while_loop(&mut self, depth: usize) -> String {
        let (rounds, body) = (self.random.u8(1..4), self.term(&Type::Command, depth));
        let count = "(setref! i (- (deref i) 1))";
        match self.random.bool() {
            true => format!("(new (i {rounds}) (while (deref i) do (begin {body} {count})))"),
            false => format!("(new (i {rounds}) (while (begin {count} (deref i)) {body}))"),
        }
    }

    /// Most recursions count down to 0. The others may well never end.
    fn recursion(&mut self, wanted: &Type, depth: usize) -> String {
        if self.random.u8(..12) == 0 {
            return format!("(rec {})", self.lambda(std::slice::from_ref(wanted), wanted, depth));
        }
        let others: Vec<Type> = (0..self.random.usize(..3)).map(|_| self.any_type(1)).collect();
        let procedure = self.scoped(|this| {
            let (counter, itself) = (this.declare(Type::Int), format!("f{}", this.scope.len()));
            let names: Vec<String> = others.iter().map(|t| this.declare(t.clone())).collect();
            let base = this.term(wanted, depth.min(2));
            let again = format!("({itself} (- {counter} 1))");
            let style = this.random.u8(..4);
            if style < 2 {
                this.scope.push((again.clone(), Type::procedure(&others, wanted)));
            }
            let step = match style {
                0 => this.term(wanted, depth),
                _ => this.tail_call(&again, &names, &others, wanted, depth),
            };
            let names = names.join(" ");
            format!("(rec (lambda ({itself} {counter} {names}) (if0 {counter} {base} {step})))")
        });
        let count = match self.random.u8(..6) {
            0 => self.leaf(&Type::Int),
            _ => self.random.u8(..4).to_string(),
        };
        format!("({procedure} {count}{})", self.arguments(&others, depth))
    }

    /// A term that may end in a call of `again`, which often passes a parameter on unchanged.
    fn tail_call(
        &mut self,
        again: &str,
        names: &[String],
        types: &[Type],
        wanted: &Type,
        depth: usize,
    ) -> String {
        let depth = depth.min(2);
        let arguments = names.iter().zip(types).map(|(name, its_type)| match self.random.bool() {
            true => format!(" {name}"),
            false => format!(" {}", self.term(its_type, depth)),
        });
        let call = format!("({again}{})", arguments.collect::<String>());
        match self.random.u8(..4) {
            0 if self.has_state => format!("(begin {} {call})", self.term(&Type::Command, depth)),
            1 => format!("(if0 {} {call} {})", self.term(&Type::Int, depth), self.term(wanted, 1)),
            _ => call,
        }
    }
}
