use dashu_int::IBig;
use loopc_frontend::imperative::tree;
use loopc_frontend::imperative::tree::{Action, Block, Expression, Type, Variables};
use loopc_frontend::{Lowering, Program, Reading, check};
use loopc_syntax::Source;
use loopc_systemt::pure;

use super::{Analysis, Class, Obstinacy, analyze};
use crate::{Execution, converse, imperative};

fn load(name: &str, text: &str) -> Program {
    check(&Source::new(name, text), &Reading::default()).unwrap()
}

fn tree(program: &Program) -> &tree::Program {
    program.imperative_tree().expect("it is imperative")
}

fn purified(program: &Program) -> loopc_systemt::Program {
    pure::purify(program.translation(&[], Lowering::default()).unwrap(), None).unwrap()
}

fn analysis(text: &str) -> Analysis {
    analyze(&load("main.loopw", text)).unwrap()
}

fn of_body(body: &str) -> Analysis {
    analysis(&format!("proc main(in a: int, b: int; out r: int) {{\n{body}\n}}"))
}

const DOUBLE: &str = "proc double(in x: int; out y: int) { y := x; loop x { inc(y); } }";

#[test]
fn depth_is_counted_through_calls_and_procedure_arguments() {
    let iterate = "proc iterate(in f: proc (in int; out int), n: int; out y: int) { y := 1; loop n { f(y; y); } }";
    let with_main = |body| {
        analysis(&format!("{DOUBLE}\n{iterate}\nproc main(in n: int; out r: int) {{ {body} }}"))
    };
    let power = with_main("iterate(double, n; r);");
    assert_eq!((power.loop_depth.value, power.class.value), (2, Class::Elementary));
    let tower = with_main("loop n { iterate(double, r; r); }");
    assert_eq!((tower.loop_depth.value, tower.class.value), (3, Class::PrimitiveRecursive));
    assert!(tower.loop_depth.reason.contains("`loop x` (line 1)"), "{}", tower.loop_depth.reason);
    assert_eq!(with_main("r := n;").loop_depth.value, 0);
}

#[test]
fn functions_are_followed_and_a_recursion_promises_nothing() {
    let of = |main: &str| {
        let functions = "fun twice(n) { loop n do r := r + 2 end; return r }
            fun power(n) { r := 1; loop n do r := twice(r) end; return r }
            fun first(n) { loop n do if n > 3 then return 1 end end; return 0 }
            fun down(n) { if n > 0 then r := down(n - 1) end; return r }";
        analyze(&load("main.while", &format!("{functions}\n{main}"))).unwrap()
    };
    let facts = |main| (of(main).loop_depth.value, of(main).is_total.value, of(main).class.value);
    assert_eq!(facts("x0 := first(x1)"), (1, true, Class::Elementary));
    assert_eq!(facts("x0 := power(x1)"), (2, true, Class::Elementary));
    assert_eq!(facts("loop x1 do x0 := power(x0) end"), (3, true, Class::PrimitiveRecursive));
    let recursive = of("x0 := twice(down(x1))");
    assert!(!recursive.loop_depth.is_known && !recursive.is_total.value);
    assert!(recursive.is_total.reason.contains("`down`"), "{}", recursive.is_total.reason);
    // Its result is constant, but what it prints is not.
    assert!(!of("print x1; x0 := 1; return x0").obstinacy.is_known);
}

#[test]
fn only_a_cycle_of_jumps_makes_a_program_partial() {
    let of = |text| analyze(&load("main.goto", text)).unwrap();
    let cycle = of("A: IF x1 = 0 THEN GOTO B; x1 := x1 - 1; GOTO A; B: HALT");
    assert_eq!((cycle.loop_depth.value, cycle.class.value), (1, Class::Partial));
    assert!(cycle.class.reason.ends_with("the cycle of jumps at line 1"), "{}", cycle.class.reason);
    // Its translation makes x1 rounds, but the machine leaves the first.
    let forward = of("LOOP x1 DO GOTO B END; x0 := 1; B: HALT");
    assert!(forward.is_total.value && !forward.obstinacy.is_known);
}

