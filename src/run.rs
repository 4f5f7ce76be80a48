//! Running a program on the engines that need no toolchain.

use dashu_int::IBig;
use loopc_frontend::{Checked, Error, Lowering, on_large_stack};
use loopc_semantics::{Execution, addressing, algol, imperative, pcf, reduction, t_text};
use loopc_syntax::listed;
use loopc_systemt::Value;

use crate::engine::Engine;
use crate::options::RunOptions;
use crate::program::{Program, normal_form};
use crate::results::Results;

impl Program {
    /// Runs the program. Each input is `N` or `name=N`, in decimal, as on the command line.
    pub fn run<Input: AsRef<str>>(
        &self,
        inputs: &[Input],
        options: &RunOptions,
    ) -> Result<Results, Error> {
        let mut execution = Execution::new(options.max_steps, self.front.fuel);
        self.execute(
            &self.front.bind_inputs(inputs)?,
            options.engine,
            options.is_optimised,
            &mut execution,
        )
    }

    /// The engines that apply to this program, those that need a toolchain last.
    pub fn engines(&self) -> Vec<Engine> {
        let own = self.own_engines();
        let has_core = !matches!(self.front.checked, Checked::Addressing(_));
        let applies = |engine: &Engine| {
            own.contains(engine)
                || has_core
                    && (matches!(engine, Engine::Fast | Engine::SystemT)
                        || engine.target().is_some())
        };
        Engine::ALL.iter().copied().filter(applies).collect()
    }

    pub(crate) fn require_engine(&self, engine: Engine) -> Result<(), Error> {
        let engines = self.engines();
        if engines.contains(&engine) {
            return Ok(());
        }
        let (language, engines) = (self.front.language.title(), listed(engines, "and"));
        Err(Error::usage(format!(
            "the engine `{engine}` does not apply to {language}, which has {engines}"
        )))
    }

    /// Takes the inputs as [`Program::bind_inputs`] gives them.
    pub(crate) fn execute(
        &self,
        inputs: &[IBig],
        engine: Engine,
        is_optimised: bool,
        execution: &mut Execution<'_>,
    ) -> Result<Results, Error> {
        self.require_engine(engine)?;
        let value = on_large_stack(|| self.value(inputs, engine, is_optimised, execution));
        Ok(Results::new(
            self.front.signature.outputs.clone(),
            value.map_err(|error| error.in_source(&self.front.source))?,
        ))
    }

    /// The engines that follow the language's own rules.
    pub(crate) fn own_engines(&self) -> &'static [Engine] {
        use Engine::{Cek, Fast, Iterate, Machine, Natural, Steps};
        match &self.front.checked {
            Checked::Imperative(program) if program.tree.is_over_a_store => {
                &[Natural, Steps, Iterate]
            }
            Checked::Imperative(_) | Checked::SystemT(_) => &[Natural, Steps],
            Checked::Algol(_) => &[Natural, Steps, Cek],
            Checked::Pcf(_) => &[Natural, Steps, Machine],
            Checked::Addressing(_) => &[Fast, Steps, Machine],
        }
    }

    /// The engine is one that applies.
    fn value(
        &self,
        inputs: &[IBig],
        engine: Engine,
        is_optimised: bool,
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        match (&self.front.checked, engine) {
            (_, Engine::Rust | Engine::OCaml | Engine::CSharp) => Err(Error::usage(format!(
                "the engine `{engine}` needs a compiler: emit the code and build it"
            ))),
            (Checked::Addressing(program), _) => {
                addressing::run(&program.table, &program.entry, inputs, execution)
            }
            (_, Engine::Fast) => {
                // Fixing every input lets the optimiser specialise on them.
                let fixed: Vec<Option<IBig>> = inputs.iter().cloned().map(Some).collect();
                let core = self.front.bounded_translation(&fixed, Lowering::default())?;
                let flat = normal_form(&core, is_optimised);
                drop(core);
                Ok(loopc_vm::run(&flat, &[], &mut execution.meter)?)
            }
            (_, Engine::SystemT) | (Checked::SystemT(_), Engine::Steps) => reduction::reduce(
                &self.front.translation(&[], Lowering::default())?,
                inputs,
                execution,
            ),
            (Checked::SystemT(program), _) => t_text::natural(program, inputs, execution),
            (Checked::Imperative(program), Engine::Steps) => {
                imperative::steps(&program.tree, inputs, execution)
            }
            (Checked::Imperative(program), _) => {
                let run = match engine {
                    Engine::Iterate => imperative::iterate,
                    _ if program.tree.is_over_a_store => imperative::derive,
                    _ => imperative::natural,
                };
                run(&program.tree, &self.front.source, inputs, execution)
            }
            (Checked::Algol(program), _) => {
                let run = match engine {
                    Engine::Steps => algol::steps,
                    Engine::Cek => algol::cek,
                    _ => algol::natural,
                };
                run(&program.tree, inputs, execution).map(Value::Number)
            }
            (Checked::Pcf(program), Engine::Machine) => {
                pcf::run_as_machine(&program.file, inputs, execution)
            }
            (Checked::Pcf(program), Engine::Steps) => {
                pcf::derive(&program.file, pcf::Semantics::Substitution, inputs, execution)
            }
            (Checked::Pcf(program), _) => {
                pcf::derive(&program.file, pcf::Semantics::Closures, inputs, execution)
            }
        }
    }
}
