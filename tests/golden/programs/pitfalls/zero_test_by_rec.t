// A test and a predecessor written with `rec` must not count to their operand.
// run: 0 => (0, 0)
// run: 3 => (1, 2)
// big: 1000000000000000000000000000000 => (1, 999999999999999999999999999999)
// overflow: 1000000000000000000000000000000 => rust ocaml csharp
λn. (rec(n, 0, λi. λr. 1), rec(n, 0, λi. λr. pred(i)))
