// error: 2
let one = 1 let two = 2;
one + two
