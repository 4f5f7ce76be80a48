// run: 4 5 => 4
// analyze: type=int * int -> int; singular=false
λ(a, b). a
