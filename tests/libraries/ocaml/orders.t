// Each export lets a host's number in by another way.
let third f = f (\x. succ x) + 1;
let second_result f = let (_, b) = f 1 in succ b;
let both n = (succ n, \x. x + n);
let curried f = succ (f 1 2);
let nested (a, (b, f)) = (a + b, (f a + 1, \(x, (y, z)). x + y + z));
\n. n + 1
