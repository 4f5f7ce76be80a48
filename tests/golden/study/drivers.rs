//! A `--study` file has no `main`. A driver calls its entry with the numbers on the command line,
//! and prints each number among the results on a line.

use loopc_systemt::Type;
use loopc_test_support::Compiler;

use super::subjects::Subject;

pub fn driven(compiler: Compiler, subject: &Subject) -> String {
    match compiler {
        Compiler::Rust => rust(subject),
        Compiler::OCaml | Compiler::OCaml5 => ocaml(subject),
        Compiler::CSharp | Compiler::DotNet => csharp(subject),
    }
}

fn rust(subject: &Subject) -> String {
    let (entry, (pattern, numbers)) = (entry(subject), pattern(subject));
    let inputs = 1..=subject.signature.inputs.len();
    let inputs = inputs.map(|at| format!("std::env::args().nth({at}).unwrap().parse().unwrap(), "));
    let printing = numbers.iter().map(|number| format!("println!(\"{{{number}}}\");"));
    let (inputs, printing) = (String::from_iter(inputs), String::from_iter(printing));
    format!(
        "mod study {{ {}}}
        #[allow(clippy::let_unit_value, clippy::unit_arg)]
        fn main() {{
            let call = || {{ let {pattern} = study::{entry}({inputs}); {printing} }};
            std::thread::Builder::new().stack_size(1 << 30).spawn(call).unwrap().join().unwrap();
        }}\nmod runtime {{}}",
        subject.rust
    )
}

fn ocaml(subject: &Subject) -> String {
    let (pattern, numbers) = pattern(subject);
    let (read, show) = match subject.has_words {
        true => ("Stdlib.int_of_string", "Stdlib.string_of_int"),
        false => ("Z.of_string", "Z.to_string"),
    };
    let inputs =
        (1..=subject.signature.inputs.len()).map(|at| format!(" ({read} Sys.argv.({at}))"));
    let inputs =
        Some(String::from_iter(inputs)).filter(|it| !it.is_empty()).unwrap_or(" ()".into());
    let printing = numbers.iter().map(|number| format!("Stdlib.print_endline ({show} {number}); "));
    // Where the entry is the only export, an unused definition is a helper too many.
    let has_other_exports = subject.rust.matches("\npub fn ").count() > 1;
    let warnings = if has_other_exports { "[@@@warning \"-32\"] " } else { "" };
    format!(
        "{warnings}{}\nlet () = let {pattern} = {}{inputs} in {}()\n",
        subject.ocaml,
        ocaml_entry(subject),
        String::from_iter(printing)
    )
}

fn csharp(subject: &Subject) -> String {
    let entry = subject.csharp.split(".Procedures.").nth(1).unwrap().split_whitespace().next();
    let space = subject.csharp.split("\nnamespace ").nth(1).unwrap().split_whitespace().next();
    let driver = include_str!("Driver.cs").replace("SPACE", space.unwrap());
    subject.csharp.clone() + &driver.replace("ENTRY", entry.unwrap())
}

/// As the first comment of the Rust file calls it.
fn entry(subject: &Subject) -> &str {
    subject.rust.split("::").nth(1).unwrap().split('`').next().unwrap()
}

/// The two languages spell a name alike, but reserve different words.
fn ocaml_entry(subject: &Subject) -> String {
    let plain = entry(subject).trim_end_matches('_');
    let escaped = format!("{plain}_");
    if subject.ocaml.contains(&format!("\nlet {escaped} ")) { escaped } else { plain.to_owned() }
}

/// A pattern of Rust and OCaml for the results, and its variables, which are the numbers.
fn pattern(subject: &Subject) -> (String, Vec<String>) {
    fn part(of: &Type, numbers: &mut Vec<String>) -> String {
        match of {
            Type::Int => {
                numbers.push(format!("number{}", numbers.len()));
                numbers[numbers.len() - 1].clone()
            }
            Type::Tuple(parts) => {
                format!("({})", Vec::from_iter(parts.iter().map(|it| part(it, numbers))).join(", "))
            }
            Type::Function(..) | Type::Cell => "_".into(),
        }
    }
    let mut numbers = Vec::new();
    (part(&subject.signature.result_type, &mut numbers), numbers)
}
