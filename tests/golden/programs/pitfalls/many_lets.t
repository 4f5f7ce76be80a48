// As nested lambdas, these would stall mcs.
// run: 1 => 929
λx.
  let x = (x * x + 1) % 1009 in let x = (x * x + 2) % 1009 in
  let x = (x * x + 3) % 1009 in let x = (x * x + 4) % 1009 in
  let x = (x * x + 5) % 1009 in let x = (x * x + 6) % 1009 in
  let x = (x * x + 7) % 1009 in let x = (x * x + 8) % 1009 in
  let x = (x * x + 9) % 1009 in let x = (x * x + 10) % 1009 in
  let x = (x * x + 11) % 1009 in let x = (x * x + 12) % 1009 in
  let x = (x * x + 13) % 1009 in let x = (x * x + 14) % 1009 in
  let x = (x * x + 15) % 1009 in let x = (x * x + 16) % 1009 in
  let x = (x * x + 17) % 1009 in let x = (x * x + 18) % 1009 in
  let x = (x * x + 19) % 1009 in let x = (x * x + 20) % 1009 in
  x
