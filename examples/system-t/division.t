// Quotient and remainder from `succ`, `pred` and `rec` alone. A `rec` whose step ignores both
// its arguments is a test for zero.
//
// run: 17 5 => (3, 2)
// run: 4 4 => (1, 0)

let minus x y = rec(y, x, \i rest. pred(rest));

let count_one divisor (quotient, remainder) =
  rec(minus divisor S(remainder), (S(quotient), 0), \_ _. (quotient, S(remainder)));

\(dividend, divisor). rec(dividend, (0, 0), \i. count_one divisor)
