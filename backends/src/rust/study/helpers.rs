//! The functions that a file ends with, each only if the program calls it.

use loopc_systemt::Type;

use super::layout::{INDENT, continued, listed};
use super::types::Types;
use crate::prepare::Scope;
use crate::printing::layout::{Doc, render, text};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Helper {
    Recursor,
    While,
    /// Rust's functions do not range over arities, so there is one for each type.
    Fix(Type),
    Delay,
    Plus,
    Minus,
    Times,
    Quotient,
    Remainder,
    Power,
    Numeral,
    New,
    Get,
    Set,
    Print,
    Halt,
}

pub struct Helpers {
    /// The program has chosen its names first.
    scope: Scope,
    used: std::collections::BTreeMap<Helper, String>,
}

impl Helpers {
    pub fn new(scope: Scope) -> Self {
        Helpers { scope, used: Default::default() }
    }

    pub fn name(&mut self, helper: Helper) -> String {
        let wanted = helper.spelling();
        self.used.entry(helper).or_insert_with(|| self.scope.claim(wanted)).clone()
    }

    pub fn definitions(self, types: &mut Types) -> Vec<String> {
        let definition = |(helper, name): (Helper, String)| {
            if let Helper::Fix(function) = &helper {
                return fix(&name, function, types);
            }
            let mut code = helper.template(types).replace("NAME", &name);
            for (blank, of) in [("INT", Type::Int), ("CELL", Type::Cell)] {
                if code.contains(blank) {
                    code = code.replace(blank, &types.spell(&of));
                }
            }
            code
        };
        self.used.into_iter().map(definition).collect()
    }
}

fn fix(name: &str, function: &Type, types: &mut Types) -> String {
    let (argument, result) = function.as_function().expect("a `Fix` is a function");
    let (whole, parts) = (types.spell(function), argument.components());
    let parameters = parts.iter().map(|part| types.spell(part)).chain([whole.clone()]);
    let bound = text("body: impl Fn").append(listed(parameters.map(text).collect()));
    let bound = bound.append(types.result(result)).append(" + Clone + 'static");
    let arguments: Vec<Doc> = (1..=parts.len()).map(|at| text(format!("x{at}"))).collect();
    let call = listed([&arguments[..], &[text(format!("{name}(body.clone())"))]].concat());
    let closure = text("Rc::new(move |").append(continued(arguments)).append("| body").append(call);
    let code =
        text(format!("fn {name}")).append(listed(vec![bound])).append(format!(" -> {whole} {{"));
    let code = code.append(Doc::hardline().append(closure).append(")").nest(INDENT));
    format!(
        "/// The fixed point: `body` gets the function itself as its last argument.\n{}\n}}",
        render(&code, 0)
    )
}

