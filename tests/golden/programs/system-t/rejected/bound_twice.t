// error: 2
\(x, x). x
