//! What every fuzz target does with its bytes. A panic anywhere is a finding, and so are an error
//! that is not expected, two engines that disagree, and emitted text that does not read back.

use std::ops::ControlFlow;

use loopc::{
    EmitOptions, Engine, Error, ErrorKind, Language, Limit, Options, Program, RunOptions, Source,
    Target, TraceOptions,
};

const STEPS: u64 = 300;
/// A longer translation may pass a reader's limit on nesting or on types, as its source did not.
const LONGEST_READ_BACK: usize = 20_000;

struct Subject {
    program: Program,
    language: Language,
    has_fuel: bool,
}

pub fn exercise(language: Language, bytes: &[u8]) {
    // The length picks the options, so that any source file is a seed as it stands.
    let choice = bytes.len();
    let mut options = Options::new().language(language);
    let has_fuel = choice % 4 == 1 && language != Language::Machine;
    if has_fuel {
        options = options.fuel(3);
    }
    if language == Language::While {
        options = options.signed(choice.is_multiple_of(2)).strict(choice.is_multiple_of(7));
    }
    match loopc::check(&Source::from_bytes("fuzz", bytes), &options) {
        Ok(program) => {
            let subject = Subject { program, language, has_fuel };
            let inputs = ["2", "1", "3"];
            (0..=inputs.len()).for_each(|count| subject.compare_engines(&inputs[..count]));
            Target::ALL.iter().for_each(|&target| subject.emit(target, choice));
            assert_eq!(subject.program.analyze().is_ok(), language != Language::Machine);
            assert_eq!(subject.program.loops().is_ok(), language != Language::Machine);
        }
        Err(error) => {
            assert!(
                error.kind() == ErrorKind::Rejected && !error.diagnostics().is_empty(),
                "{error}"
            );
            assert!(error.to_string().starts_with("error"));
        }
    }
}

impl Subject {
    fn compare_engines(&self, inputs: &[&str]) {
        let program = &self.program;
        let run = |engine| program.run(inputs, &RunOptions::new().engine(engine).max_steps(STEPS));
        let expected = match run(Engine::Steps) {
            Ok(results) => Some(results),
            Err(error) if error.as_limit() == Some(Limit::Fuel) && self.has_fuel => None,
            Err(error) if error.as_limit() == Some(Limit::Divergence) => return,
            // The optimiser would turn a few steps into a huge number, so `fast` runs only what is short.
            Err(error) if is_too_much(&error) => return,
            Err(error) => {
                // The inputs do not suit the program. A machine takes any, and raises err if it
                // uses one as a procedure.
                let is_err = self.language == Language::Machine
                    && !inputs.is_empty()
                    && (error.kind(), error.as_limit()) == (ErrorKind::Limit, None);
                assert!(error.kind() == ErrorKind::Usage || is_err, "{error}");
                return assert_eq!(run(Engine::Fast).unwrap_err().kind(), error.kind());
            }
        };
        for engine in program.engines() {
            match (engine, self.has_fuel) {
                (Engine::Rust | Engine::OCaml | Engine::CSharp, _) => continue,
                // The first counts fuel in its own way, and the second takes none.
                (Engine::Iterate | Engine::Machine, true) => continue,
                _ => {}
            }
            match run(engine) {
                Ok(results) => assert_eq!(Some(results), expected, "{engine}"),
                Err(error) if error.as_limit() == Some(Limit::Fuel) && expected.is_none() => {}
                Err(error) => assert!(is_too_much(&error), "{engine}: {error}"),
            }
        }
        let is_imperative = matches!(self.language, Language::LoopOmega | Language::While);
        let options = TraceOptions::new().lock_step(is_imperative).max_steps(STEPS / 10);
        match program.trace(inputs, &options, |_| ControlFlow::Continue(())) {
            Ok(summary) => assert_eq!(Some(summary.results()), expected.as_ref()),
            Err(error) if error.as_limit() == Some(Limit::Fuel) && expected.is_none() => {}
            Err(error) => assert!(is_too_much(&error), "trace: {error}"),
        }
    }

    fn emit(&self, target: Target, choice: usize) {
        let reader = match target {
            Target::SystemT => Some(Language::SystemT),
            Target::LoopOmega => Some(Language::LoopOmega),
            Target::ProcedureFree => Some(Language::Algol),
            Target::Machine => Some(Language::Machine),
            _ => None,
        };
        let is_library = reader.is_none() && choice.is_multiple_of(5);
        let options = EmitOptions::new().optimise(!choice.is_multiple_of(3)).library(is_library);
        match (self.program.emit(target, &options), reader) {
            (Ok(text), Some(language)) if text.len() <= LONGEST_READ_BACK => {
                let options = Options::new().language(language);
                loopc::check(&Source::new("emitted", &text), &options).unwrap();
            }
            (Ok(_), _) => {}
            (Err(error), _) if error.kind() == ErrorKind::Usage => {
                assert!(self.may_refuse(target, is_library), "{target}: {error}");
            }
            (Err(error), _) => assert_eq!(error.as_limit(), Some(Limit::Size), "{target}: {error}"),
        }
    }

    fn may_refuse(&self, target: Target, is_library: bool) -> bool {
        let is_unbounded = || !self.has_fuel && !self.program.analyze().unwrap().is_total.value;
        match target {
            _ if self.language == Language::Machine => true,
            Target::SystemT => false,
            Target::LoopOmega => is_unbounded(),
            // The copy rule also meets recursions that lowering finds to be dead.
            Target::ProcedureFree => self.language != Language::Algol || !self.has_fuel,
            Target::Machine => self.language != Language::Pcf || self.has_fuel,
            _ => !is_library && self.takes_a_procedure(),
        }
    }

    /// Then no list of numbers is accepted as its inputs.
    fn takes_a_procedure(&self) -> bool {
        let options = TraceOptions::new().max_steps(0);
        (0..100).all(|count| {
            let outcome = self.program.count_steps(&vec!["0"; count], &options);
            outcome.is_err_and(|error| error.kind() == ErrorKind::Usage)
        })
    }
}

/// Engines differ in how many steps they take and in how large their states get.
fn is_too_much(error: &Error) -> bool {
    matches!(error.as_limit(), Some(Limit::Steps(_) | Limit::NumberSize | Limit::Size))
}
