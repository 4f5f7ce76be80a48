// run: 3 => 4
// run: 3 --entry double => 6
// run: --entry ten => 10
let double x = x + x;
let ten = double 5;
let main = succ;
let unused x = 0;
