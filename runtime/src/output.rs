//! The standard output of an executable whose program prints. Under `--json` the lines go into
//! the array `"printed"` as they come, and the results follow it.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use crate::exit::exit;

//: executable printing needs std::sync::OnceLock std::sync::atomic::AtomicBool std::sync::atomic::Ordering::Relaxed
/// Whether a number has been written to the JSON array.
static HAS_BEGUN: AtomicBool = AtomicBool::new(false);

//: executable start_again needs std::sync::atomic::AtomicU64
/// How many lines this run has come to, and how many the run on words has written.
static LINES: AtomicU64 = AtomicU64::new(0);
static WRITTEN: AtomicU64 = AtomicU64::new(0);

/// The run on big numbers comes to the same lines first, and passes over them.
pub fn start_again() {
    WRITTEN.store(LINES.swap(0, Relaxed), Relaxed);
}

//: executable print_line
pub fn print_line(numbers: &[&dyn std::fmt::Display]) {
    //: executable print_line start_again
    if LINES.fetch_add(1, Relaxed) < WRITTEN.load(Relaxed) {
        return;
    }
    //: executable print_line
    let texts: Vec<String> = numbers.iter().map(|number| number.to_string()).collect();
    if !is_json() {
        send(&(texts.join(" ") + "\n"));
    } else if !texts.is_empty() {
        let before = if HAS_BEGUN.swap(true, Relaxed) { "," } else { r#"{"printed":["# };
        send(&format!(r#"{before}"{}""#, texts.join(r#"",""#)));
    }
}

//: executable printing
/// Writes the results, of which a run that meets a limit has none.
pub fn finish(results: &[(&str, &dyn std::fmt::Display)]) {
    if !is_json() {
        //: executable printing named
        results.iter().for_each(|(name, value)| send(&format!("{name} = {value}\n")));
        //: executable printing unnamed
        results.iter().for_each(|(_, value)| send(&format!("{value}\n")));
        //: executable printing
        return;
    }
    let closing = if HAS_BEGUN.load(Relaxed) { "]" } else { r#"{"printed":[]"# };
    let mut text = closing.to_owned();
    for &(name, value) in results {
        //: executable printing clash
        let name = if name == "printed" { "printed result" } else { name };
        //: executable printing
        text += &format!(r#","{name}":"{value}""#);
    }
    send(&(text + "}\n"));
}

fn is_json() -> bool {
    static IS_JSON: OnceLock<bool> = OnceLock::new();
    *IS_JSON.get_or_init(|| std::env::args_os().skip(1).any(|argument| argument == "--json"))
}

/// Writes at once. When nobody reads any more, the program ends.
fn send(text: &str) {
    use std::io::Write;
    let mut output = std::io::stdout();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Ok(()) => {}
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => exit(2, &format!("cannot write the results: {error}")),
    }
}
