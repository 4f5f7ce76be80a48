// C# gives no type to a conditional between two lambdas.
// run: 0 5 => 4
// run: 1 5 => 10
λc. λn. (if c then (λx. x + x) else (λx. pred(x))) n
