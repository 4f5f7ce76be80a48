// The step's index runs from 1 to n, so it is the factor itself.
//
// run: 5 => 120
// big: 25 => 15511210043330985984000000
// overflow: 25 => rust ocaml csharp

\n. rec(n, 1, \i product. i * product)
