//! A run on words can be abandoned and done again exactly. Its one outside effect is printing,
//! and `start_again` sees to that.

use super::exact::{Exact, Form};
use super::overflow::Overflow;
use super::word::Word;

//: restart needs Word
/// Runs on machine words. Gives `None` as soon as a number does not fit one.
#[inline]
pub fn try_words<const N: usize, T>(of: [&Exact; N], run: fn([Word; N]) -> T) -> Option<T> {
    let mut words = cfg!(panic = "unwind").then_some([Word(0); N])?;
    for (word, input) in words.iter_mut().zip(of) {
        let Form::Small(value) = input.0 else { return None };
        *word = Word(value);
    }
    match std::panic::catch_unwind(|| run(words)) {
        Ok(results) => Some(results),
        Err(cause) if cause.is::<Overflow>() => None,
        Err(cause) => std::panic::resume_unwind(cause),
    }
}

impl From<Word> for Exact {
    #[inline]
    fn from(word: Word) -> Exact {
        Exact::new(word.0)
    }
}
