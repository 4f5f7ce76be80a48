//! What every fuzz target does with its bytes. A panic anywhere is a finding, and so are two
//! engines that disagree, and emitted text that does not read back.

use loopc::{EmitOptions, Engine, Language, Options, Program, RunOptions, Source, Target};

const STEPS: u64 = 300;

pub fn exercise(language: Language, bytes: &[u8]) {
    // The length picks the options, so that any source file is a seed as it stands.
    let choice = bytes.len();
    let mut options = Options::new().language(language);
    if choice % 4 == 1 && language != Language::Machine {
        options = options.fuel(3);
    }
    if language == Language::While {
        options = options.signed(choice.is_multiple_of(2)).strict(choice.is_multiple_of(7));
    }
    match loopc::check(&Source::from_bytes("fuzz", bytes), &options) {
        Ok(program) => {
            compare_engines(&program);
            emit_all(&program, choice);
        }
        Err(error) => assert!(error.to_string().starts_with("error")),
    }
}

fn compare_engines(program: &Program) {
    let inputs = ["2", "1", "3"];
    for inputs in (0..=inputs.len()).map(|count| &inputs[..count]) {
        let run = |engine| program.run(inputs, &RunOptions::new().engine(engine).max_steps(STEPS));
        // The optimiser would turn a few steps into a huge number, so `fast` runs only what is short.
        let Ok(expected) = run(Engine::Steps) else { continue };
        for results in program.engines().into_iter().filter_map(|engine| run(engine).ok()) {
            assert_eq!(results, expected);
        }
    }
}

fn emit_all(program: &Program, choice: usize) {
    let options = EmitOptions::new().optimise(!choice.is_multiple_of(3));
    for &target in Target::ALL {
        let language = match target {
            Target::SystemT => Language::SystemT,
            Target::LoopOmega => Language::LoopOmega,
            Target::ProcedureFree => Language::Algol,
            Target::Machine => Language::Machine,
            _ => {
                let _ = program.emit(target, &options.clone().library(choice.is_multiple_of(5)));
                continue;
            }
        };
        let Ok(text) = program.emit(target, &options) else { continue };
        if let Err(error) =
            loopc::check(&Source::new("emitted", &text), &Options::new().language(language))
        {
            // A translation may be larger or deeper than its source.
            assert!(error.to_string().contains("limit"), "{error}");
        }
    }
}
