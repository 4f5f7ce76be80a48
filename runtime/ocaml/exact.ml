(*: is_small *)
(* Zarith keeps a number that fits in an int as that int. *)
external is_small : Z.t -> bool = "%obj_is_int"

(*: small *)
external small : Z.t -> int = "%identity"

(*: ~$ *)
external ( ~$ ) : int -> Z.t = "%identity"

(*: require_natural *)
let require_natural a = if Z.sign a < 0 then invalid_arg "a natural number cannot be negative"

(*: of_bool *)
let of_bool holds = if holds then Z.one else Z.zero

(*: rounds needs is_small small *)
(* No run outlasts max_int rounds, so a larger count can stop there. *)
let[@inline] rounds count =
  if is_small count then small count else if count > Z.zero then max_int else 0

(*: recursor needs rounds *)
(* Gödel's recursor: step count (... (step 2 (step 1 base))). *)
let recursor count base step =
  let last = rounds count in
  let rec from i state = if i > last then state else from (i + 1) (step (Z.of_int i) state) in
  from 1 base

(*: too_large needs Limit *)
let too_large () = raise (Limit "a number exceeds the size limit of 2^30 bits")

(*: ** needs too_large *)
let ( ** ) base exponent =
  if exponent <= Z.zero then Z.one
  else if Z.numbits base <= 1 then if Z.is_odd exponent then base else Z.abs base
  else
    let dropped = max 0 (Z.numbits base - 52) in
    let leading = Z.to_float (Z.shift_right (Z.abs base) dropped) in
    let bits = ((log leading /. log 2.) +. float dropped) *. Z.to_float exponent in
    if bits >= float (1 lsl 30) then too_large () else Z.pow base (Z.to_int exponent)

(*: * needs is_small small too_large *)
let[@inline never] multiply_big a b =
  if (is_small a && is_small b) || Z.numbits a + Z.numbits b <= (1 lsl 30) + 1 then Z.mul a b
  else too_large ()

(* The product of two halves of an int needs no check. *)
let[@inline] ( * ) a b =
  if is_small a && is_small b && (small a lor small b) lsr (Stdlib.Sys.int_size / 2) = 0 then
    Z.of_int (small a * small b)
  else multiply_big a b

(*: / natural needs is_small small *)
(* The compiler's own halving would allow for a sign. *)
let[@inline] ( / ) a b =
  if is_small a && is_small b && small b > 0 then
    Z.of_int (if small b = 2 then small a lsr 1 else small a / small b)
  else if b == Z.zero then b
  else Z.div a b

(*: / signed needs is_small small *)
let[@inline] ( / ) a b =
  if is_small a && is_small b && small b > 0 then Z.of_int (small a / small b)
  else if b == Z.zero then b
  else Z.div a b

(*: mod natural needs is_small small *)
(* A power of two needs only a mask. For a numeral, the compiler decides that test. *)
let[@inline] ( mod ) a b =
  if is_small a && is_small b && small b > 0 then
    if small b land (small b - 1) = 0 then Z.of_int (small a land (small b - 1))
    else Z.of_int (small a mod small b)
  else if b == Z.zero then a
  else Z.rem a b

(*: mod signed needs is_small small *)
let[@inline] ( mod ) a b =
  if is_small a && is_small b && small b > 0 then Z.of_int (small a mod small b)
  else if b == Z.zero then a
  else Z.rem a b

(*: succ *)
let succ = Z.succ

(*: pred natural *)
let pred a = if a == Z.zero then a else Z.pred a

(*: pred signed *)
let pred = Z.pred

(*: - natural needs is_small small *)
(* Subtraction stops at 0. *)
let[@inline] ( - ) a b =
  if is_small a && is_small b then Z.of_int (if small a > small b then small a - small b else 0)
  else Z.max Z.zero (Z.sub a b)

(*: - signed needs is_small small *)
let[@inline] ( - ) a b =
  if is_small a && is_small b then
    let rest = small a - small b in
    if (small a lxor small b) land (small a lxor rest) >= 0 then Z.of_int rest else Z.sub a b
  else Z.sub a b

(*: + natural needs is_small small *)
let[@inline] ( + ) a b =
  if is_small a && is_small b && small a + small b >= 0 then Z.of_int (small a + small b)
  else Z.add a b

(*: + signed needs is_small small *)
let[@inline] ( + ) a b =
  if is_small a && is_small b then
    let sum = small a + small b in
    if (small a lxor sum) land (small b lxor sum) >= 0 then Z.of_int sum else Z.add a b
  else Z.add a b

(*: = needs is_small *)
let[@inline] ( = ) a b = if is_small b then a == b else a = b

(*: <> needs is_small *)
let[@inline] ( <> ) a b = if is_small b then a != b else a <> b

(*: < needs is_small small *)
let[@inline] ( < ) a b = if is_small a && is_small b then small a < small b else a < b

(*: <= needs is_small small *)
let[@inline] ( <= ) a b = if is_small a && is_small b then small a <= small b else a <= b

(*: > needs is_small small *)
let[@inline] ( > ) a b = if is_small a && is_small b then small a > small b else a > b

(*: >= needs is_small small *)
let[@inline] ( >= ) a b = if is_small a && is_small b then small a >= small b else a >= b

(*: min needs < *)
let[@inline] min a b = if a < b then a else b

(*: max needs < *)
let[@inline] max a b = if a < b then b else a
