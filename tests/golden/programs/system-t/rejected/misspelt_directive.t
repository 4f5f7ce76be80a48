// error: 2
#output r
\n. n
