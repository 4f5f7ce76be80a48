//! The command line of a compiled program, which is that of `loopc run`.

use crate::exit::exit;

//: executable
/// A numeral for each input. An input has a name, and may have a place among unnamed arguments.
pub fn inputs<const N: usize>(name: &str, inputs: [(&str, Option<usize>); N]) -> [String; N] {
    let signature = format!("signature: {name}({})", inputs.map(|input| input.0).join(", "));
    let refuse = |problem: String| -> ! { exit(2, &format!("{problem}\n{signature}")) };
    if arguments().any(|argument| argument == "--help" || argument == "-h") {
        print(&format!("arguments: [N | NAME=N]... [--json]\n{signature}\n"));
        std::process::exit(0);
    }
    let find = |name: &str| inputs.iter().position(|input| input.0 == name);
    //: executable registers
    let find = |name: &str| {
        let is_register = name.starts_with('X') && name[1..].parse::<u64>().is_ok();
        find(name).or(find(&name.to_lowercase()).filter(|_| is_register))
    };
    //: executable
    let (mut values, mut place) = ([const { None }; N], 0);
    for argument in arguments().filter(|argument| argument != "--json" && argument != "--") {
        let (index, text) = if let Some((name, text)) = argument.split_once('=') {
            (find(name).or_else(|| refuse(format!("unknown input `{name}`"))), text)
        } else if inputs.iter().any(|input| input.1 >= Some(place)) {
            place += 1;
            (inputs.iter().position(|input| input.1 == Some(place - 1)), &argument[..])
        } else {
            refuse(format!("surplus input `{argument}`"))
        };
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            refuse(format!("the input `{text}` is not a whole number in decimal"));
        }
        let text = if digits.bytes().all(|digit| digit == b'0') { digits } else { text };
        //: executable natural
        if text != digits {
            let reason = "the program's numbers are naturals";
            refuse(format!("the input `{text}` is negative, and {reason}"));
        }
        //: executable
        let Some(index) = index else { continue };
        if values[index].replace(text.to_owned()).is_some() {
            refuse(format!("the input `{}` is given twice", inputs[index].0));
        }
    }
    //: executable required
    if let Some(index) = values.iter().position(Option::is_none) {
        refuse(format!("missing input `{}`", inputs[index].0));
    }
    //: executable
    values.map(|value| value.unwrap_or_else(|| "0".into()))
}

fn arguments() -> impl Iterator<Item = String> {
    std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned())
}

//: executable silent named
pub fn print_results(results: &[(&str, &dyn std::fmt::Display)]) {
    if arguments().any(|argument| argument == "--json") {
        let fields = results.iter().map(|(name, value)| format!(r#""{name}":"{value}""#));
        print(&format!("{{{}}}\n", fields.collect::<Vec<_>>().join(",")));
    } else {
        results.iter().for_each(|(name, value)| print(&format!("{name} = {value}\n")));
    }
}

//: executable silent unnamed
pub fn print_result(value: &dyn std::fmt::Display) {
    if arguments().any(|argument| argument == "--json") {
        print(&format!("{{\"result\":\"{value}\"}}\n"));
    } else {
        print(&format!("{value}\n"));
    }
}

//: executable
fn print(text: &str) {
    let error = std::io::Write::write_all(&mut std::io::stdout(), text.as_bytes()).err();
    if let Some(error) = error.filter(|error| error.kind() != std::io::ErrorKind::BrokenPipe) {
        exit(2, &format!("cannot write the results: {error}"));
    }
}
