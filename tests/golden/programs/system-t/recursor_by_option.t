// says: 3 => --recursor
// run: 3 => 6
// run: 3 --recursor from-zero => 4
// run: 3 --recursor value-first => 40
// run: 3 --recursor value-first,from-zero => 40
\n. rec(n, 5, \power k. 2 * power)