#[test]
fn an_operator_counts_as_the_loops_that_define_it() {
    let class = |body| of_body(body).class.value;
    assert_eq!(class("r := 1; loop a { r := r + r; }"), Class::Elementary);
    assert_eq!(class("r := 1; loop a { loop r { r := r + 1; } }"), Class::Elementary);
    assert_eq!(class("r := 1; loop a { loop r { r := r + r; } }"), Class::PrimitiveRecursive);
    assert_eq!(class("r := 1; loop a { loop r { r := 2 * r; } }"), Class::PrimitiveRecursive);
    assert_eq!(class("loop a { loop a { loop a * b { r := r + b; } } }"), Class::Elementary);
}

#[test]
fn a_loop_that_builds_thunks_has_rank_zero_but_no_bound_on_its_depth() {
    // A tower of twos, though no loop is inside more than one other in the text of a procedure.
    let tower = of_body(
        "var f := proc (out y: int) { y := 1; };
         loop a { cst g = f; f := proc (out y: int) { var n: int; g(n); y := 1; loop n { loop y { inc(y); } } }; }
         f(r);",
    );
    assert_eq!((tower.rank.value, tower.class.value), (0, Class::PrimitiveRecursive));
}

#[test]
fn a_bound_may_be_computed_from_the_inputs_but_not_from_an_index() {
    let class = |bound: &str| {
        let body = format!(
            "var n := a; loop b {{ inc(n); }} cst m = n;
             var f := proc (in x: int; out y: int) {{ y := x; inc(y); }};
             for i := 1 to a {{ cst g = f; f := proc (in x: int; out y: int) {{ loop {bound} {{ g(y; y); }} }}; }}
             f(0; r);"
        );
        of_body(&body).class.value
    };
    assert_eq!(
        [class("m"), class("i"), class("x")],
        [Class::Elementary, Class::ProvablyTotal, Class::ProvablyTotal]
    );
}

/// Three nested loops are too deep for Meyer and Ritchie, so only their bounds can make these
/// elementary. Each of the others has a loop that feeds `cube` its own result, which is a tower.
#[test]
fn a_parameter_is_an_input_if_every_call_passes_one() {
    let class = |body: &str| {
        let text = format!(
            "proc cube(in x: int; out y: int) {{ y := x; loop x {{ loop x {{ loop x {{ inc(y); }} }} }} }}
             proc twice(in f: proc (in int; out int), x: int; out y: int) {{ f(x; y); f(y; y); }}
             proc shift(in x: int, start: int; out y: int) {{ cube(x; y); cst z = y; y := start; loop z {{ inc(y); }} }}
             proc same(in x: int; out y: int) {{ y := x; }}
             proc main(in n: int; out r: int) {{ {body} }}"
        );
        analysis(&text).class.value
    };
    for body in [
        "cube(n; r); cube(r; r);",
        "twice(cube, n; r);",
        "loop n { shift(n, r; r); }",
        "loop n { same(r; r); } same(n; r); cube(r; r);",
        "var f := same; if n > 2 { f := cube; } f(n; r);",
    ] {
        assert_eq!(class(body), Class::Elementary, "{body}");
    }
    for body in [
        "cube(n; r); loop n { cube(r; r); }",
        "r := 2; loop n { twice(cube, r; r); }",
        "r := 2; loop n { shift(r, n; r); }",
        "r := 2; loop n { cst k = r; proc get(out y: int) { y := k; } get(r); cube(r; r); }",
        "var f := same; if n > 2 { f := cube; } cst g = f; r := 2; loop n { g(r; r); }",
    ] {
        assert_eq!(class(body), Class::PrimitiveRecursive, "{body}");
    }
    for body in [
        "var f := cube; loop n { cst g = f; f := proc (in x: int; out y: int) { twice(g, x; y); }; } f(2; r);",
        "var f := same; loop n { cst g = f; f := proc (in x: int; out y: int) { cube(x; y); g(y; y); }; } f(2; r);",
    ] {
        assert_eq!(class(body), Class::ProvablyTotal, "{body}");
    }
}

