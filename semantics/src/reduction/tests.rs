use dashu_int::IBig;
use loopc_systemt::{
    Binary, Binding, Domain, Limit, Name, Names, Program, Signature, Term, Type, Unary, Value,
    typing,
};

use super::state::Rule;
use super::{Purpose, ReadBack, Reduction, Stop};

fn program(build: impl FnOnce(&mut Names, Name) -> Term) -> Program {
    let mut names = Names::default();
    let input = names.fresh("n", Type::Int);
    let body = build(&mut names, input);
    let signature = Signature::of_expression(vec!["n".into()], Type::Int);
    let program = Program::with_entry(names, Domain::Natural, vec![], vec![input], body, signature);
    assert_eq!(typing::check(&program), Ok(()));
    program
}

fn run(program: &Program, input: u32, fuel: Option<u64>) -> Result<(Value, Vec<Rule>), Stop<'_>> {
    let (mut reduction, mut rules) = (Reduction::new(program, &[input.into()], fuel), Vec::new());
    while reduction.find_redex()? {
        rules.push(reduction.contract()?);
    }
    Ok((reduction.result(), rules))
}

fn number(number: u32) -> Value {
    Value::Number(IBig::from(number))
}

fn terms(program: &Program, input: u32) -> Vec<String> {
    let (mut reduction, mut terms) = (Reduction::new(program, &[input.into()], None), Vec::new());
    loop {
        let is_going = reduction.find_redex().unwrap();
        let mut read_back = ReadBack::new(&reduction, Purpose::Display, 1000);
        let term = read_back.whole_term();
        terms.push(read_back.text(&term));
        if !is_going {
            return terms;
        }
        reduction.contract().unwrap();
    }
}

/// `rec(n, 0, λi. wrap(λs. s + i))`
fn sum(wrap: impl FnOnce(&mut Names, Term) -> Term) -> Program {
    program(|names, input| {
        let [index, sum] = ["i", "s"].map(|spelling| names.fresh(spelling, Type::Int));
        let added = Term::binary(Binary::Add, Term::Variable(sum), Term::Variable(index));
        let step = Term::lambda(vec![index], wrap(names, Term::lambda(vec![sum], added)));
        Term::rec(Term::Variable(input), Term::number(0), step)
    })
}

#[test]
fn a_recursor_unfolds_fully_and_then_counts_from_one() {
    assert_eq!(
        terms(&sum(|_, round| round), 2),
        [
            "rec(2, 0, λi. λs. s + i)",
            "let s = rec(1, 0, λi. λs. s + i) in s + 2",
            "let s = let s = rec(0, 0, λi. λs. s + i) in s + 1 in s + 2",
            "let s = let s = 0 in s + 1 in s + 2",
            "let s = 0 + 1 in s + 2",
            "let s = 1 in s + 2",
            "1 + 2",
            "3"
        ]
    );
}

#[test]
fn a_round_that_is_no_value_is_computed_before_the_recursion_goes_on() {
    let program = sum(|names, round| {
        let unused = names.fresh("u", Type::Int);
        Term::let_in(vec![Binding::new(vec![unused], Term::number(7))], round)
    });
    let (value, rules) = run(&program, 2, None).unwrap();
    assert_eq!(value, number(3));
    let names: Vec<&str> = rules.iter().map(|rule| rule.name()).collect();
    assert_eq!(names, ["rec-S", "let", "rec-S", "let", "rec-0", "β", "δ", "β", "δ"]);
}

#[test]
fn substitutions_and_the_constructor_cost_nothing() {
    let program = program(|names, input| {
        let copy = names.fresh("x", Type::Int);
        let next = Term::unary(Unary::NextNumeral, Term::Variable(input));
        Term::let_in(vec![Binding::substitution(copy, next)], Term::Variable(copy))
    });
    assert_eq!(run(&program, 4, None), Ok((number(5), vec![])));
}

#[test]
fn fuel_counts_the_tests_of_a_loop() {
    let program = program(|names, input| {
        let state = names.fresh("x", Type::Int);
        let less = Term::unary(Unary::Predecessor, Term::Variable(state));
        Term::while_loop(vec![state], Term::Variable(input), Term::Variable(state), less)
    });
    assert_eq!(run(&program, 3, Some(4)).map(|(_, rules)| rules.len()), Ok(3 * 4 + 2));
    assert_eq!(run(&program, 3, Some(3)), Err(Stop::Limit(Limit::Fuel)));
}

#[test]
fn recursion_goes_a_million_deep_and_fuel_bounds_its_depth() {
    let program = program(|names, input| {
        let name = names.fresh("f", Type::function(Type::Int, Type::Int));
        let count = names.fresh("k", Type::Int);
        let less = Term::unary(Unary::Predecessor, Term::Variable(count));
        let deeper = Term::unary(Unary::Successor, Term::apply(Term::Variable(name), less));
        let body = Term::if_else(Term::Variable(count), deeper, Term::number(0)).into();
        Term::apply(Term::Fix { name, parameters: vec![count], body }, Term::Variable(input))
    });
    assert_eq!(run(&program, 1_000_000, None).unwrap().0, number(1_000_000));
    assert_eq!(run(&program, 5, Some(6)).unwrap().0, number(5));
    assert_eq!(run(&program, 5, Some(5)), Err(Stop::Limit(Limit::Fuel)));
}

#[test]
fn a_delay_is_computed_once_and_a_cell_keeps_its_last_number() {
    let program = program(|names, input| {
        let thunk = names.fresh("t", Type::function(Type::unit(), Type::Int));
        let cell = names.fresh("c", Type::Cell);
        let force = || Term::apply(Term::Variable(thunk), Term::tuple([]));
        let next = Term::unary(Unary::Successor, Term::Variable(input));
        let bindings = vec![
            Binding::new(vec![thunk], Term::Delay(next.into())),
            Binding::new(vec![cell], Term::New(Term::number(0).into())),
            Binding::new(vec![], Term::Set(Term::Variable(cell).into(), force().into())),
        ];
        let stored = Term::Get(Term::Variable(cell).into());
        Term::let_in(bindings, Term::binary(Binary::Multiply, stored, force()))
    });
    let (value, rules) = run(&program, 6, None).unwrap();
    assert_eq!(value, number(49));
    assert_eq!(rules.iter().filter(|&&rule| rule == Rule::Successor).count(), 1);
}
