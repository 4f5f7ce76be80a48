// Tuples of no components, as arguments, as results and as a loop's state.
// run: 3 => 3
λn. let nothing = λu: unit. () in
  let () = rec(n, (), λi. λu. nothing u) in
  let count = rec(n, λu: unit. 0, λi. λf. λu: unit. succ(f (nothing u))) in
  count ()
