// Recursion at the type int -> int goes beyond the primitive recursive functions: the outer `rec`
// builds each row of Ackermann's function from the one before.
//
// run: 2 3 => 9
// run: n=3 m=3 => 61

let next_row row n = rec(n, row 1, \i previous. row previous);

/// Ackermann's function.
let ackermann m n = rec(m, succ, \i. next_row) n;
