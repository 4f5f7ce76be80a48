//! Running a program on the engines that need no toolchain.

use dashu_int::IBig;
use loopc_systemt::Value;

use super::inputs;
use super::options::RunOptions;
use super::program::{Checked, Program, normal_form, on_large_stack};
use super::results::Results;
use crate::choices::{Engine, Language};
use crate::diagnostic::listed;
use crate::error::Error;
use crate::execution::Execution;
use crate::frontend::Lowering;
use crate::theory;

impl Program {
    /// Runs the program. Each input is `N` or `name=N`, in decimal, as on the command line.
    pub fn run<Input: AsRef<str>>(
        &self,
        inputs: &[Input],
        options: &RunOptions,
    ) -> Result<Results, Error> {
        let mut execution = Execution::new(options.max_steps, self.fuel);
        self.execute(
            &self.bind_inputs(inputs)?,
            options.engine,
            options.is_optimised,
            &mut execution,
        )
    }

    /// The engines that apply to this program, those that need a toolchain last.
    pub fn engines(&self) -> Vec<Engine> {
        let own = self.checked.frontend().engines();
        let applies = |engine: &Engine| match (self.language, engine) {
            _ if own.contains(engine) => true,
            (Language::Machine, _) => false,
            (Language::SystemT, Engine::Steps) | (_, Engine::Fast | Engine::SystemT) => true,
            _ => engine.target().is_some(),
        };
        Engine::ALL.iter().copied().filter(applies).collect()
    }

    pub(crate) fn require_engine(&self, engine: Engine) -> Result<(), Error> {
        let engines = self.engines();
        if engines.contains(&engine) {
            return Ok(());
        }
        let (language, engines) = (self.language.title(), listed(engines, "and"));
        Err(Error::usage(format!(
            "the engine `{engine}` does not apply to {language}, which has {engines}"
        )))
    }

    /// A number for each input of the front end's signature, those of `--set` included.
    pub(crate) fn bind_inputs(&self, arguments: &[impl AsRef<str>]) -> Result<Vec<IBig>, Error> {
        let domain = self.checked.frontend().domain();
        if let Checked::Machine(machines) = &self.checked {
            return inputs::bind(&machines.signature_for(arguments.len()), domain, arguments);
        }
        let mut given = inputs::bind(&self.signature, domain, arguments)?.into_iter();
        Ok(self.fixed.iter().filter_map(|fixed| fixed.clone().or_else(|| given.next())).collect())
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
            self.signature.outputs.clone(),
            value.map_err(|error| error.in_source(&self.source))?,
        ))
    }

    fn value(
        &self,
        inputs: &[IBig],
        engine: Engine,
        is_optimised: bool,
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        let frontend = self.checked.frontend();
        match engine {
            _ if frontend.engines().contains(&engine) => frontend.run(engine, inputs, execution),
            Engine::Fast => {
                // Fixing every input lets the optimiser specialise on them.
                let fixed: Vec<Option<IBig>> = inputs.iter().cloned().map(Some).collect();
                let core = self.bounded_translation(&fixed, Lowering::default())?;
                let flat = normal_form(&core, is_optimised);
                drop(core);
                Ok(loopc_vm::run(&flat, &[], &mut execution.meter)?)
            }
            Engine::SystemT | Engine::Steps => {
                theory::reduce(&self.translation(&[], Lowering::default())?, inputs, execution)
            }
            _ => Err(Error::usage(format!(
                "the engine `{engine}` needs a compiler: emit the code and build it"
            ))),
        }
    }
}
