// run: 3 => 8
λn. (λx. x + x) · succ(n)
