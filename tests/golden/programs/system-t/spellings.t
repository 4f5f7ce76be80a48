// run: 3 4 => (7, 12, 6, 5, 1)
# A line that starts with a hash and a space is a comment.
let add = fn (x: nat, y: N) => rec(y, x, fun i -> fun sum -> S(sum));
let times : int → int → int = λx: int. λy. rec(y, 0, λi s. add(s, x));
let twice (f: int -> int) x = f (f x);
let first ((a, _), _) : int = a;
let swap = \p: int × int. let (a, b) = p in (b, a);
\x y. (add(x, y), times · x · y, twice succ y, twice pred (times S(x) 2 - 1), first (swap (0, 1), ()))
