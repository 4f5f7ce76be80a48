(* Each call is made with 1, which must give the result, and with -1, which must be refused. *)
let check expected call =
  assert (call 1 = expected);
  match call (-1) with
  | _ -> assert false
  | exception Invalid_argument _ -> print_string "refused "

let () =
  check 3 (fun n -> Orders.third (fun successor -> abs (successor n)));
  check 2 (fun n -> Orders.third (fun _ -> n));
  check 2 (fun n -> Orders.second_result (fun _ -> (0, n)));
  check 6 (fun n -> snd (Orders.both 5) n);
  check 2 (fun n -> Orders.curried (fun _ _ -> n))
