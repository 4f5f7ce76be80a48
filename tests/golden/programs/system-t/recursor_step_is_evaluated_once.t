// run: 4 => (6, 1)
#recursor value-first, from-zero
\n.
  let count = new(0) in
  let sum = rec(n, 0, let () = set(count, get(count) + 1) in \sum k. sum + k) in
  (sum, get(count))
