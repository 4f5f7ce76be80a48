// Clippy takes each pair of branches for the same code.
// run: 0 5 => (0, 5, 1)
// run: 7 5 => (21, 12, 0)
let product = \x. if x then 3 * x else x * 3 in
let sum = \(x, y). if x then x + y else y + x in
let less = \(x, y). if y then x < y else y > x in
\x y. (product x, sum(x, y), less(x, y))
