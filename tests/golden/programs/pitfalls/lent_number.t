// A closure refers to n while n itself is passed on for the last time. Each level adds n to what
// the next one is given, so the result is x + (1 + … + n).
// run: 0 5 => 5
// run: 4 5 => 15
// run: 3 18446744073709551615 => 18446744073709551621
// overflow: 3 18446744073709551615 => rust ocaml csharp
let rec down (f, n, last) = if n then down((\x. f(x) + n), n - 1, n) + 0 * last else f(last - last) in
\n x. down((\y. x + y), n, n)
