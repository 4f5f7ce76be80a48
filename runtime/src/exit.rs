//! How an executable reports an error.

//: executable
pub fn exit(code: i32, message: &str) -> ! {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "error: {message}");
    std::process::exit(code)
}
