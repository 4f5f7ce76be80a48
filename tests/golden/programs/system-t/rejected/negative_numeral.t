// error: 2
\n. n + -1
