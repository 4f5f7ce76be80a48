//! What the lowering of call by name promises even without the optimiser: the form of its output,
//! and how often an argument is evaluated.

use loopc::{EmitOptions, Options, Program, RunOptions, Source, Target};

fn check(name: &str, text: &str) -> Program {
    loopc::check(&Source::new(name, text), &Options::new()).unwrap_or_else(|e| panic!("{e}"))
}

/// By name, each program here takes far more steps than this allows.
fn result(name: &str, text: &str, input: u64) -> String {
    let options = RunOptions::new().optimise(false).max_steps(2_000_000);
    let results = check(name, text).run(&[input.to_string()], &options);
    results.unwrap_or_else(|error| panic!("{error}\n{text}")).to_string().trim().to_owned()
}

fn translation(name: &str, text: &str) -> String {
    check(name, text).emit(Target::SystemT, &EmitOptions::new().optimise(false)).unwrap()
}

/// Whether the translation has no thunk, no cell and no function inside another.
fn is_first_order(translation: &str) -> bool {
    let closures = ["λ()", "delay", "new(", "->"];
    !closures.iter().any(|word| translation.contains(word))
}

#[test]
fn imperative_programs_become_loops_over_locals() {
    let programs = [
        // A loop that the program defines for itself, used twice and nested.
        "(define for (rec (lambda (for n body) (if0 n skip (begin body (for (- n 1) body))))))
         (lambda (n) (new (x 0) (begin (for n (for n (setref! x (+ (deref x) 1)))) (deref x))))",
        // The call is last only once `when` is inlined.
        "(define when (lambda (test command) (if0 test skip command)))
         (lambda (n) (new (x n) (begin
           (rec (lambda (again) (when (deref x) (begin (setref! x (- (deref x) 1)) again))))
           (deref x))))",
        // The count reads a variable, but not one that the loop writes.
        "(lambda (n) (new (k n) (new (x 0) (begin
           ((rec (lambda (down i) (if0 i skip (begin (setref! x (+ (deref x) i)) (down (- i 1))))))
            (deref k))
           (deref x)))))",
        // A test with an effect, and a chosen variable.
        "(lambda (n) (new (a n) (new (b 0) (begin
           (while (begin (setref! a (- (deref a) 1)) (deref a)) (setref! (if0 (deref b) b a) 1))
           (deref b)))))",
        // The inner loop leaves by going round the outer one.
        "(lambda (n) ((rec (lambda (outer i total) (if0 i total
           ((rec (lambda (inner j sum) (if0 j (outer (- i 1) sum) (inner (- j 1) (+ sum 1)))))
            i total)))) n 0))",
    ];
    for program in programs {
        let text = translation("loop.ia", program);
        assert!(is_first_order(&text) && text.contains("while") && !text.contains("fix"), "{text}");
    }
}

#[test]
fn a_function_of_numbers_stays_one_whatever_its_arguments_read() {
    let text = translation(
        "power.ia",
        "(define power (rec (lambda (power b n) (if0 n 1 (* b (power b (- n 1)))))))
         (lambda (n) (new (x n) (+ (power (deref x) 2) (power 2 (deref x)))))",
    );
    assert!(is_first_order(&text) && text.matches("fix").count() == 1, "{text}");
}

#[test]
fn an_argument_that_may_not_be_needed_is_evaluated_at_most_once() {
    let doubling =
        "let rec f n x = ifz n then 0 else ifz pred n then x else f (pred n) (x * 1 + x * 1) in
                    \\n. f n 1";
    assert_eq!(result("lazy.pcf", doubling, 61), (1_u64 << 60).to_string());
    let unused = "let rec f n x = ifz n then 7 else f (pred n) (x * x) in \\n. f n (fix (\\z. z))";
    assert_eq!(result("unused.pcf", unused, 100), "7");
}

#[test]
fn an_argument_without_effects_is_shared_beside_one_that_has_them() {
    let program = "(define count (rec (lambda (count n) (if0 n 0 (+ 1 (count (- n 1)))))))
        (define repeat (rec (lambda (repeat n command)
          (if0 n skip (begin (repeat (- n 1) command) command)))))
        (lambda (n) (new (x 0) (begin
          ((lambda (slow) (repeat n (setref! x (+ (deref x) slow)))) (count n))
          (deref x))))";
    assert_eq!(result("mixed.ia", program, 5_000), "25000000");
}

#[test]
fn the_work_of_making_a_function_is_shared() {
    let prelude = "let rec down n = ifz n then 0 else down (pred n) in
                   let rec iterate n f x = ifz n then x else iterate (pred n) f (f x) in";
    let functions = [
        "ifz down n then (\\x. succ x) else (\\x. x)",
        "(\\a x. a + x + 1) (down n)",
        "(\\a. let b = down a in \\x. b + x + 1) n",
        "let rec make k = ifz k then (\\x. succ x) else make (pred k) in make n",
    ];
    for function in functions {
        let program = format!("{prelude} \\n. iterate n ({function}) 0");
        assert_eq!(result("staged.pcf", &program, 5_000), "5000");
    }
}

#[test]
fn inlining_stops_at_its_budget() {
    let mut program = "(define p0 (lambda (c) c))\n".to_owned();
    for level in 1..=60 {
        let lower = format!("(p{} c)", level - 1);
        program += &format!("(define p{level} (lambda (c) (begin {lower} {lower})))\n");
    }
    program += "(lambda (n) (new (x 0) (begin
        ((if0 n p60 p10) (setref! x (+ (deref x) 1))) (deref x))))";
    assert!(translation("doubling.ia", &program).len() < 20_000);
    assert_eq!(result("doubling.ia", &program, 1), "1024");
}

#[test]
fn a_chain_of_definitions_is_not_nesting() {
    let mut program = "(define f0 (lambda (x) x))\n".to_owned();
    for link in 1..=5_000 {
        program += &format!("(define f{link} (lambda (x) (+ 1 (f{} x))))\n", link - 1);
    }
    assert_eq!(result("chain.ia", &(program + "f5000"), 2), "5002");
}
