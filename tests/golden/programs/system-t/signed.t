// run: -7 => (-8, -3, -1, 0, -14)
#signed
\n. (pred(n), n / 2, n % 2, rec(n, 0, \i s. S(s)), n * 3 - -7)
