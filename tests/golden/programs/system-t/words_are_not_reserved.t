// run: => (3, 4, 5, 3, 1, 2)
let val x = x + 1;
let type x = x;
let lam x = x + 2;
let twice f x = f (f x);
let fst x = x + 1;
let (low, high) = (\pair. pair)
(2, 3);
let end = 3 in (val low, let x = val in x end, lam high, twice fst(1), type low = 2, (\x. \xx. x) 2 0)
