(*: ~$ *)
let ( ~$ ) : int -> Z.t = Z.of_int

(*: of_bool exact *)
let of_bool (holds : bool) : Z.t = if holds then Z.one else Z.zero

(*: of_bool word *)
let of_bool (holds : bool) : int = if holds then 1 else 0

(*: recursor *)
(* Gödel's recursor: step count (... (step 2 (step 1 base))). *)
(*: recursor exact *)
let recursor (count : Z.t) (base : 'a) (step : Z.t -> 'a -> 'a) : 'a =
  let rec from (i : Z.t) (a : 'a) : 'a = if i > count then a else from (Z.succ i) (step i a) in
  from Z.one base
(*: recursor word *)
let recursor (count : int) (base : 'a) (step : int -> 'a -> 'a) : 'a =
  let rec from (i : int) (a : 'a) : 'a = if i > count then a else from (i + 1) (step i a) in
  from 1 base
(*: overflow *)
let overflow () : 'a = failwith "overflow: a number does not fit in a machine word (--int word)"
(*: succ exact *)
let succ : Z.t -> Z.t = Z.succ

(*: succ word needs overflow *)
let succ (a : int) : int = if a = max_int then overflow () else a + 1

(*: pred exact natural *)
let pred (a : Z.t) : Z.t = if a = Z.zero then a else Z.pred a

(*: pred exact signed *)
let pred : Z.t -> Z.t = Z.pred

(*: pred word natural *)
let pred (a : int) : int = if a = 0 then a else a - 1

(*: pred word signed needs overflow *)
let pred (a : int) : int = if a = min_int then overflow () else a - 1

(*: * exact *)
let ( * ) : Z.t -> Z.t -> Z.t = Z.mul

(*: * word needs overflow *)
let ( * ) (a : int) (b : int) : int =
  if a <> 0 && (a * b / a <> b || (a = -1 && b = min_int)) then overflow () else a * b

(*: ** exact *)
let ( ** ) (base : Z.t) (exponent : Z.t) : Z.t =
  if exponent <= Z.zero then Z.one
  else if Z.abs base > Z.one then Z.pow base (Z.to_int exponent)
  else if Z.is_odd exponent then base
  else Z.abs base

(*: ** word needs * *)
let rec ( ** ) (base : int) (exponent : int) : int =
  if exponent <= 0 then 1
  else if exponent = 1 then base
  else if exponent mod 2 = 0 then (base * base) ** (exponent / 2)
  else base * (base ** (exponent - 1))

(*: / exact *)
let ( / ) (a : Z.t) (b : Z.t) : Z.t = if b = Z.zero then Z.zero else Z.div a b

(*: / word needs overflow *)
let ( / ) (a : int) (b : int) : int =
  if b = 0 then 0 else if b = -1 && a = min_int then overflow () else a / b

(*: mod exact *)
let ( mod ) (a : Z.t) (b : Z.t) : Z.t = if b = Z.zero then a else Z.rem a b

(*: mod word *)
let ( mod ) (a : int) (b : int) : int = if b = 0 then a else a mod b

(*: - natural *)
(* Subtraction stops at 0. *)
(*: - exact natural *)
let ( - ) (a : Z.t) (b : Z.t) : Z.t = if a > b then Z.sub a b else Z.zero

(*: - word natural *)
let ( - ) (a : int) (b : int) : int = if a > b then a - b else 0

(*: - exact signed *)
let ( - ) : Z.t -> Z.t -> Z.t = Z.sub

(*: - word signed needs overflow *)
let ( - ) (a : int) (b : int) : int = if (a - b > a) <> (b < 0) then overflow () else a - b

(*: + exact *)
let ( + ) : Z.t -> Z.t -> Z.t = Z.add

(*: + word needs overflow *)
let ( + ) (a : int) (b : int) : int = if (a + b < a) <> (b < 0) then overflow () else a + b
