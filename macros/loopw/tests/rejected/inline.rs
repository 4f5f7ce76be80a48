loopw::loopw! {
    proc misspelt(in n: int; out total: int) { inc(totl); }
    proc mistyped(in n: int; out r: int) { r := proc (out z: int) {}; }
}

loopw::loopw! {
    proc unbounded(in n: int; out r: int) { r := n r := 1; }
}

fn main() {
    let _ = loopw::loopw! { proc (in n: int; out r: int) { n := 1; inc(n); } };
}
