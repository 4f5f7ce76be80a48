// error: 3
let one = 1
let two = 2;
one + two
