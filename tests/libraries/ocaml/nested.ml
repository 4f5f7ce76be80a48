
(* Only the plain translation keeps tuples inside tuples. *)
let () =
  check 6 (fun n -> fst (Orders.nested 5 n abs));
  check 2 (fun n -> fst (snd (Orders.nested 5 5 (fun _ -> n))));
  check 11 (fun n -> snd (snd (Orders.nested 5 5 abs)) 5 (5, n))
