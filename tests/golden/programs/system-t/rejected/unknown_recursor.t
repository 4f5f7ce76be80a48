// error: 2
#recursor backwards
\n. n
