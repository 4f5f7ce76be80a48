//! How a library reports a limit, and how it prints.

//: library stop
/// Ends a run that has met a limit.
pub fn stop(message: &str) -> ! {
    panic!("{message}")
}

//: library print_line
/// Writes a line to the host's standard output.
pub fn print_line(numbers: &[&dyn std::fmt::Display]) {
    let texts: Vec<String> = numbers.iter().map(|number| number.to_string()).collect();
    println!("{}", texts.join(" "));
}
