//! Standard exercises in many spellings answer on large inputs, in few steps. The optimiser does
//! not see the inputs, as it does not in generated code.

use loopc::{EmitOptions, Options, Program, RunOptions, Source, Target};

use crate::checked;

/// Enough for trial division up to a million. Counting to an input takes 10^12 steps or more.
const STEPS: u64 = 10_000_000;

#[test]
fn exercises_answer_without_counting() {
    let mut faults = Vec::new();
    for exercise in include_str!("syllabus.txt").split("\n== ").skip(1) {
        let (heading, rest) = exercise.split_once('\n').unwrap();
        let (runs, text): (Vec<&str>, Vec<&str>) = rest.lines().partition(|it| it.contains(" => "));
        assert!(!runs.is_empty(), "{heading} has no run");
        let program = optimised(heading, &text.join("\n"));
        for (inputs, expected) in runs.iter().filter_map(|run| run.split_once(" => ")) {
            let options = RunOptions::new().optimise(false).max_steps(STEPS);
            let found = program.run(&Vec::from_iter(inputs.split(' ')), &options);
            let found = found.map_or_else(|error| error.to_string(), |it| it.to_string());
            if found.trim_end().replace('\n', "; ") != expected {
                faults.push(format!("{heading}: {inputs} gave {found}, not {expected}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn optimised(heading: &str, text: &str) -> Program {
    let mut words = heading.split(' ');
    let source = Source::new(words.next().unwrap(), text);
    let mut options = Options::new();
    while let Some(flag) = words.next() {
        options = match flag {
            "--signed" => options.signed(true),
            "--out" => options.outputs(words.next().unwrap().split(',')),
            _ => panic!("{heading} has an unknown option"),
        };
    }
    let program = loopc::check(&source, &options).unwrap();
    checked("t", &program.emit(Target::SystemT, &EmitOptions::new()).unwrap())
}
