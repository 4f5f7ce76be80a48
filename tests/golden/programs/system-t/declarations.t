-- Definitions without `let` or `;`, and those of ML.
// run: 4 => (24, 21, 16)
type pair = int * int
type binary = pair -> int

square(x) = x * x
val add : binary = lam (x, y). x + y
fun factorial n = if n then n * factorial (n - 1) else 1
fn (n: int) =>
  let
    fun twice (x: int) = let val y = x val y = add(y, x) in y end
    val (a, b) = (twice n, 2)
  in
    (factorial n, let val c = add(a, b) in twice c end + 1, square n) -- three results
  end
