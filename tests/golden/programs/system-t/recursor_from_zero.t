// The digits of each result are the indices, in order. The second step is not written as two λs.
// run: 4 => (90123, 90123, 3)
// run: 0 --recursor from-zero => (9, 9, 0)
#recursor from-zero
let append base digit number = number * base + digit;
\n. (rec(n, 9, \k digits. digits * 10 + k), rec(n, 9, append 10), rec(n, 0, \k rest. k))
