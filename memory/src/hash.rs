//! Hash tables that are quick on small keys, and have the same order in every run.
//!
//! The method is that of rustc's Fx hash. It is here to spare the macro's users a crate.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

pub type FxHashMap<Key, Value> = HashMap<Key, Value, BuildHasherDefault<FxHasher>>;
pub type FxHashSet<Key> = HashSet<Key, BuildHasherDefault<FxHasher>>;

const MULTIPLIER: u64 = 0xf135_7aea_2e62_a9c5;

#[derive(Clone, Default)]
pub struct FxHasher(u64);

impl Hasher for FxHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.mix(u64::from_le_bytes(*word));
        }
        self.mix(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    fn write_u8(&mut self, value: u8) {
        self.write_u64(value.into());
    }

    #[inline]
    fn write_u32(&mut self, value: u32) {
        self.write_u64(value.into());
    }

    #[inline]
    fn write_u64(&mut self, value: u64) {
        self.0 = self.0.wrapping_add(value).wrapping_mul(MULTIPLIER);
    }

    #[inline]
    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }

    /// A product's high bits are its best, and a table picks the bucket by the low ones.
    #[inline]
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}

impl FxHasher {
    /// Texts often differ only in a word's high bytes, which a product cut to 64 bits would lose.
    #[inline]
    fn mix(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * u128::from(MULTIPLIER);
        self.0 = product as u64 ^ (product >> 64) as u64;
    }
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, Hash};

    use super::*;

    /// Of 4,096 buckets, as many random keys would fill about 2,590.
    #[track_caller]
    fn assert_spread<Key: Hash>(key: impl Fn(u32) -> Key) {
        let hasher = BuildHasherDefault::<FxHasher>::default();
        let buckets: HashSet<u64> = (0..4096).map(|at| hasher.hash_one(key(at)) % 4096).collect();
        assert!(buckets.len() > 1500, "only {} buckets are used", buckets.len());
    }

    #[test]
    fn similar_keys_spread_over_the_buckets() {
        assert_spread(|number| number);
        assert_spread(|number| (number / 64, number % 64));
        for length in 0..20 {
            assert_spread(|number| format!("{}{number}", "x".repeat(length)));
            assert_spread(|number| format!("{number}{}", "x".repeat(length)));
        }
    }
}
