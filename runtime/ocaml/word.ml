(*: overflow needs Limit *)
let overflow () = raise (Limit "overflow: a number does not fit in a machine word (--int word)")

(*: require_natural *)
let require_natural a = if a < 0 then invalid_arg "a natural number cannot be negative"

(*: of_bool *)
let of_bool holds = if holds then 1 else 0

(*: recursor *)
(* Gödel's recursor: step count (... (step 2 (step 1 base))). *)
let recursor count base step =
  let rec from i state = if i > count then state else from (i + 1) (step i state) in
  from 1 base

(*: * needs overflow *)
let[@inline] ( * ) a b =
  let product = a * b in
  if (a lor b) lsr 31 = 0 || a = 0 then product
  else if product / a <> b || (a = -1 && b = min_int) then overflow ()
  else product

(*: ** needs * *)
let rec ( ** ) base exponent =
  if exponent <= 0 then 1
  else if exponent = 1 then base
  else
    let even_part = (base * base) ** (exponent / 2) in
    if exponent mod 2 = 0 then even_part else base * even_part

(*: / needs overflow *)
let[@inline] ( / ) a b = if b = 0 then 0 else if b = -1 && a = min_int then overflow () else a / b

(*: mod *)
let[@inline] ( mod ) a b = if b = 0 then a else a mod b

(*: succ needs overflow *)
let succ a = if a = max_int then overflow () else a + 1

(*: pred natural *)
let pred a = if a = 0 then 0 else a - 1

(*: pred signed needs overflow *)
let pred a = if a = min_int then overflow () else a - 1

(*: - natural *)
(* Subtraction stops at 0. *)
let[@inline] ( - ) a b = if a > b then a - b else 0

(*: - signed needs overflow *)
let[@inline] ( - ) a b =
  let difference = a - b in
  if (a lxor b) land (a lxor difference) < 0 then overflow () else difference

(*: + needs overflow *)
let[@inline] ( + ) a b =
  let sum = a + b in
  if (a lxor sum) land (b lxor sum) < 0 then overflow () else sum

(*: min *)
let[@inline] min (a : int) b = if a < b then a else b

(*: max *)
let[@inline] max (a : int) b = if a < b then b else a
