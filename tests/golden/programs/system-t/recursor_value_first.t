// run: 3 => (9123, 6)
#recursor value-first
let scale f factor x = factor * f x;
\n. (rec(n, 9, \digits k. digits * 10 + k), rec(n, \x. x, scale) 1)
