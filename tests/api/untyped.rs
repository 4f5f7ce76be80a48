//! Addressing machines can run without types.

use loopc::{ErrorKind, Options, RunOptions, Source};

use crate::NO_INPUTS;

/// `omega` applies its argument to itself, which no simple type allows. So `main` is `id id 7`.
const SELF_APPLICATION: &str = "
    machine id = <[_], Load 0; Call 0, []>
    machine omega = <[_], Load 0; 0 <- App(0, 0); Call 0, []>
    machine main = omega @ [id, 7]";

#[test]
fn they_are_rejected_unless_the_caller_allows_them() {
    let source = Source::new("p.eam", SELF_APPLICATION);
    assert_eq!(loopc::check(&source, &Options::new()).unwrap_err().kind(), ErrorKind::Rejected);

    let program = loopc::check(&source, &Options::new().allow_untyped(true)).unwrap();
    assert_eq!(program.run(NO_INPUTS, &RunOptions::new()).unwrap().to_string(), "7\n");
}
