//! What happens when a result does not fit a word.

//: restart
pub struct Overflow;

/// Abandons the run on words. Unlike a panic, this prints nothing.
#[cold]
pub fn overflow() -> ! {
    std::panic::resume_unwind(Box::new(Overflow))
}
