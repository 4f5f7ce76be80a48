// error: 4
let same x = x;
let computed = same same;
(computed 1, computed (1, 2))
