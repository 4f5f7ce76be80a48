//! The command line of a compiled program, which is that of `loopc run`.

use std::io::Write;

//: executable needs std::io::Write
/// How the command line gives the program its inputs.
pub struct Signature<const N: usize> {
    pub name: &'static str,
    /// Each input's name, and its place among the arguments that have no name.
    pub inputs: [(&'static str, Option<usize>); N],
    pub inputs_default_to_zero: bool,
    pub is_signed: bool,
}

impl<const N: usize> Signature<N> {
    /// A decimal numeral for each input.
    pub fn read_inputs(&self) -> [String; N] {
        let names = self.inputs.map(|(name, _)| name).join(", ");
        let signature = format!("signature: {}({names})", self.name);
        if has_option("--help") || has_option("-h") {
            print(&format!("arguments: [N | NAME=N]... [--json]\n{signature}\n"));
            std::process::exit(0);
        }
        self.bind().unwrap_or_else(|problem| exit(2, &format!("{problem}\n{signature}")))
    }

    fn bind(&self) -> Result<[String; N], String> {
        let mut values = [const { None }; N];
        let places = self.inputs.iter().filter_map(|input| input.1).max();
        let mut places = 0..places.map_or(0, |last| last + 1);
        for argument in arguments().filter(|argument| argument != "--json" && argument != "--") {
            let (index, text) = match argument.split_once('=') {
                Some((name, text)) => (Some(self.find(name)?), text),
                None => {
                    let place = places.next().ok_or(format!("surplus input `{argument}`"))?;
                    (self.inputs.iter().position(|input| input.1 == Some(place)), &argument[..])
                }
            };
            let numeral = self.numeral(text)?;
            let Some(index) = index else { continue };
            if values[index].replace(numeral).is_some() {
                return Err(format!("the input `{}` is given twice", self.inputs[index].0));
            }
        }
        match values.iter().position(Option::is_none).filter(|_| !self.inputs_default_to_zero) {
            Some(index) => Err(format!("missing input `{}`", self.inputs[index].0)),
            None => Ok(values.map(|value| value.unwrap_or_else(|| "0".into()))),
        }
    }

    /// `X1` also finds `x1`.
    fn find(&self, name: &str) -> Result<usize, String> {
        let index_of = |name: &str| self.inputs.iter().position(|input| input.0 == name);
        let register = name.strip_prefix('X').filter(|number| is_decimal(number));
        let index = index_of(name).or_else(|| index_of(&format!("x{}", register?)));
        index.ok_or(format!("unknown input `{name}`"))
    }

    fn numeral(&self, text: &str) -> Result<String, String> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if !is_decimal(digits) {
            Err(format!("the input `{text}` is not a whole number in decimal"))
        } else if self.is_signed {
            Ok(text.into())
        } else if digits == text || digits.bytes().all(|digit| digit == b'0') {
            Ok(digits.into())
        } else {
            Err(format!("the input `{text}` is negative, and the program's numbers are naturals"))
        }
    }
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn arguments() -> impl Iterator<Item = String> {
    std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned())
}

fn has_option(option: &str) -> bool {
    arguments().any(|argument| argument == option)
}

//: executable named
pub fn print_results(results: &[(&str, &dyn std::fmt::Display)]) {
    let results = results.iter();
    if has_option("--json") {
        let fields: Vec<_> =
            results.map(|(name, value)| format!(r#""{name}":"{value}""#)).collect();
        print(&format!("{{{}}}\n", fields.join(",")));
    } else {
        print(&results.map(|(name, value)| format!("{name} = {value}\n")).collect::<String>());
    }
}

//: executable unnamed
pub fn print_result(value: &dyn std::fmt::Display) {
    if has_option("--json") {
        print(&format!("{{\"result\":\"{value}\"}}\n"));
    } else {
        print(&format!("{value}\n"));
    }
}

//: executable
fn print(text: &str) {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            exit(2, &format!("cannot write the results: {error}"))
        }
        _ => {}
    }
}

//: executable stop
/// Ends a run that has met a limit.
#[cold]
pub fn stop(message: &str) -> ! {
    exit(3, message)
}

//: executable
fn exit(code: i32, message: &str) -> ! {
    let _ = writeln!(std::io::stderr(), "error: {message}");
    std::process::exit(code)
}
