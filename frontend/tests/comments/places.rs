//! Where each kind of comment goes.

use loopc_frontend::Comments::{All, Documentation, Statements};

use crate::outline::outline;

const PROCEDURES: &str = "// opening

/// Never called.
proc spare(out r: int) { r := 1; /* in spare */ }
// the limit
cst limit = 3;
// above main
/// Runs.
proc main(in a: int, // in the header
          b: int; out r: int) {
  /// Local.
  proc copy(in x: int; out y: int) { y := x; }
  /// no function
  r := a + /* inside */ limit; // after
  for i := 1 to b { inc(r); } // after the loop
  if a > b {
    copy(a; r);
    // end of a block
  } else if a = b { // empty
  } else {
    /* two
     * lines */
    dec(r);
  }
}
// end of the file";

#[test]
fn comments_stay_in_place() {
    let expected = "\
# opening
#
# From spare, which nothing uses:
# Never called.
# in spare
#
# above main
# in the header
/// Runs.
main =
  // the limit
  limit =
  r =
  /// Local.
  copy =
    y =
    y =
  // no function
  // inside
  // after
  r =
  // after the loop
  r =
    r =
  r =
    r =
    // end of a block
    else
    // empty
    r =
      else
      // two
      // lines
      r =
  // end of the file";
    assert_eq!(outline("a.loopw", PROCEDURES, All), expected);
}

#[test]
fn documentation_alone_is_kept_by_default() {
    let outline = outline("a.loopw", PROCEDURES, Documentation);
    let comments: Vec<&str> = outline.lines().filter(|line| line.contains(['/', '#'])).collect();
    assert_eq!(comments, ["/// Runs.", "  /// Local."]);
}

#[test]
fn a_statement_is_quoted_without_its_bodies() {
    let text = "proc main(in n: int; out r: int) {
      var f := proc (in x: int; out y: int) { y := x; }_y;
      for i := 1 to n { r := r /* why */ +   i; }
      if n = 0 { } else if n = 1 { f(n; r); }
    }";
    let expected = "\
# proc main(in n: int; out r: int) { … }
main =
  r =
  // var f := proc (in x: int; out y: int) { … }_y
  f =
    y =
    // y := x
    y =
  // for i := 1 to n { … }
  r =
    // why
    // r := r + i
    r =
  // if n = 0 { } else …
  r, f =
    else
    // if n = 1 { … }
    r, f =
      // f(n; r)
      r =
      else";
    assert_eq!(outline("a.loopw", text, Statements), expected);
}

#[test]
fn an_inlined_command_is_quoted_at_each_copy_and_commented_once() {
    let text = "; opening
(define twice (lambda (c) (begin c c))) ; repeats
(new (x 0)
  (begin (twice (setref! x 1)) ; both
         (twice
           ; sets
           (setref! x 2))
         ; result
         (deref x)))";
    let expected = "\
# opening
#
# On twice:
# repeats
main =
  x =
  // both
  x =
  x =
  // sets
  x =
  x =
  // result";
    assert_eq!(outline("a.ia", text, All), expected);
    assert_eq!(outline("a.ia", text, Statements).matches("// (setref! x 2)").count(), 2);
}

#[test]
fn a_definition_takes_the_comments_above_it_and_inside_it() {
    let text = "/// Doubles.
let rec double n =
  ifz n then 0 // base
  else 2 + double (n - 1);
/// Starts.
let main n = double n + double 1;";
    let expected = "\
# base
# let rec double n =
#   ifz n then 0
#   else 2 + double (n - 1)
/// Doubles.
double =";
    let outline = outline("a.pcf", text, Statements);
    assert!(outline.starts_with(expected), "{outline}");
    assert!(
        outline.contains("# let main n = double n + double 1\n/// Starts.\nmain ="),
        "{outline}"
    );
}

#[test]
fn a_body_without_brackets_goes_on_to_its_closer() {
    let text = "# opening
FOR i := 1 TO n DO
  x += i; # adds
  # last in the loop
END; # after the loop
IF x = 0 THEN x := 1 // first
ELSE
  // second
  x := 2
END";
    let expected = "\
# opening
a =
  i =
  n =
  x =
  // FOR i := 1 TO n DO … END
  i, n, x =
    i =
    // adds
    // x += i
    x =
    // last in the loop
  // after the loop
  // IF x = 0 THEN … ELSE … END
  i, n, x =
    // first
    // x := 1
    x =
    else
    // second
    // x := 2
    x =";
    assert_eq!(outline("a.loop", text, Statements), expected);
}
