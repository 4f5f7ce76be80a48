//! Comments reach the targets' code, even from code that does not.

use loopc::{EmitOptions, Target};

use crate::checked;

const UNUSED: &str = "proc main(in a: int; out r: int) {
  // mark1
  proc unused(in x: int; out y: int) { y := x; /* mark2 */ } // mark3
  /// mark4
  proc kept(in x: int; out y: int) { if x > a { /* mark5 */ y := x; } }
  var h := proc (in x: int; out y: int) { cst z = proc (out q: int) { /* mark6 */ }; y := x; };
  h := kept;
  var w := 3; // mark7
  h(a; r);
}";

#[test]
fn each_comment_is_there_once() {
    let lambda = "\\a. let g = \\y. /* mark1 */ y in /* mark2 */ succ(a)";
    for (program, marks) in [(checked("loopw", UNUSED), 7), (checked("t", lambda), 2)] {
        let plain = EmitOptions::new().optimise(false);
        for options in [plain.clone(), plain.library(true), EmitOptions::new().study(true)] {
            for target in [Target::Rust, Target::OCaml, Target::CSharp] {
                let code = program.emit(target, &options).unwrap();
                let counts = (1..=marks).map(|mark| code.matches(&format!("mark{mark}")).count());
                assert_eq!(Vec::from_iter(counts), vec![1; marks], "{options:?}\n{code}");
            }
        }
    }
}
