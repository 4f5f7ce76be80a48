// says: 2 => --signed
// run: 2 => 0
// run: 2 --signed => 1
\n. if n - 3 < 0 then 1 else 0