#[test]
fn a_cell_can_feed_a_bound_without_passing_through_a_loop() {
    let class = |bound: &str| {
        let text = format!(
            r"\n. let c = new(2) in let cube x = rec(x, x, \_ a. rec(x, a, \_ b. rec(x, b, \_. succ))) in
              let read () = get(c) in let () = rec(n, (), \_ _. set(c, cube ({bound}))) in read ()"
        );
        analyze(&load("main.t", &text)).unwrap().class.value
    };
    assert_eq!([class("n"), class("read ()")], [Class::Elementary, Class::PrimitiveRecursive]);
}

#[test]
fn the_type_is_that_of_the_source() {
    for (name, text, expected) in [
        ("main.t", r"\(a, b). a", "int * int -> int"),
        ("main.t", r"\a b. a", "int -> int -> int"),
        ("main.pcf", r"\f. f (f 0)", "(int -> int) -> int"),
    ] {
        assert_eq!(analyze(&load(name, text)).unwrap().program_type, expected);
    }
}

#[test]
fn a_register_is_an_input_until_a_loop_around_it_assigns_it() {
    let class = |body: &str| {
        let text = format!("loop x1 do loop x2 do loop x3 do {body} end end end");
        analyze(&load("main.loop", &text)).unwrap().class.value
    };
    assert_eq!(class("x0++"), Class::Elementary);
    assert_eq!(class("x1++; if x0 then x3 := x3 end"), Class::Elementary);
    assert_eq!(class("x3++; x2 := x3"), Class::PrimitiveRecursive);
    assert_eq!(class("x0++; if x0 then x3 := x0 end"), Class::PrimitiveRecursive);
}

#[test]
fn rank_is_the_highest_level_that_a_loop_carries() {
    let second = of_body("var f: proc (in proc (in int; out int); out int);\nloop a { f := f; }");
    assert_eq!(second.rank.value, 2);
    assert!(second.rank.reason.contains("`loop a` (line 3)"), "{}", second.rank.reason);
    assert_eq!(of_body("var f: proc (in int; out int); f(a; r); loop a { inc(r); }").rank.value, 0);
}

#[test]
fn obstinacy_names_the_input_and_claims_nothing_of_shorthand() {
    let late = of_body("r := b; dec(r); loop 2 { dec(r); } loop r { } loop a { }");
    assert_eq!(late.obstinate_input.as_deref(), Some("b"));
    assert!(late.obstinacy.reason.contains("bound b ∸ 3, so it takes at least b steps"));
    assert!(of_body("loop b - 50 { }").obstinacy.reason.contains("at least b - 49 steps"));
    assert_eq!(of_body("if 2 < 3 { r := a + 2 * 3; }").obstinacy.value, Obstinacy::Trivial);
    for body in [
        "if a < b { r := a; } else { r := b; }",
        "r := a + b;",
        "loop 9999999 { } loop a { }",
        "r := a * b; r := 0;",
        "if a + 1 { r := b; }",
    ] {
        assert_eq!(of_body(body).obstinacy.value, Obstinacy::Unknown, "{body}");
    }
}

#[test]
fn exponentially_many_calls_are_given_up_on() {
    let parameters = "(in f: proc (in int; out int); out y: int)";
    let mut text = format!("{DOUBLE} proc p0{parameters} {{ loop 2 {{ f(y; y); }} }}");
    for level in 0..60 {
        text += &format!("proc p{}{parameters} {{ p{level}(f; y); p{level}(f; y); }}", level + 1);
    }
    let found =
        analysis(&(text + "proc main(in n: int; out r: int) { loop n { p60(double; r); } }"));
    assert_eq!(found.class.value, Class::PrimitiveRecursive);
    assert!(found.loop_depth.reason.contains("too many calls"));
}

