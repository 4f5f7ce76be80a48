//! What the generators of System T and PCF share: types, scopes over few names, and the terms
//! that both languages have. Every term is written in brackets or as an atom.

use fastrand::Rng;

use crate::arithmetic::pick;
use crate::sample::Sample;

#[derive(Clone, PartialEq)]
pub(crate) enum Type {
    Int,
    Cell,
    Tuple(Vec<Type>),
    Function(Box<Type>, Box<Type>),
}

impl Type {
    pub fn function(argument: &Type, result: &Type) -> Type {
        Type::Function(Box::new(argument.clone()), Box::new(result.clone()))
    }

    fn text(&self) -> String {
        match self {
            Type::Int => "int".into(),
            Type::Cell => "cell".into(),
            Type::Tuple(parts) if parts.is_empty() => "unit".into(),
            Type::Tuple(parts) => {
                format!("({})", parts.iter().map(Type::text).collect::<Vec<_>>().join(" * "))
            }
            Type::Function(argument, result) => {
                format!("({} -> {})", argument.text(), result.text())
            }
        }
    }

    /// The arguments that take a term of this type to one of the type `wanted`.
    fn arguments_to(&self, wanted: &Type) -> Option<Vec<Type>> {
        match self {
            _ if self == wanted => Some(Vec::new()),
            Type::Function(argument, result) => {
                Some([vec![(**argument).clone()], result.arguments_to(wanted)?].concat())
            }
            _ => None,
        }
    }
}

/// Gives a term of one of a language's own forms, with this type and about this size.
pub(crate) type OwnForm = fn(&mut Generator, &Type, usize) -> String;

pub(crate) struct Generator {
    pub random: Rng,
    /// Innermost last.
    pub scope: Vec<(&'static str, Type)>,
    /// How many of the first binders are the file's definitions.
    pub definition_count: usize,
    names: &'static [&'static str],
    has_tuples: bool,
    own_form: OwnForm,
}

