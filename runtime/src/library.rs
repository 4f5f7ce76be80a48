//! How a library reports a limit.

//: library stop
/// Ends a run that has met a limit.
pub fn stop(message: &str) -> ! {
    panic!("{message}")
}
