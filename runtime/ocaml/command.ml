(*: *)
open! Stdlib

let fail code message = prerr_endline ("error: " ^ message); exit code
let refuse problem = fail 2 (problem ^ "\nsignature: " ^ signature)
let from start text = String.sub text start (String.length text - start)
let flags, arguments = List.partition (( = ) "--json") (List.tl (Array.to_list Sys.argv))
(*: printing *)

(* The JSON object starts with the array of what the program prints, and is closed at a limit too. *)
let in_json text = if flags <> [] then print_string text
let open_json () = in_json "{\"printed\":["

let stop message =
  (try in_json "]}\n"; flush stdout with Sys_error _ -> close_out_noerr stdout);
  fail 3 message

(*: in_order *)
let given = Hashtbl.create 16 and unfilled = Queue.of_seq (List.to_seq inputs)

let give name text =
(*: numbered *)
let given = Hashtbl.create 16 and position = ref 0

let check text =
(*: *)
  let digits = if String.starts_with ~prefix:"-" text then from 1 text else text in
  if digits = "" || String.exists (fun c -> c < '0' || c > '9') digits then
    refuse ("the input `" ^ text ^ "` is not a whole number in decimal")
(*: natural *)
  else if digits <> text && String.exists (( <> ) '0') digits then
    refuse ("the input `" ^ text ^ "` is negative, and the program's numbers are naturals")
(*: in_order *)
  else if Hashtbl.mem given name then refuse ("the input `" ^ name ^ "` is given twice")
  else Hashtbl.add given name text

let take argument =
  match String.split_on_char '=' argument with
  | name :: _ :: _ when not (List.mem name inputs) -> refuse ("unknown input `" ^ name ^ "`")
  | name :: (_ :: _ as value) -> give name (String.concat "=" value)
  | _ when Queue.is_empty unfilled -> refuse ("surplus input `" ^ argument ^ "`")
  | _ -> give (Queue.pop unfilled) argument

(*: numbered *)

let give name text =
  if Hashtbl.mem given name then refuse ("the input `" ^ name ^ "` is given twice");
  Hashtbl.add given name text

(* X1 also finds the register x1. *)
let by_name name text =
  let is_number text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text in
  let is_register = String.starts_with ~prefix:"X" name && is_number (from 1 name) in
  let other = if is_register then String.lowercase_ascii name else name in
  match List.find_opt (fun name -> List.mem name inputs) [ name; other ] with
  | Some name -> check text; give name text
  | None -> refuse ("unknown input `" ^ name ^ "`")

let take argument =
  match String.index_opt argument '=' with
  | Some sign -> by_name (String.sub argument 0 sign) (from (sign + 1) argument)
  | None when List.for_all (fun (_, place) -> place < !position) positions ->
    refuse ("surplus input `" ^ argument ^ "`")
  | None ->
    check argument;
    List.iter (fun (name, place) -> if place = !position then give name argument) positions;
    incr position

(*: word *)
let parse text =
  match int_of_string_opt text with
  | Some number -> number
(*: word silent *)
  | None -> fail 3 "overflow: an input does not fit in a machine word (--int word)"

(*: word printing *)
  | None -> open_json (); stop "overflow: an input does not fit in a machine word (--int word)"

(*: deep *)
(* Native OCaml 4 runs on the system's stack, so it starts again under a limit of 1 GiB. Each
   minor collection scans that stack, and a large minor heap makes them few. *)
let enlarge_stack () =
  let is_native_4 = Sys.backend_type = Sys.Native && String.sub Sys.ocaml_version 0 2 = "4." in
  if is_native_4 && Sys.unix then begin
    let script =
      "old=$(ulimit -s); ulimit -s 1048576 2>/dev/null || ulimit -s $(ulimit -H -s); \
       test $(ulimit -s) != $old || exit 127; exec "
    in
    let again = Filename.quote_command Sys.executable_name (flags @ arguments) in
    let code = Sys.command (script ^ again) in
    (* With 127 the limit is as good as it gets, and this process does the work. *)
    if code <> 127 then exit code
  end;
  Gc.set { (Gc.get ()) with stack_limit = 1 lsl 27; minor_heap_size = 1 lsl 23 }

(*: *)
let () =
  List.iter take arguments;
(*: required *)
  let find x = try Hashtbl.find given x with Not_found -> refuse ("missing input `" ^ x ^ "`") in
(*: optional *)
  let find name = Option.value (Hashtbl.find_opt given name) ~default:"0" in
(*: exact *)
  let values = Array.map (Z.of_string_base 10) (Array.map find (Array.of_list inputs)) in
(*: word *)
  let values = Array.map parse (Array.map find (Array.of_list inputs)) in
(*: silent *)
  let member (name, text) = "\"" ^ name ^ "\":\"" ^ text ^ "\"" in
(*: printing *)
  let member (name, text) = ",\"" ^ name ^ "\":\"" ^ text ^ "\"" in
(*: printing clash *)
  let member (name, text) = member ((if name = "printed" then "printed result" else name), text) in
(*: deep *)
  enlarge_stack ();
(*: *)
  if Sys.unix then Sys.set_signal Sys.sigpipe Sys.Signal_ignore;
  try
(*: printing *)
    open_json ();
    let results = compute values in
    if flags <> [] then print_endline ("]" ^ String.concat "" (List.map member results) ^ "}")
(*: silent *)
    let results = compute values in
    if flags <> [] then print_endline ("{" ^ String.concat "," (List.map member results) ^ "}")
(*: named *)
    else List.iter (fun (name, text) -> print_endline (name ^ " = " ^ text)) results
(*: unnamed *)
    else List.iter (fun (_, text) -> print_endline text) results
(*: *)
  with
(*: Limit printing *)
  | Limit message -> stop message
(*: Limit silent *)
  | Limit message -> fail 3 message
(*: deep printing *)
  | Stack_overflow -> stop "calls are nested deeper than the depth limit"
(*: deep silent *)
  | Stack_overflow -> fail 3 "calls are nested deeper than the depth limit"
(*: printing *)
  | Out_of_memory -> stop "the run needs more memory than the system's limit"
(*: silent *)
  | Out_of_memory -> fail 3 "the run needs more memory than the system's limit"
(*: *)
  | Sys_error problem when problem = "Broken pipe" -> close_out_noerr stdout
  | Sys_error problem -> close_out_noerr stdout; fail 2 ("cannot write the results: " ^ problem)
