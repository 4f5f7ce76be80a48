//! The numbers. The same files are compiled once for each domain, so that a generated file can
//! carry them without a type parameter.
#![allow(clippy::duplicate_mod)]

#[macro_use]
mod primitives;

/// The natural numbers.
#[path = "."]
pub mod natural {
    mod arithmetic;
    mod checked;
    mod conversions;
    #[path = "natural.rs"]
    mod domain;
    mod exact;
    mod generic;
    mod natural_primitives;
    mod overflow;
    mod restart;
    mod word;

    pub use exact::{Exact as Natural, IntoExact as IntoNatural};
    pub use generic::Number;
    pub use restart::try_words;
    pub use word::Word;
}

/// The signed numbers.
#[path = "."]
pub mod signed {
    mod arithmetic;
    mod checked;
    mod conversions;
    #[path = "signed.rs"]
    mod domain;
    mod exact;
    mod generic;
    mod overflow;
    mod restart;
    mod signed_primitives;
    mod word;

    pub use exact::{Exact as Integer, IntoExact as IntoInteger};
    pub use generic::Number;
    pub use restart::try_words;
    pub use word::Word;
}
