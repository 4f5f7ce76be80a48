(*: *)
(* Inputs from the command line, results to standard output. *)
module Command = struct
  open! Stdlib

  let fail code message =
    prerr_endline ("error: " ^ message);
    exit code

(*: exact *)
  let parse = Z.of_string_base 10

(*: word *)
  let parse text =
    match int_of_string_opt text with
    | Some number -> number
    | None -> fail 3 "overflow: an input does not fit in a machine word (--int word)"

(*: *)
  let from start text = String.sub text start (String.length text - start)
  let is_numeral text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

  (* Each input has a name, and may have a position among the unnamed arguments. *)
  let read signature inputs arguments =
    let refuse problem = fail 2 (problem ^ "\nsignature: " ^ signature) in
    let given = Hashtbl.create 16 and position = ref 0 in
    let check text =
      let has_sign = String.starts_with ~prefix:"-" text in
      if not (is_numeral (if has_sign then from 1 text else text)) then
        refuse ("the input `" ^ text ^ "` is not a whole number in decimal")
(*: natural *)
      else if has_sign && String.exists (fun digit -> digit > '0') text then
        refuse ("the input `" ^ text ^ "` is negative, and the program's numbers are naturals")
(*: *)
    in
    let give name text =
      if Hashtbl.mem given name then refuse ("the input `" ^ name ^ "` is given twice");
      Hashtbl.add given name text
    in
    let by_name name text =
      let is_register = name <> "" && name.[0] = 'X' && is_numeral (from 1 name) in
      let other = if is_register then String.lowercase_ascii name else name in
      match List.find_opt (fun name -> List.mem_assoc name inputs) [ name; other ] with
      | Some name -> check text; give name text
      | None -> refuse ("unknown input `" ^ name ^ "`")
    in
    let by_position text =
      let here = Some !position in
      if List.for_all (fun (_, place) -> place < here) inputs then
        refuse ("surplus input `" ^ text ^ "`");
      check text;
      List.iter (fun (name, place) -> if place = here then give name text) inputs;
      incr position
    in
    let take argument =
      match String.index_opt argument '=' with
      | Some sign -> by_name (String.sub argument 0 sign) (from (sign + 1) argument)
      | None -> by_position argument
    in
    let text_of (name, _) =
      match Hashtbl.find_opt given name with
      | Some text -> text
(*: optional *)
      | None -> "0"
(*: required *)
      | None -> refuse ("missing input `" ^ name ^ "`")
(*: *)
    in
    List.iter take arguments;
    Array.map parse (Array.map text_of (Array.of_list inputs))

  let write as_json results =
    let member (name, text) = "\"" ^ name ^ "\":\"" ^ text ^ "\"" in
(*: named *)
    let line (name, text) = name ^ " = " ^ text ^ "\n" in
(*: unnamed *)
    let line (_, text) = text ^ "\n" in
(*: *)
    if Sys.unix then Sys.set_signal Sys.sigpipe Sys.Signal_ignore;
    try
      if as_json then print_endline ("{" ^ String.concat "," (List.map member results) ^ "}")
      else List.iter (fun result -> print_string (line result)) results;
      flush stdout
    with Sys_error problem ->
      close_out_noerr stdout;
      if problem <> "Broken pipe" then fail 2 ("cannot write the results: " ^ problem)

(*: deep *)
  (* Native OCaml 4 runs on the system's stack, so it starts again under a limit of 1 GiB. Each
     minor collection scans that stack, and a large minor heap makes them few. *)
  let enlarge_stack arguments =
    let is_native_4 = Sys.backend_type = Sys.Native && String.sub Sys.ocaml_version 0 2 = "4." in
    if is_native_4 && Sys.unix then begin
      let script =
        "old=$(ulimit -s); ulimit -s 1048576 2>/dev/null || ulimit -s $(ulimit -H -s); \
         test $(ulimit -s) != $old || exit 127; exec "
      in
      let code = Sys.command (script ^ Filename.quote_command Sys.executable_name arguments) in
      (* With 127 the limit is as good as it gets, and this process does the work. *)
      if code <> 127 then exit code
    end;
    Gc.set { (Gc.get ()) with stack_limit = 1 lsl 27; minor_heap_size = 1 lsl 23 }

(*: *)
  let run signature inputs compute =
    let arguments = List.tl (Array.to_list Sys.argv) in
    let values = read signature inputs (List.filter (fun a -> a <> "--json") arguments) in
(*: deep *)
    enlarge_stack arguments;
(*: *)
    match compute values with
    | results -> write (List.mem "--json" arguments) results
(*: Limit *)
    | exception Limit message -> fail 3 message
(*: *)
    | exception Stack_overflow -> fail 3 "calls are nested deeper than the depth limit"
    | exception Out_of_memory -> fail 3 "the run needs more memory than the system's limit"
end
