// Lines keep their order through closures, operands and recursion, and each is written once,
// although the run leaves machine words in its second round.
// run: 0 => 1; 2; 3 1 0; ; 0; printed = 65536; sum = 0
// run: 3 => 1; 2; 3 4 1; ; 1 4294967296; 2 18446744073709551616; 3 340282366920938463463374607431768211456; 3; 2; 1; 6; printed = 340282366920938463463374607431768211456; sum = 6
// run: 1 --json => {"printed":["1","2","3","2","0","1","4294967296","1","1"],"printed result":"4294967296","sum":"1"}
// exit: 1 --fuel 1 => 3
// overflow: 3 => rust ocaml csharp
let noisy x = let () = print x in x;
let twice f x = let () = f x in f (x + 1);
let rec down n = if n then let () = print(n) in n + down (n - 1) else 0;
#outputs printed sum
\n.
  let print_line = noisy 1 + noisy 2 in
  let () = print(print_line, n + 1, n > 1) in
  let () = print() in
  let () = if n > 9 then twice print n else () in
  let output = rec(n, 65536, \i x. let y = x * x in let () = print(i, y) in y) in
  (output, noisy (down n))
