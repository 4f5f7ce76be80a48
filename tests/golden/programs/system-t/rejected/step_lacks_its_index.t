// error: 2
\n. rec(n, 0, \sum. S(sum))
