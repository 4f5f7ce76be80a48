// run: 4 => 5
// analyze: rank=0; total=true; class=elementary; obstinacy=trivial
let rec forever n = succ(forever n);
\n. succ(n)
