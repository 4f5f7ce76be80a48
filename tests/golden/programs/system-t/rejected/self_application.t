// error: 2
\f. f f
