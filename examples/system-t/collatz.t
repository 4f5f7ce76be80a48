// Beyond Gödel's T: nobody knows a bound for this loop. `--fuel` gives it one.
//
// run: 27 => steps = 111; peak = 9232
// exit: 27 --fuel 111 => 3
// run: 27 --fuel 112 => steps = 111; peak = 9232

let next n = if n % 2 == 0 then n / 2 else 3 * n + 1;

#outputs steps peak
\start.
  let (_, steps, peak) =
    while (n, steps, peak) = (start, 0, start); n > 1 do (next n, steps + 1, max(peak, next n))
  in
  (steps, peak)
