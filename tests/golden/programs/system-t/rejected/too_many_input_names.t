// error: 2
#inputs a b
\n. n
