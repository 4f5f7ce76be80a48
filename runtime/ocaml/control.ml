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

(*: show exact *)
let show : Z.t -> string = Z.to_string

(*: show word *)
let show : int -> string = Int.to_string

(*: print_line library needs show *)
let print_line numbers : unit = print_endline (String.concat " " (List.map show numbers))

(*: print_line executable deep *)
(* OCaml 4 survives a full stack only in its own code, and printing calls C. So whenever the stack
   has grown by 64 KiB, this tries whether there is room for four times as much. *)
let try_stack =
  let rec descend calls = if calls = 0 then 0 else 1 + descend (calls - 1) in
  let tried = ref 0 in
  fun () ->
    let words = (Gc.quick_stat ()).stack_size in
    if words > !tried then begin
      ignore (Sys.opaque_identity (descend 16384));
      tried := words + 8192
    end

(*: print_line executable needs show *)
(* Under --json the numbers go into an array, which the command line opens and closes. *)
let print_line =
  let is_json = Array.mem "--json" Sys.argv and comma = ref "" in
  let element number = print_string (!comma ^ "\"" ^ show number ^ "\""); comma := "," in
  fun numbers ->
(*: print_line executable deep *)
    try_stack ();
(*: print_line executable *)
    if is_json then (List.iter element numbers; flush stdout)
    else print_endline (String.concat " " (List.map show numbers))
