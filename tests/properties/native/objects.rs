//! Closures, shared closures and cells, made and collected while compiled code runs.

use super::{assert_as_natural, on_all_tiers, unoptimised};

#[test]
fn a_shared_closure_is_evaluated_once_and_kept() {
    let text = r"rec(300, (delay(0), 0), \i. \(last, sum).
        let big = 2^70 + i in
        let next = delay(last() + big) in
        let constant = delay(7) in
        let adder = delay(\x. x + big) in
        (next, if i % 3 then sum + next() + next() + constant() else (adder())((adder())(sum))))";
    assert_as_natural(&format!("let (last, sum) = {text} in (last(), sum)"), &[1, 20]);
}

#[test]
fn a_call_may_go_elsewhere_than_to_its_inlined_callee() {
    let text = r"rec(400, (0, 1), \i. \(a, b).
        let c = new(i) in
        let usual = \(x, y). (y + get(c), x * 3) in
        let rare = \(x, y). let () = print(x) in let () = set(c, y) in (y % 1000, get(c) % 77) in
        let (a, b) = (if i % 97 then usual else rare)(a, b) in
        (a + get(c), b))";
    assert_as_natural(text, &[1, 30]);
}

#[test]
fn a_long_chain_of_closures_is_called_and_freed() {
    let text = r"rec(2, 0, \round. \sum. sum + (rec(200000, \x. x, \i. \f. \x. f(x) + i))(round))";
    let (_, result) = on_all_tiers(text, &unoptimised(), &[100]);
    assert_eq!(result, Ok((200_000_u64 * 200_001 + 3).to_string()));
}

#[test]
fn pending_calls_keep_their_cells_and_big_numbers() {
    let text = r"let rec down n =
          if n then
            let c = new(3^50 * n) in
            let waste = rec(3, 0, \i. \w. get(new(w + 5^40))) in
            let below = down(n - 1) in
            get(c) + below + waste % 7
          else 0
        in down(700)";
    assert_as_natural(text, &[1, 50]);
}
