// An `if` with an empty arm is turned round or merged, and its body then repeats the one before.
// run: 0 0 => 1
// run: 0 1 => 0
// run: 0 2 => 10
// run: 1 1 => 11
\a b. let c = new(0) in
let rec raise n = if n then (let _ = raise(n - 1) in set(c, get(c) + 1)) else () in
let rec turned n = if n then (let _ = turned(n - 1) in if a then raise(1) else if b then () else raise(1)) else () in
let rec merged n = if n then (let _ = merged(n - 1) in if a then raise(10) else if b then (if b > 1 then raise(10) else ()) else ()) else () in
let _ = turned(1) in
let _ = merged(1) in
get(c)
