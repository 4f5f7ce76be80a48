//! `--pure` and the converse translation keep a program's results.

use loopc::{EmitOptions, Engine, ErrorKind, Options, Program, RunOptions, Target};
use loopc_generators::{Sample, algol, fragment, loop_while, loopw, pcf, t_text};

use crate::reference::{Reference, read};

/// Arithmetic by counting is slow, so a run that takes more steps is left out.
const STEPS: u64 = 100_000;

/// Each word of a pure term is a name or one of these.
fn is_godels_t(text: &str) -> bool {
    let code = text.lines().filter(|line| !line.starts_with(['#', '/'])).collect::<String>();
    let words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    !code.replace("->", "").contains(['+', '-', '/', '%', '^', '<', '>', '&', '|'])
        && words.into_iter().all(|word| !["if", "while", "fix", "delay", "new"].contains(&word))
}

fn numbers(text: &str) -> Vec<i128> {
    let words = text.split([' ', '\n', '(', ')', ',']);
    words.filter_map(|word| word.parse().ok()).collect()
}

/// Runs a translation on the encoded inputs and decodes its results. Counts the runs compared.
fn compare(reference: &Reference, translation: &Program, is_signed: bool, text: &str) -> usize {
    let mut compared = 0;
    for (inputs, expected) in &reference.runs {
        let encode = |input: &String| match input.strip_prefix('-') {
            _ if !is_signed => vec![input.clone()],
            Some(magnitude) => vec!["0".into(), magnitude.into()],
            None => vec![input.clone(), "0".into()],
        };
        let encoded: Vec<String> = inputs.iter().flat_map(encode).collect();
        let found = match translation.run(&encoded, &RunOptions::new().max_steps(STEPS)) {
            Ok(results) => numbers(&results.to_string()),
            Err(error) if error.kind() == ErrorKind::Limit => continue,
            Err(error) => panic!("{error}\n{text}"),
        };
        compared += 1;
        let Some(expected) = expected.as_deref().map(numbers) else {
            assert_eq!(found.last(), Some(&1), "{inputs:?} should run out of fuel\n{text}");
            continue;
        };
        let (values, flag) = found.split_at(expected.len() * if is_signed { 2 } else { 1 });
        let decoded: Vec<i128> = match is_signed {
            true => values.chunks(2).map(|halves| halves[0] - halves[1]).collect(),
            false => values.to_vec(),
        };
        assert!(
            decoded == expected && matches!(flag, [] | [0]),
            "{inputs:?} gave {found:?}\n{text}"
        );
    }
    compared
}

fn assert_kept(generate: fn(u64) -> Sample, target: Target) {
    const SEEDS: u64 = 40;
    let mut compared = 0;
    for seed in 0..SEEDS {
        let sample = generate(seed);
        let reference = Reference::new(&sample, Some(seed % 7));
        let options = EmitOptions::new().pure(target == Target::SystemT);
        let text = reference.program.emit(target, &options).unwrap();
        let translation = match target {
            Target::SystemT => {
                assert!(is_godels_t(&text), "{text}");
                read("t", &text, &Options::new())
            }
            _ => read("loopw", &text, &Options::new().strict(true)),
        };
        let is_signed = sample.is_signed || sample.extension == "ia";
        compared += compare(&reference, &translation, is_signed, &sample.text);
    }
    assert!(compared as u64 > SEEDS, "only {compared} runs were compared");
}

#[test]
fn every_language_has_a_pure_term_with_its_results() {
    let every_layer = t_text::generate_with_every_layer;
    for generate in
        [loopw::generate, loop_while::generate, algol::generate, pcf::generate, every_layer]
    {
        assert_kept(generate, Target::SystemT);
    }
}

#[test]
fn the_converse_translation_is_strict_and_keeps_results() {
    for generate in [loopw::generate, algol::generate, pcf::generate] {
        assert_kept(generate, Target::LoopOmega);
    }
}

/// What is left of Theorem 5.13 for terms outside its fragment, with operators and tuples.
#[test]
fn the_round_trip_reduces_to_the_numerals_that_the_term_does() {
    let mut compared = 0;
    for sample in (0..200).map(t_text::generate).chain((0..60).map(fragment::generate)) {
        let reference = Reference::new(&sample, None);
        let text = reference.program.emit(Target::LoopOmega, &EmitOptions::new()).unwrap();
        let program = read("loopw", &text, &Options::new().strict(true));
        for (inputs, expected) in &reference.runs {
            let reduction = RunOptions::new().engine(Engine::SystemT).max_steps(STEPS);
            let Ok(found) = program.run(inputs, &reduction) else { continue };
            let expected = numbers(expected.as_ref().unwrap());
            assert_eq!(numbers(&found.to_string()), expected, "{}\n{text}", sample.text);
            compared += 1;
        }
    }
    assert!(compared > 200, "only {compared} runs were compared");
}
