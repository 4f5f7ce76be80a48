// run: 4 => (10, 0)
\n.
  let total = new(0) in
  let before = get(total) in
  let rec add k = if k then let () = set(total, get(total) + k) in add (k - 1) else () in
  let () = add n in
  (get(total), before)
