use tools::{Natural, add, divide, iterate_often, type_};

fn main() {
    println!("{}", add(2, 3));
    println!("{}", add(u64::MAX, 1));
    let (quotient, rest) = divide(17, 5);
    println!("{quotient} {rest}");
    println!("{}", iterate_often(|x| x * 2, 100)(Natural::new(1)));
    println!("{}", type_());
}
