// error: 2
\(f: int -> int). f + 1
