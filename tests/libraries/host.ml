let show (number : Z.t) : unit = print_endline (Z.to_string number)

let () =
  show (Tools.add (Z.of_int 2) (Z.of_int 3));
  let largest : Z.t = Z.pred (Z.shift_left Z.one 64) in
  show (Tools.add largest Z.one);
  let quotient, rest = Tools.divide (Z.of_int 17) (Z.of_int 5) in
  Printf.printf "%s %s\n" (Z.to_string quotient) (Z.to_string rest);
  show (Tools.iterate_often (fun x -> Z.add x x) (Z.of_int 100) Z.one);
  show (Tools.type_ ())

(* A negative result of the host's own procedure is refused, like a negative argument. *)
let () =
  match Tools.iterate_often Z.neg Z.one Z.one with
  | result -> show result
  | exception Invalid_argument _ -> ()
