// error: 3
let id = \x. x;
(id 1, id (1, 2))
