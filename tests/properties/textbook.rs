//! The translations to LOOP, WHILE and GOTO are strict, and keep inputs, results and printed lines.

mod edges;

use loopc::{EmitOptions, ErrorKind, Limit, Options, Program, RunOptions, Target};
use loopc_generators::{Sample, counting, functions, goto, loop_while, loopw, pcf, recursive};

use crate::reference::{Reference, read};

/// Arithmetic by counting is slow where it has no closed form, so a longer run is left out.
const STEPS: u64 = 20_000;

/// A longer translation is written, but not run.
const LONGEST: usize = 60_000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Loop,
    While,
    Goto,
    Normal,
}

const FORMS: &[Form] = &[Form::Loop, Form::While, Form::Goto, Form::Normal];

impl Form {
    fn target(self) -> Target {
        match self {
            Form::Loop => Target::Loop,
            Form::While | Form::Normal => Target::While,
            Form::Goto => Target::Goto,
        }
    }

    fn emit(self, program: &Program) -> Result<String, loopc::Error> {
        let text =
            program.emit(self.target(), &EmitOptions::new().normal_form(self == Form::Normal))?;
        let count = |word| text.matches(word).count();
        match self {
            Form::Normal => assert_eq!(count("WHILE "), 1, "{text}"),
            Form::Goto => assert_eq!(count("WHILE ") + count("LOOP "), 0, "{text}"),
            Form::Loop | Form::While => {}
        }
        Ok(text)
    }

    fn read(self, text: &str, options: Options) -> Program {
        read(self.target().name(), text, &options.strict(true))
    }
}

/// Gives how many runs were compared, of those with a result and of those that ran out of fuel.
fn compare(
    reference: &Reference,
    translation: &Program,
    is_named: bool,
    texts: &str,
) -> [usize; 2] {
    let mut compared = [0; 2];
    for (inputs, expected) in &reference.runs {
        let run = |is_optimised| {
            translation.run(inputs, &RunOptions::new().optimise(is_optimised).max_steps(STEPS))
        };
        // Only a short text with a stack is worth the time that optimising takes.
        let found = match run(false).or_else(|error| {
            if texts.contains("// pop") && texts.len() < LONGEST / 6 {
                run(true)
            } else {
                Err(error)
            }
        }) {
            Ok(results) => results.to_string(),
            Err(error) if matches!(error.as_limit(), Some(Limit::Steps(_))) => continue,
            Err(error) => panic!("{inputs:?}: {error}\n{texts}"),
        };
        compared[usize::from(expected.is_none())] += 1;
        let Some(expected) = expected else {
            assert!(found.ends_with("out_of_fuel = 1\n"), "{inputs:?} gave {found}\n{texts}");
            continue;
        };
        let found = found.strip_suffix("out_of_fuel = 0\n").unwrap_or(&found);
        if is_named {
            // A name that is a keyword gains a `_`.
            assert_eq!(
                found.replace("_ =", " ="),
                expected.replace("_ =", " ="),
                "{inputs:?}\n{texts}"
            );
        } else {
            assert_eq!(numbers(found), numbers(expected), "{inputs:?}\n{texts}");
        }
    }
    compared
}

fn numbers(text: &str) -> Vec<&str> {
    let words = text.split([' ', '\n', '(', ')', ',']);
    words.filter(|word| word.starts_with(|first: char| first.is_ascii_digit())).collect()
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LOOPC_SEED_COUNT").map_or(usual, |count| count.parse().unwrap())
}

/// Every other sample has a little fuel. A refusal must be one that the sample has earned.
fn assert_kept(generate: fn(u64) -> Sample, seed_count: u64, least: [usize; 2]) {
    let mut counts = [0; 2];
    for seed in seeds(seed_count) {
        let (sample, fuel) = (generate(seed), (seed % 2 == 1).then_some(seed / 2 % 6));
        let reference = Reference::new(&sample, fuel);
        let is_functional = ["pcf", "t"].contains(&sample.extension);
        for form in FORMS {
            let text = match form.emit(&reference.program) {
                Ok(text) if text.len() > LONGEST => continue,
                Ok(text) => text,
                Err(error) => {
                    let says = |words| error.to_string().contains(words);
                    // A recursion that calls from a loop is unrolled.
                    if *form == Form::Loop && error.kind() == ErrorKind::Limit && fuel > Some(1) {
                        continue;
                    }
                    let is_earned = says("signed")
                        && (sample.is_signed || sample.text.contains("#signed"))
                        || says("higher-order") && (is_functional || sample.extension == "loopw")
                        || says("shares a cell") && sample.text.contains("new(")
                        || says("give --fuel")
                            && *form == Form::Loop
                            && fuel.is_none()
                            && sample.extension != "loop";
                    assert!(
                        is_earned && error.kind() == ErrorKind::Usage,
                        "{error}\n{}",
                        sample.text
                    );
                    continue;
                }
            };
            let texts = format!("seed {seed}, fuel {fuel:?}\n{}\n{text}", sample.text);
            let compared =
                compare(&reference, &form.read(&text, Options::new()), !is_functional, &texts);
            counts = [counts[0] + compared[0], counts[1] + compared[1]];
        }
    }
    println!("{counts:?}");
    assert!(counts[0] >= least[0] && counts[1] >= least[1], "too few runs: {counts:?}");
}

#[test]
fn loop_and_while_programs_keep_their_results() {
    assert_kept(loop_while::generate, 60, [250, 25]);
}

#[test]
fn counting_programs_keep_their_results() {
    assert_kept(counting::generate, 16, [300, 20]);
}

#[test]
fn programs_with_functions_keep_their_results() {
    assert_kept(functions::generate, 40, [100, 0]);
}

#[test]
fn goto_programs_keep_their_results() {
    assert_kept(goto::generate, 40, [150, 40]);
}

#[test]
fn first_order_loop_omega_keeps_its_results() {
    assert_kept(loopw::generate, 30, [200, 0]);
}

#[test]
fn first_order_terms_keep_their_results() {
    assert_kept(pcf::generate, 40, [200, 50]);
}

#[test]
fn recursion_keeps_its_results_and_its_use_of_fuel() {
    assert_kept(recursive::generate, 40, [200, 60]);
}

#[test]
fn a_round_trip_keeps_the_results() {
    let mut compared = 0;
    let samples = seeds(40).map(loop_while::generate);
    for sample in samples.filter(|sample| sample.extension == "loop" && !sample.is_signed) {
        let reference = Reference::new(&sample, None);
        let (mut text, mut program) = (String::new(), read("loop", &sample.text, &Options::new()));
        for (form, fuel) in
            [(Form::While, None), (Form::Goto, None), (Form::While, Some(40)), (Form::Loop, None)]
        {
            text = form.emit(&program).unwrap();
            program = form.read(&text, fuel.into_iter().fold(Options::new(), Options::fuel));
        }
        for (inputs, expected) in &reference.runs {
            let options = RunOptions::new().optimise(false).max_steps(10 * STEPS);
            let found = program.run(inputs, &options).map(|results| results.to_string());
            let Some(found) = found.as_ref().ok().filter(|it| !it.ends_with("out_of_fuel = 1\n"))
            else {
                continue;
            };
            assert_eq!(
                Some(found.trim_end_matches("out_of_fuel = 0\n")),
                expected.as_deref(),
                "{}\n{text}",
                sample.text
            );
            compared += 1;
        }
    }
    assert!(compared >= 15, "only {compared} runs were compared");
}
