(* The benchmark's programs by hand, on unchecked machine words: words WORK INPUT... *)

let collatz (last : int) : int =
  let steps = ref 0 in
  for start = 1 to last do
    let n = ref start in
    while !n <> 1 do
      n := if !n mod 2 = 0 then !n / 2 else (3 * !n) + 1;
      incr steps
    done
  done;
  !steps

let scramble (rounds : int) : int =
  let x = ref 2 in
  for i = 1 to rounds do
    x := ((!x * !x) + i) mod 1_000_003
  done;
  !x

let ackermann (m : int) (n : int) : int =
  let row = ref (fun (x : int) -> x + 1) in
  for _ = 1 to m do
    let previous = !row in
    row :=
      fun x ->
        let y = ref (previous 1) in
        for _ = 1 to x do
          y := previous !y
        done;
        !y
  done;
  !row n

let () =
  let input (position : int) : int = int_of_string Sys.argv.(position + 1) in
  let result =
    match Sys.argv.(1) with
    | "collatz" -> collatz (input 1)
    | "scramble" -> scramble (input 1)
    | "ackermann" -> ackermann (input 1) (input 2)
    | work -> failwith ("no baseline for " ^ work)
  in
  print_endline (string_of_int result)
