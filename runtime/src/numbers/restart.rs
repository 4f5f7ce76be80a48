//! Programs have no outside effects, so a run on words can be abandoned and done again exactly.

use super::exact::{Form, Number};
use super::overflow::Overflow;
use super::word::Word;

//: restart needs Word
/// Runs on machine words. Gives `None` as soon as a number does not fit one.
#[inline]
pub fn try_words<const N: usize, T>(
    inputs: [&Number; N],
    run: impl FnOnce([Word; N]) -> T,
) -> Option<T> {
    if cfg!(not(panic = "unwind")) {
        return None;
    }
    let mut words = [Word(0); N];
    for (word, input) in words.iter_mut().zip(inputs) {
        let Form::Small(value) = input.0 else { return None };
        *word = Word(value);
    }
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| run(words))) {
        Ok(results) => Some(results),
        Err(cause) if cause.is::<Overflow>() => None,
        Err(cause) => std::panic::resume_unwind(cause),
    }
}

impl From<Word> for Number {
    #[inline]
    fn from(word: Word) -> Number {
        Number::new(word.0)
    }
}
