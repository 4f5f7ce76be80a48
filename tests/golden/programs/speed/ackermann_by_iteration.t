// Ackermann's function through a general iterator, with the successor written as a sum.
// run: 2 3 => 9
// fast: 4 2 => 20035299304068464649...45587895905719156733
let iterate = λf. λtimes. λx. rec(times, x, λi. λy. f y);
λm. λn. rec(m, λx. 1 + x, λi. λrow. λx. iterate row (succ(x)) 1) n