impl Helper {
    fn spelling(&self) -> &'static str {
        match self {
            Helper::Recursor => "recursor",
            Helper::While => "while_loop",
            Helper::Fix(_) => "fix",
            Helper::Delay => "delay",
            Helper::Plus => "plus",
            Helper::Minus => "minus",
            Helper::Times => "times",
            Helper::Quotient => "quotient",
            Helper::Remainder => "remainder",
            Helper::Power => "power",
            Helper::Numeral => "numeral",
            Helper::New => "new_cell",
            Helper::Get => "get",
            Helper::Set => "set",
            Helper::Print => "print",
            Helper::Halt => "halt",
        }
    }

    fn template(&self, types: &Types) -> &'static str {
        match (self, types.is_word, types.is_signed) {
            (Helper::Fix(_), ..) => unreachable!("it depends on its type"),
            (Helper::Recursor, true, _) => {
                "\
/// Gödel's recursor: `step(count, … step(2, step(1, base)) …)`.
fn NAME<T>(count: INT, base: T, step: impl Fn(INT, T) -> T) -> T {
    (1..=count).fold(base, |value, index| step(index, value))
}"
            }
            (Helper::Recursor, false, _) => {
                "\
/// Gödel's recursor: `step(count, … step(2, step(1, base)) …)`.
fn NAME<T>(count: &INT, base: T, step: impl Fn(INT, T) -> T) -> T {
    let indices = std::iter::successors(Some(INT::ONE), |index| Some(index + 1u32));
    indices.take_while(|index| index <= count).fold(base, |value, index| step(index, value))
}"
            }
            (Helper::While, ..) => {
                "\
/// Applies `body` to the state for as long as `test` holds.
fn NAME<T>(mut state: T, test: impl Fn(&T) -> bool, body: impl Fn(T) -> T) -> T {
    while test(&state) {
        state = body(state);
    }
    state
}"
            }
            (Helper::Delay, ..) => {
                "\
/// An argument that is computed when it is first needed, and then remembered.
fn NAME<T: Clone + 'static>(compute: impl Fn() -> T + 'static) -> Rc<dyn Fn() -> T> {
    let value = std::cell::OnceCell::new();
    Rc::new(move || value.get_or_init(&compute).clone())
}"
            }
            (Helper::Plus, ..) => {
                "\
fn NAME(x: INT, y: INT) -> INT {
    x.checked_add(y).expect(\"overflow\")
}"
            }
            (Helper::Minus, true, true) => {
                "\
fn NAME(x: INT, y: INT) -> INT {
    x.checked_sub(y).expect(\"overflow\")
}"
            }
            (Helper::Minus, true, false) => {
                "\
/// Subtraction stops at 0.
fn NAME(x: INT, y: INT) -> INT {
    x.saturating_sub(y)
}"
            }
            (Helper::Minus, false, _) => {
                "\
/// Subtraction stops at 0.
fn NAME(x: &INT, y: &INT) -> INT {
    if x < y { INT::ZERO } else { x - y }
}"
            }
            (Helper::Times, ..) => {
                "\
fn NAME(x: INT, y: INT) -> INT {
    x.checked_mul(y).expect(\"overflow\")
}"
            }
            (Helper::Quotient, true, _) => {
                "\
/// `x / 0` is 0.
fn NAME(x: INT, y: INT) -> INT {
    if y == 0 { 0 } else { x.checked_div(y).expect(\"overflow\") }
}"
            }
            (Helper::Quotient, false, _) => {
                "\
/// `x / 0` is 0.
fn NAME(x: &INT, y: &INT) -> INT {
    if y.is_zero() { INT::ZERO } else { x / y }
}"
            }
            (Helper::Remainder, true, _) => {
                "\
/// `x % 0` is `x`. A remainder always fits, so nothing wraps.
fn NAME(x: INT, y: INT) -> INT {
    if y == 0 { x } else { x.wrapping_rem(y) }
}"
            }
            (Helper::Remainder, false, _) => {
                "\
/// `x % 0` is `x`.
fn NAME(x: &INT, y: &INT) -> INT {
    if y.is_zero() { x.clone() } else { x % y }
}"
            }
            (Helper::Power, true, _) => {
                "\
/// By repeated squaring. It is 1 unless the exponent is positive.
fn NAME(x: INT, y: INT) -> INT {
    if y < 1 {
        return 1;
    }
    let (half, rest) = (NAME(x, y / 2), if y % 2 == 1 { x } else { 1 });
    half.checked_mul(half).and_then(|square| square.checked_mul(rest)).expect(\"overflow\")
}"
            }
            (Helper::Power, false, _) => {
                "\
/// By repeated squaring. It is 1 unless the exponent is positive.
fn NAME(x: &INT, y: &INT) -> INT {
    if *y <= INT::ZERO {
        return INT::ONE;
    }
    let half = NAME(x, &(y / 2u32));
    if (y % INT::from(2u32)).is_zero() { &half * &half } else { &half * &half * x }
}"
            }
            (Helper::Numeral, ..) => {
                "\
/// A number that is too long for a literal of Rust.
fn NAME(digits: &str) -> INT {
    digits.parse().expect(\"overflow\")
}"
            }
            (Helper::New, ..) => {
                "\
fn NAME(value: INT) -> CELL {
    Rc::new(std::cell::RefCell::new(value))
}"
            }
            (Helper::Get, true, _) => {
                "\
fn NAME(cell: &CELL) -> INT {
    *cell.borrow()
}"
            }
            (Helper::Get, false, _) => {
                "\
fn NAME(cell: &CELL) -> INT {
    cell.borrow().clone()
}"
            }
            (Helper::Set, ..) => {
                "\
fn NAME(cell: &CELL, value: INT) {
    cell.replace(value);
}"
            }
            (Helper::Print, ..) => {
                "\
fn NAME(numbers: &[&INT]) {
    let texts: Vec<String> = numbers.iter().map(|number| number.to_string()).collect();
    println!(\"{}\", texts.join(\" \"));
}"
            }
            (Helper::Halt, ..) => {
                "\
/// Stops the run, and so has any type.
fn NAME<T>(reason: &str) -> T {
    panic!(\"{reason}\")
}"
            }
        }
    }
}
