//! `Program::analyze`.

use loopc::{Class, ErrorKind, Obstinacy};

use crate::checked;

#[test]
fn ackermann_has_rank_one_and_is_total() {
    let text = include_str!("../../examples/loopw/ackermann.loopw");
    let analysis = checked("loopw", text).analyze().unwrap();
    assert_eq!((analysis.rank.value, analysis.is_total.value), (1, true));
    assert_eq!(analysis.class.value, Class::ProvablyTotal);
}

#[test]
fn addition_is_obstinate_in_the_input_that_it_counts() {
    let text = "proc add(in a: int, b: int; out r: int) { r := a; loop b { inc(r); } }";
    let analysis = checked("loopw", text).analyze().unwrap();
    assert_eq!(analysis.obstinacy.value, Obstinacy::Obstinate);
    assert_eq!(analysis.obstinate_input.as_deref(), Some("b"));
}

#[test]
fn a_while_loop_promises_nothing() {
    let analysis = checked("while", "WHILE x1 != 0 DO x1-- END").analyze().unwrap();
    assert_eq!((analysis.class.value, analysis.is_total.value), (Class::Partial, false));
}

#[test]
fn addressing_machines_are_refused() {
    let program = checked("eam", "machine main = <[_], Load 0; Call 0, []>");
    assert_eq!(program.analyze().unwrap_err().kind(), ErrorKind::Usage);
}
