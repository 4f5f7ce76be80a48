(*: out_of_fuel needs Limit *)
let out_of_fuel () : 'a =
  raise (Limit "out of fuel: the run needs a larger --fuel, or never ends")

(*: reach_omega needs Limit *)
let reach_omega () : 'a =
  raise (Limit "the program diverges: it has reached Omega, which never gives a result")

(*: while_loop *)
let rec while_loop (state : 'a) (holds : 'a -> bool) (step : 'a -> 'a) : 'a =
  if holds state then while_loop (step state) holds step else state

(*: share *)
(* The same function, computed at most once. *)
let share (compute : unit -> 'a) : unit -> 'a =
  let result = lazy (compute ()) in
  fun () : 'a -> Stdlib.Lazy.force result

(*: nested *)
(* Keeps a call from being a tail call, so that endless recursion meets the depth limit. *)
let[@inline never] nested result = result

(*: cell *)
(* ocamlopt 4.13 can crash on a plain [ref] that is never assigned. *)
let cell (content : 'a) : 'a ref = ref content

(*: apart *)
(* Keeps a part of a long body a function of its own, which ocamlopt compiles much faster. *)
let[@inline never] apart part = part ()