impl Generator {
    pub fn new(
        seed: u64,
        names: &'static [&'static str],
        has_tuples: bool,
        own_form: OwnForm,
    ) -> Self {
        let random = Rng::with_seed(seed);
        Generator { random, scope: Vec::new(), definition_count: 0, names, has_tuples, own_form }
    }

    /// Some definitions, and a function from a few numbers to `result`.
    pub fn sample(mut self, extension: &'static str, result: &Type, size: usize) -> Sample {
        let mut text = String::new();
        for _ in 0..self.random.u8(..3) {
            let value_type = self.any_type(2);
            let value = self.term(&value_type, size / 3);
            text += &format!("let {} = {value};\n", self.variable(&value_type));
            self.definition_count = self.scope.len();
        }
        let inputs = self.random.usize(1..3);
        let parameters: Vec<String> = (0..inputs).map(|_| self.variable(&Type::Int)).collect();
        text += &format!("\\{}. {}\n", parameters.join(" "), self.term(result, size));
        let runs = (0..3).map(|_| (0..inputs).map(|_| self.random.u8(..5).to_string()).collect());
        Sample { extension, text, is_signed: false, runs: runs.collect() }
    }

    pub fn any_type(&mut self, depth: usize) -> Type {
        match self.random.u8(..6) {
            0..=2 if depth > 0 => {
                Type::function(&self.any_type(depth - 1), &self.any_type(depth - 1))
            }
            3 if depth > 0 && self.has_tuples => {
                let width = [0, 2, 2, 2, 3][self.random.usize(..5)];
                Type::Tuple((0..width).map(|_| self.any_type(depth - 1)).collect())
            }
            _ => Type::Int,
        }
    }

    /// What `inside` binds goes out of scope after it.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let result = inside(self);
        self.scope.truncate(outer);
        result
    }

    pub fn variable(&mut self, value_type: &Type) -> String {
        self.distinct_variable(value_type, self.scope.len())
    }

    /// Binds a name unlike those from this position of the scope on.
    pub fn distinct_variable(&mut self, value_type: &Type, from: usize) -> String {
        let is_free = |name: &&str| self.scope[from..].iter().all(|(taken, _)| taken != name);
        let free: Vec<&str> = self.names.iter().copied().filter(is_free).collect();
        let Some(name) = self.random.choice(free) else { return "_".into() };
        self.scope.push((name, value_type.clone()));
        name.into()
    }

    fn pattern(&mut self, value_type: &Type, from: usize) -> String {
        match value_type {
            Type::Tuple(parts) if self.random.u8(..4) > 0 => {
                let parts: Vec<String> =
                    parts.iter().map(|part| self.pattern(part, from)).collect();
                format!("({})", parts.join(", "))
            }
            _ if self.random.u8(..4) == 0 => {
                format!("({}: {})", self.distinct_variable(value_type, from), value_type.text())
            }
            _ => self.distinct_variable(value_type, from),
        }
    }

    /// A function whose body is what `body` gives, in one of the spellings.
    pub fn lambda(&mut self, argument: &Type, body: impl FnOnce(&mut Self) -> String) -> String {
        self.scoped(|inner| {
            let parameter = inner.pattern(argument, inner.scope.len());
            let spellings = [("\\", "."), ("λ", "."), ("fn ", " =>"), ("fun ", " ->")];
            let (start, end) = spellings[inner.random.usize(..spellings.len())];
            format!("({start}{parameter}{end} {})", body(inner))
        })
    }

    pub fn term(&mut self, wanted: &Type, size: usize) -> String {
        let half = size / 2;
        match self.random.u8(..10) {
            _ if size == 0 => self.call(wanted, 0).unwrap_or_else(|| self.value(wanted, 0)),
            0..=2 => self.call(wanted, size).unwrap_or_else(|| self.value(wanted, size - 1)),
            3 => {
                let argument = self.any_type(2);
                let function = self.term(&Type::function(&argument, wanted), half);
                let sign = pick(&mut self.random, &[" ", " · "]);
                format!("({function}{sign}{})", self.term(&argument, half))
            }
            4 => {
                let value_type = self.any_type(2);
                let value = self.term(&value_type, half);
                self.scoped(|inner| {
                    let pattern = inner.pattern(&value_type, inner.scope.len());
                    format!("(let {pattern} = {value} in {})", inner.term(wanted, half))
                })
            }
            5 | 6 if *wanted != Type::Int => self.value(wanted, size - 1),
            _ => (self.own_form)(self, wanted, size - 1),
        }
    }

    pub fn value(&mut self, wanted: &Type, size: usize) -> String {
        match wanted {
            Type::Int => self.random.u8(..5).to_string(),
            Type::Cell => format!("(new {})", self.random.u8(..5)),
            Type::Tuple(parts) => {
                let each = parts.iter().map(|part| self.term(part, size / parts.len()));
                format!("({})", each.collect::<Vec<_>>().join(", "))
            }
            Type::Function(argument, result) => {
                self.lambda(argument, |inner| inner.term(result, size))
            }
        }
    }

    /// A variable in scope, with the arguments that give it this type. Size 0 allows none.
    fn call(&mut self, wanted: &Type, size: usize) -> Option<String> {
        let candidates: Vec<(&str, Vec<Type>)> = (self.scope.iter().enumerate())
            .filter(|(at, (name, _))| self.scope[at + 1..].iter().all(|(later, _)| later != name))
            .filter_map(|(_, (name, its_type))| Some((*name, its_type.arguments_to(wanted)?)))
            .filter(|(_, arguments)| arguments.is_empty() == (size == 0))
            .collect();
        let Some((name, arguments)) = self.random.choice(candidates) else {
            return (size > 0).then(|| (self.own_form)(self, wanted, size - 1));
        };
        let each = size / (arguments.len() + 1);
        Some(
            arguments
                .iter()
                .fold(name.into(), |so_far, next| format!("({so_far} {})", self.term(next, each))),
        )
    }
}
