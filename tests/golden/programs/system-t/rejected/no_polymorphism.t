// error: 3
let id = \x. x in
(id 1, id (1, 2))
