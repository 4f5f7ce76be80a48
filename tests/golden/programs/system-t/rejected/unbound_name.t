// error: 3
let double = \x. x + x;
\n. doubel n
