// run: 1 2 3 4 => 1234
// run: d=4 c=3 1 2 => 1234
let base = 5 + 5;
\((a, b), c) () d. ((a * base + b) * base + c) * base + d
