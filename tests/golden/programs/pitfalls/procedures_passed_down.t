// Procedures that take procedures, one that only forwards, and a cell that they all share.
// Each level calls the one before twice, so the cell is raised 2^n times.
// run: 0 => 1
// run: 10 => 1024
\n. let count = new(0) in
let rec levels (apply, action, n) =
  if n then levels((\g. let _ = apply(g) in apply(\u. g(u))), (\u. action(u)), n - 1) else apply(action) in
let _ = levels((\g. g(())), (\u. set(count, get(count) + 1)), n) in
get(count)
