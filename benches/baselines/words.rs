//! The benchmark's programs by hand, on unchecked machine words: `words WORK INPUT…`.

use std::hint::black_box;
use std::rc::Rc;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let input = |position: usize| arguments[position].parse().unwrap();
    let result = match arguments[0].as_str() {
        "multiply" => multiply(input(1), input(2)),
        "power_of_two" => power_of_two(input(1)),
        "primes" => primes(input(1)),
        "collatz" => collatz(input(1)),
        "scramble" => scramble(input(1)),
        "ackermann" => ackermann(input(1), input(2)),
        work => panic!("no baseline for {work}"),
    };
    println!("{result}");
}

/// A LOOP over one variable that really goes round. Each value is shown to `black_box` but not
/// read back from it, which would add a trip through memory to every round.
fn repeat(rounds: u64, mut value: u64, body: impl Fn(u64) -> u64) -> u64 {
    for _ in 0..rounds {
        value = body(value);
        black_box(value);
    }
    value
}

fn multiply(left: u64, right: u64) -> u64 {
    repeat(left, 0, |product| repeat(right, product, |product| product + 1))
}

fn power_of_two(exponent: u64) -> u64 {
    repeat(exponent, 1, |power| repeat(power, power, |power| power + 1))
}

fn primes(bound: u64) -> u64 {
    let mut count = 0;
    for n in 0..bound {
        let mut divisors: u64 = 0;
        for d in 1..=n {
            let (mut left, mut hit) = (d, 0);
            for _ in 0..n {
                left = left.saturating_sub(1);
                hit = repeat(left, 1, |_| 0);
                left = repeat(hit, left, |_| d);
            }
            divisors = repeat(hit, divisors, |divisors| divisors + 1);
        }
        let is_prime = repeat(divisors.saturating_sub(1), 0, |_| 1);
        let is_prime = repeat(divisors.saturating_sub(2), is_prime, |_| 0);
        count = repeat(is_prime, count, |count| count + 1);
    }
    count
}

fn collatz(last: u64) -> u64 {
    let mut steps = 0;
    for mut n in 1..last + 1 {
        while n != 1 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            steps += 1;
        }
    }
    steps
}

fn scramble(rounds: u64) -> u64 {
    (1..rounds + 1).fold(2, |x, i| (x * x + i) % 1_000_003)
}

fn ackermann(m: u64, n: u64) -> u64 {
    let mut row: Rc<dyn Fn(u64) -> u64> = Rc::new(|x| x + 1);
    for _ in 0..m {
        let previous = row;
        row = Rc::new(move |x| (0..x).fold(previous(1), |y, _| previous(y)));
    }
    row(n)
}
