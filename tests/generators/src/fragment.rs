//! Terms of the fragment that the converse translation is defined on: Definition 5.6 of the LOOP^ω
//! paper, with the pairs and projections of Definition 5.2 written out. Each has one input.

use fastrand::Rng;

use crate::arithmetic::pick;
use crate::sample::Sample;

/// Few, and some that the translation needs too.
const NAMES: &[&str] = &["x", "y", "f", "result", "number", "item1"];

pub fn generate(seed: u64) -> Sample {
    sample(seed, true)
}

pub fn generate_without_products(seed: u64) -> Sample {
    sample(seed, false)
}

fn sample(seed: u64, has_pairs: bool) -> Sample {
    let scope = vec![("n", Type::Int)];
    let mut generator = Generator { random: Rng::with_seed(seed), scope, has_pairs };
    let text = format!("\\(n: int). {}\n", generator.term(&Type::Int, 30));
    let runs = ["0", "1", "3"].map(|input| vec![input.to_owned()]).into();
    Sample { extension: "t", text, is_signed: false, runs }
}

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Function(Box<[Type; 2]>),
    Pair(Box<[Type; 2]>),
}

impl Type {
    fn text(&self) -> String {
        match self {
            Type::Int => "int".into(),
            Type::Function(parts) => format!("({} -> {})", parts[0].text(), parts[1].text()),
            Type::Pair(parts) => format!("(unit -> {} * {})", parts[0].text(), parts[1].text()),
        }
    }
}

struct Generator {
    random: Rng,
    /// Innermost last.
    scope: Vec<(&'static str, Type)>,
    has_pairs: bool,
}

impl Generator {
    fn any_type(&mut self, depth: usize) -> Type {
        let parts = |this: &mut Self| Box::new([0; 2].map(|_| this.any_type(depth - 1)));
        match self.random.u8(..6) {
            0..=2 if depth > 0 => Type::Function(parts(self)),
            3 | 4 if depth > 0 && self.has_pairs => Type::Pair(parts(self)),
            _ => Type::Int,
        }
    }

    /// The variables that no later one hides.
    fn visible(&self) -> Vec<(&'static str, Type)> {
        let is_hidden = |at: usize| self.scope[at + 1..].iter().any(|it| it.0 == self.scope[at].0);
        (0..self.scope.len())
            .filter(|&at| !is_hidden(at))
            .map(|at| self.scope[at].clone())
            .collect()
    }

    fn lambda(&mut self, argument: &Type, body: impl FnOnce(&mut Self) -> String) -> String {
        let name = pick(&mut self.random, NAMES);
        self.scope.push((name, argument.clone()));
        let body = body(self);
        self.scope.pop();
        format!("(\\({name}: {}). {body})", argument.text())
    }

    fn value(&mut self, wanted: &Type, size: usize) -> String {
        let mut variables = self.visible();
        variables.retain(|(_, its_type)| its_type == wanted);
        if let Some((name, _)) = self.random.choice(variables)
            && self.random.u8(..4) > 0
        {
            return name.into();
        }
        match wanted {
            Type::Int => self.random.u8(..4).to_string(),
            Type::Function(parts) => self.lambda(&parts[0], |this| this.term(&parts[1], size)),
            Type::Pair(parts) => {
                let [first, second] = parts.each_ref().map(|part| self.term(part, size / 2));
                format!("(\\(). ({first}, {second}))")
            }
        }
    }

    fn term(&mut self, wanted: &Type, size: usize) -> String {
        let half = size / 2;
        match self.random.u8(..10) {
            _ if size == 0 => self.value(wanted, 0),
            0 if *wanted == Type::Int => {
                let primitive = pick(&mut self.random, &["succ", "pred"]);
                format!("{primitive}({})", self.value(wanted, 0))
            }
            0 => self.value(wanted, size - 1),
            1..=3 => {
                let (count, base) = (self.value(&Type::Int, 0), self.term(wanted, half));
                let round = |this: &mut Self| this.lambda(wanted, |this| this.term(wanted, half));
                format!("rec({count}, {base}, {})", self.lambda(&Type::Int, round))
            }
            4 | 5 if self.has_pairs => self.projection(wanted, size - 1),
            _ => self.application(wanted, half),
        }
    }

    fn projection(&mut self, wanted: &Type, size: usize) -> String {
        let side = self.random.usize(..2);
        let is_fit = |of: &Type| matches!(of, Type::Pair(parts) if parts[side] == *wanted);
        let pair = self.type_in_scope(is_fit).unwrap_or_else(|| {
            let mut parts = [wanted.clone(), self.any_type(1)];
            parts.rotate_left(side);
            Type::Pair(Box::new(parts))
        });
        format!("(let (a, b) = {} () in {})", self.value(&pair, size), ["a", "b"][side])
    }

    /// The function or the argument is a value.
    fn application(&mut self, wanted: &Type, size: usize) -> String {
        let is_fit = |of: &Type| matches!(of, Type::Function(parts) if parts[1] == *wanted);
        let argument = match self.type_in_scope(is_fit) {
            Some(Type::Function(parts)) => parts[0].clone(),
            _ => self.any_type(2),
        };
        let function = Type::Function(Box::new([argument.clone(), wanted.clone()]));
        if self.random.bool() {
            format!("({} {})", self.term(&function, size), self.value(&argument, size))
        } else {
            format!("({} {})", self.value(&function, size), self.term(&argument, size))
        }
    }

    /// Most types would otherwise have no variable that is ever used.
    fn type_in_scope(&mut self, is_fit: impl Fn(&Type) -> bool) -> Option<Type> {
        self.visible().into_iter().map(|(_, its_type)| its_type).rfind(is_fit)
    }
}
