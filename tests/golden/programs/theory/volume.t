// run: 2 3 4 => 24
// analyze: rank=0; loop_depth=3; singular=true; class=elementary
let volume x y z = rec(x, 0, \_ a. rec(y, a, \_ b. rec(z, b, \_ c. succ(c))));
