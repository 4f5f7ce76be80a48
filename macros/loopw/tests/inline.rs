//! Programs written in `loopw!`, called from Rust.
#![deny(warnings)]

use std::cell::Cell;
use std::panic::{catch_unwind, resume_unwind};
use std::rc::Rc;
use std::thread;

use loopw::{Natural, loopw};

loopw! {
    proc add(in a: int, b: int; out r: int) { r := a; for i := 1 to b { inc(r); } }

    /// Applies `step` to `start`, `times` times.
    proc repeat(in step: proc (in int; out int), times: int, start: int; out r: int) {
        r := start;
        loop times { step(r; r); }
    }

    proc adder(in amount: int; out f: proc (in int; out int), twice: int) {
        f := proc (in x: int; out y: int) { add(x, amount; y); };
        twice := 2 * amount;
    }

    proc at_successor(in use_it: proc (in proc (in int; out int); out int); out r: int) {
        use_it(proc (in x: int; out y: int) { y := x + 1; }; r);
    }

    proc never_called(in unused: int; out zero: int) {}
}

#[test]
fn a_procedure_is_a_function() {
    assert_eq!(add(2, 3), 5);
    let five = add(2, 3);
    assert_eq!(add(&five, five.clone()), 10);
}

#[test]
fn results_are_exact_past_a_word() {
    assert_eq!(add(u64::MAX, u64::MAX), 2 * u128::from(u64::MAX));
    let constant =
        loopw! { proc (out r: int) { r := 1_0000000000_0000000000_0000000000_0000000000; } };
    assert_eq!(constant().to_string(), format!("1{}", "0".repeat(40)));
}

#[test]
fn closures_go_in_and_come_out() {
    assert_eq!(repeat(|x| x * 2, 100, 1), 1_u128 << 100);
    let (add_seven, fourteen) = adder(7);
    assert_eq!(add_seven(fourteen), 21);
    assert_eq!(repeat(add_seven, 3, 0), 21);
    assert_eq!(at_successor(|successor| successor(Natural::new(41))), 42);
}

#[test]
fn a_closure_of_the_caller_runs_once_for_each_call_even_on_overflow() {
    let calls = Rc::new(Cell::new(0));
    let counter = calls.clone();
    let double = move |x| {
        counter.set(counter.get() + 1);
        x * 2
    };
    assert_eq!(repeat(double, 70, 1), 1_u128 << 70);
    assert_eq!(calls.get(), 70);
}

#[test]
fn an_anonymous_procedure_is_an_expression() {
    let square = loopw! { proc (in x: int; out y: int) { loop x { loop x { inc(y); } } } };
    assert_eq!(repeat(square, 3, 2), 256);
    let with_helper = loopw!(
        cst double = proc (in x: int; out y: int) { y := x + x; };
        proc (in x: int; out y: int) { double(x; y); { inc(y); }_y; { inc(y); }_{y} }
    );
    assert_eq!(with_helper(20), 42);
}

#[test]
fn a_long_chain_of_procedures_is_called_and_freed() {
    loopw! {
        proc chain(in length: int; out f: proc (in int; out int)) {
            f := proc (in x: int; out y: int) { y := x; };
            loop length {
                cst g = f;
                f := proc (in x: int; out y: int) { g(x; y); inc(y); };
            }
        }
    }
    assert_eq!(chain(1_000_000)(Natural::new(5)), 1_000_005);
}

loopw! {
    /// Calls `last` below so many other calls.
    proc below(in calls: int, last: proc (in int; out int); out r: int) {
        var f := last;
        loop calls {
            cst g = f;
            f := proc (in x: int; out y: int) { g(x; y); inc(y); };
        }
        f(0; r);
    }
}

#[test]
fn deep_calls_stay_on_the_callers_thread_however_small_its_stack() {
    let work = || {
        let caller = thread::current().id();
        below(200_000, move |_| Natural::from(u64::from(thread::current().id() == caller)))
    };
    let small = thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap();
    assert_eq!(small.join().unwrap(), 200_001);
}

#[test]
fn a_panic_comes_up_through_deep_calls() {
    let cause = catch_unwind(|| below(200_000, |_| resume_unwind(Box::new(7_u8)))).unwrap_err();
    assert_eq!(cause.downcast_ref(), Some(&7_u8));
    assert_eq!(below(200_000, |x| x), 200_000);
}

#[test]
fn names_are_kept_as_written() {
    loopw! {
        proc addTwo(in self: int; out Self: int) { Self := self + 2; }
        proc r#type(in fn: int; out r: int) { r := fn; }
        proc foo(out runtime: int) { runtime := 1; }
    }
    assert_eq!(addTwo(r#type(foo())), 3);
}

#[test]
fn another_macro_can_write_the_program() {
    macro_rules! scaling {
        ($(#[$about:meta])* $name:ident, $factor:expr) => {
            loopw! { $(#[$about])* proc $name(in x: int; out y: int) { y := x * $factor; } }
        };
    }
    scaling!(triple, 1 + 2);
    scaling!(
        #[doc = "Twice \"x\"."]
        double,
        2
    );
    assert_eq!(triple(double(7)), 42);
}

#[allow(non_upper_case_globals, dead_code)]
mod hostile {
    const acc: u8 = 0;
    const n: u8 = 0;
    struct Natural;
    struct Some;
    trait Clone {}
    mod runtime {}
    mod loopw {}

    ::loopw::loopw! {
        proc factorial(in n: int; out acc: int) { acc := 1; for i := 1 to n { acc := acc * i; } }
    }

    #[test]
    fn the_names_of_the_caller_do_not_matter() {
        assert_eq!(factorial(25), (1..=25).product::<u128>());
    }
}
