// Without memory this would take 2^100 steps.
// run: 100 => 1267650600228229401496703205376
// overflow: 100 => rust ocaml csharp
\n. rec(n, delay(1), \i half. delay(half() + half()))()
