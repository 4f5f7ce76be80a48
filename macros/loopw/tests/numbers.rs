//! The number types behave like Rust's own.

use std::collections::HashSet;
use std::thread;

use loopw::{ConversionError, Integer, Natural};

#[test]
fn conversions_go_both_ways_and_never_wrap() {
    assert_eq!(u128::try_from(Natural::from(u128::MAX)), Ok(u128::MAX));
    assert_eq!(u8::try_from(&Natural::from(256_u32)), Err(ConversionError::OutOfRange));
    assert_eq!(Natural::try_from(-1), Err(ConversionError::OutOfRange));
    assert_eq!(i128::try_from(Integer::from(i128::MIN)), Ok(i128::MIN));
    assert_eq!(u64::try_from(Integer::from(-1)), Err(ConversionError::OutOfRange));
}

#[test]
fn numbers_compare_with_integers() {
    let big = Natural::from(1_u128 << 70);
    assert!(big > u64::MAX && big < u128::MAX && big > -1);
    assert!(u64::MAX < big);
    assert!(Integer::from(i128::MIN) < i64::MIN && Integer::new(-3) == -3_i8);
}

#[test]
fn text_is_decimal() {
    let digits = "123456789012345678901234567890123456789012";
    assert_eq!(digits.parse::<Natural>().unwrap().to_string(), digits);
    assert_eq!(format!("{:>5}|{:?}", Natural::new(42), Integer::new(-7)), "   42|-7");
    assert_eq!("-1".parse::<Natural>(), Err(ConversionError::OutOfRange));
    for malformed in ["", "-", "1_000", "0x10", " 1", "1.0"] {
        assert_eq!(malformed.parse::<Integer>(), Err(ConversionError::Malformed), "{malformed}");
    }
}

#[test]
fn equal_numbers_hash_alike_however_they_were_made() {
    let shrunk = Natural::from(1_u128 << 70) / Natural::from(1_u128 << 68);
    assert_eq!(HashSet::from([shrunk, Natural::new(4), "4".parse().unwrap()]).len(), 1);
}

#[test]
fn operators_are_those_of_the_language() {
    assert_eq!(Natural::new(2) - 5, 0);
    assert_eq!(Integer::new(2) - 5, -3);
    assert!(Natural::new(7) / 0 == 0 && Natural::new(7) % 0 == 7);
    assert_eq!((1..=30).product::<Natural>(), (1..=30).product::<u128>());
}

#[test]
fn numbers_cross_threads() {
    let (shared, sent) = (Natural::from(u128::MAX), Integer::new(-1));
    let results = thread::scope(|scope| scope.spawn(|| (&shared + 1, sent)).join().unwrap());
    assert!(results.0 > u128::MAX && results.1 == -1);
}