/// Theorem A.10 and Lemmas A.6 and A.7, against real runs.
#[test]
fn generated_programs_run_as_their_obstinacy_says() {
    const LARGE: u64 = 1500;
    let (mut obstinate, mut bounded) = (0, 0);
    for sample in (0..300).map(loopc_generators::loopw::generate) {
        let program = load("sample.loopw", &sample.text);
        let found = analyze(&program).unwrap();
        let run = |large: &dyn Fn(&str) -> bool, steps: u64| {
            let inputs = program.signature.inputs.iter();
            let inputs: Vec<IBig> =
                inputs.map(|input| if large(&input.name) { LARGE } else { 1 }.into()).collect();
            imperative::steps::run(tree(&program), &inputs, &mut Execution::new(Some(steps), None))
        };
        if let Some(input) = &found.obstinate_input {
            assert!(run(&|name| name == input, LARGE - 100).is_err(), "{}", sample.text);
            obstinate += 1;
        } else if found.obstinacy.value != Obstinacy::Unknown {
            let steps =
                found.obstinacy.reason.rsplit(" in ").next().unwrap().split(' ').next().unwrap();
            let steps: u64 = steps.parse().unwrap();
            let [small, large] = [false, true].map(|is_large| run(&|_| is_large, steps).unwrap());
            assert_eq!(
                small == large,
                found.obstinacy.value == Obstinacy::Constant,
                "{}",
                sample.text
            );
            assert!(steps == 0 || run(&|_| true, steps - 1).is_err(), "{}", sample.text);
            bounded += 1;
        }
    }
    assert!(obstinate > 20 && bounded > 20, "{obstinate} obstinate, {bounded} constant or trivial");
}

/// Definitions 4.14 and 4.15, on the program itself and not on its translation. Each branch of an
/// `if` is a loop of at most one round.
fn iteration_rank(program: &Program) -> usize {
    fn level(of: &Type) -> usize {
        let Type::Procedure { inputs, outputs } = of else { return 0 };
        inputs.iter().map(|it| level(it) + 1).chain(outputs.iter().map(level)).max().unwrap_or(0)
    }
    fn of_value(value: &Expression, variables: &Variables) -> usize {
        if let Expression::Procedure(it) = value { of_block(&it.body, variables) } else { 0 }
    }
    fn of_loop(body: &Block, variables: &Variables) -> usize {
        let levels = body.annotation.iter().map(|&it| level(&variables[it].value_type));
        levels.fold(of_block(body, variables), usize::max)
    }
    fn of_block(block: &Block, variables: &Variables) -> usize {
        let ranks = block.commands.iter().map(|command| match &command.action {
            Action::Constant(_, value)
            | Action::Local(_, Some(value))
            | Action::Assign(_, value) => of_value(value, variables),
            Action::Call { callee, arguments, .. } => (arguments.iter())
                .map(|it| of_value(it, variables))
                .fold(of_value(callee, variables), usize::max),
            Action::Block(inner) => of_block(inner, variables),
            Action::If { then, otherwise, .. } => {
                of_loop(then, variables).max(of_loop(otherwise, variables))
            }
            Action::For { body, .. } => of_loop(body, variables),
            _ => 0,
        });
        ranks.max().unwrap_or(0)
    }
    let values = tree(program).declarations.iter().map(|it| &it.value);
    values.map(|value| of_value(value, &tree(program).variables)).max().unwrap_or(0)
}

fn recursion_rank(program: &Program) -> usize {
    analyze(program).unwrap().rank.value
}

#[test]
fn proposition_4_18_the_translation_keeps_the_rank() {
    let mut seen = [0; 3];
    for sample in (0..400).map(loopc_generators::loopw::generate) {
        let program = load("sample.loopw", &sample.text);
        // The translation leaves out the top-level procedures that the entry does not use.
        if sample.text.starts_with("proc (") {
            assert_eq!(iteration_rank(&program), recursion_rank(&program), "{}", sample.text);
            seen[iteration_rank(&program)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 2), "ranks seen: {seen:?}");
}

#[test]
fn proposition_5_15_the_converse_translation_keeps_the_rank() {
    let mut higher = 0;
    for sample in (0..200).map(loopc_generators::t_text::generate) {
        let term = load("sample.t", &sample.text);
        let text = converse::translate(&purified(&term)).unwrap();
        let rank = iteration_rank(&load("converse.loopw", &text));
        assert_eq!(rank, recursion_rank(&term), "{}", sample.text);
        higher += usize::from(rank > 1);
    }
    assert!(higher > 20, "only {higher} terms had a rank above 1");
}
