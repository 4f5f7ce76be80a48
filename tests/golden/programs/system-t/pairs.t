// run: 10 => (55, 3, 21, (1, 0), 11)
let next p = <π2 p, π1(p) + π₂(p)>;
let ends triple = π1 triple + π_3 triple;
let times x y = x * y;
\n₁.
  let ⟨three, seven⟩ = <if n₁ > 0 then 3 else 4, 7> in
  let both = ⟨three, seven⟩ in
  (fst (rec(n₁, <0, 1>, \_. next)), ends <1, 5, 2>, times π1(both) π2(both), (three <n₁, three> n₁),
    π1 <succ, 0> n₁)
