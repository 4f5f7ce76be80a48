// error: 3
let a = (0, 0, 0, 0, 0, 0, 0, 0, 0, 0); let b = (a, a, a, a, a, a, a, a, a, a);
let c = (b, b, b, b, b, b, b, b, b, b); let d = (c, c, c, c, c, c, c, c, c, c); (d, d, d, d, d, d)
