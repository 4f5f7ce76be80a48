//! How an executable reports an error.

//: executable stop
/// Ends a run that has met a limit.
#[cold]
pub fn stop(message: &str) -> ! {
    exit(3, message)
}

//: executable
pub fn exit(code: i32, message: &str) -> ! {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "error: {message}");
    std::process::exit(code)
}
