// A function may be used at several types. What is computed is not copied: there is one cell.
// run: 9 => (((2, 9), 1), 3, 5)
let same x = x;
let swap (a, b) = (b, a);
let counted = let calls = new(0) in \x. let _ = set(calls, get(calls) + 1) in x + get(calls);
let alias = same same;
\n. (swap (same 1, swap (n, 2)), alias succ (counted 1), counted 3)
