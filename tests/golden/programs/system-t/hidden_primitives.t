// The names of primitives are not reserved.
// run: 5 => (5, 7, 3, 6)
let S = \f g x. f x (g x);
let K = \x y. x;
let get = \x. x + 2;
let min = 3;
let not = succ;
\n. (S K get n, get n, min, not n)
