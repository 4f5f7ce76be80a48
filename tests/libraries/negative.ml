let () =
  let add_one = Returned_procedure.adder Z.one in
  print_endline (Z.to_string (add_one (Z.of_int 5)));
  match add_one (Z.of_int (-5)) with
  | result -> print_endline (Z.to_string result)
  | exception Invalid_argument _ -> print_endline "refused"
