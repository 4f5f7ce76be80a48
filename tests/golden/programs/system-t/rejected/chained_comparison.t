// error: 2
\n. 1 < n < 3
