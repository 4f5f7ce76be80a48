// A cell that is never set, made inside a tuple, crashed ocamlopt.
// run: 3 => 1
λn. let (_, s) = while (n, s) = ((let unused = new(1) in n), 1); n > 0 do (n - 1, s) in s
