//! First-order System T text that is dense in recursion: in tail position and out of it, inside
//! loops, and inside other recursions that it calls back. Some of it prints, or uses cells.

use fastrand::Rng;

use crate::sample::Sample;

pub fn generate(seed: u64) -> Sample {
    let mut generator = Generator { random: Rng::with_seed(seed), names: 0 };
    let scope = Scope { numbers: vec!["a".into(), "b".into()], ..Scope::default() };
    let text = format!("\\(a, b).\n  {}\n", generator.recursion(&scope, 4));
    let runs = (0..3).map(|_| (0..2).map(|_| generator.random.u8(..4).to_string()).collect());
    Sample { extension: "t", text, is_signed: false, runs: runs.collect() }
}

#[derive(Clone, Default)]
struct Scope {
    numbers: Vec<String>,
    cells: Vec<String>,
    /// The start of a call that comes nearer to its end, such as `f(n - 1`.
    calls: Vec<String>,
}

struct Generator {
    random: Rng,
    names: usize,
}

impl Scope {
    fn with(&self, numbers: &[&String]) -> Scope {
        let mut scope = self.clone();
        scope.numbers.extend(numbers.iter().copied().cloned());
        scope
    }
}

impl Generator {
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn atom(&mut self, scope: &Scope) -> String {
        let chosen = scope.numbers.get(self.random.usize(..=scope.numbers.len()));
        chosen.cloned().unwrap_or_else(|| self.random.u8(..3).to_string())
    }

    fn recursion(&mut self, scope: &Scope, depth: usize) -> String {
        let [function, count, other] = ["f", "n", "m"].map(|stem| self.name(stem));
        let mut inner = scope.with(&[&count, &other]);
        let base = self.term(&inner, 1);
        inner.calls.push(format!("{function}({count} - 1"));
        let step = self.term(&inner, depth);
        let (first, second) = (self.atom(scope), self.atom(scope));
        format!(
            "(fix {function}. \\({count}, {other}). if {count} then {step} else {base})(min({first}, 3), {second})"
        )
    }

    fn term(&mut self, scope: &Scope, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.atom(scope) };
        let (call, cell) = (self.random.choice(&scope.calls), self.random.choice(&scope.cells));
        let (name, atom) = (self.name("v"), self.atom(scope));
        let (first, with_name) = (self.term(scope, depth), scope.with(&[&name]));
        match (self.random.u8(..16), call, cell) {
            (0..5, Some(call), _) => format!("{call}, {first})"),
            (5..7, ..) if depth > 0 => self.recursion(scope, depth),
            (7, ..) => format!("(if {atom} > 1 then {first} else {})", self.term(scope, depth)),
            (8, ..) => format!(
                "rec(min({atom}, 2), {first}, \\i. \\{name}. i + {})",
                self.term(&with_name, depth)
            ),
            (9, ..) => format!(
                "(while {name} = {atom}; {name} < 3 do {name} + 1 + {})",
                self.term(&with_name, depth)
            ),
            (10, ..) => format!("(let {name} = {first} in let () = print({name}) in {atom})"),
            (11 | 12, _, Some(cell)) => {
                format!("(let () = set({cell}, get({cell}) + {first}) in get({cell}))")
            }
            (11 | 12, ..) => {
                let mut inner = scope.clone();
                inner.cells.push(name.clone());
                format!("(let {name} = new({atom}) in {} + get({name}))", self.term(&inner, depth))
            }
            (13, ..) => format!("(let {name} = {first} in {})", self.term(&with_name, depth)),
            _ => format!("({first} + {})", self.term(scope, depth)),
        }
    }
}
