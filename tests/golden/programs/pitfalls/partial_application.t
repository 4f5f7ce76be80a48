// In OCaml, a partial application at the top level would get a weak type for the unused parameter.
// run: 4 => 7
let constant = λk. λunused. k;
let three = constant 3;
λn. three (λx. x) + n
