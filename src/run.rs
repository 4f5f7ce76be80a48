//! Running a program on the engines that need no toolchain.

use std::cell::RefCell;

use dashu_int::IBig;
use loopc_frontend::{Checked, Error, Lowering};
use loopc_semantics::{Execution, Tracer, addressing, algol, imperative, pcf, reduction, t_text};
use loopc_syntax::listed;
use loopc_systemt::optimise::Aim;
use loopc_systemt::{Domain, Value};

use crate::control::Control;
use crate::engine::Engine;
use crate::options::RunOptions;
use crate::printed::Printed;
use crate::program::Program;
use crate::recursion::stopped;
use crate::results::Results;
use crate::summary::Summary;

/// The fast engine reports after slow arithmetic, but in the others any step may be slow.
const REFERENCE_STEPS_BETWEEN_REPORTS: u64 = 64;

impl Program {
    /// Runs the program. Each input is `N` or `name=N`, in decimal, as on the command line.
    pub fn run<Input: AsRef<str>>(
        &self,
        inputs: &[Input],
        options: &RunOptions,
    ) -> Result<Results, Error> {
        Ok(self.run_to_end(inputs, options)?.results)
    }

    pub(crate) fn run_to_end(
        &self,
        inputs: &[impl AsRef<str>],
        options: &RunOptions,
    ) -> Result<Summary, Error> {
        self.require_engine(options.engine)?;
        let inputs = self.bind_inputs(inputs)?;
        self.execute(&options.control, None, None, |execution| {
            self.value(&inputs, options, execution)
        })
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
        self.refuse_signed_machines(engine)?;
        let engines = self.engines();
        if engines.contains(&engine) {
            return Ok(());
        }
        let (language, engines) = (self.front.language.title(), listed(engines, "and"));
        Err(Error::usage(format!(
            "the engine `{engine}` does not apply to {language}, which has {engines}"
        )))
    }

    pub(crate) fn refuse_signed_machines(&self, engine: Engine) -> Result<(), Error> {
        let is_pcf = matches!(self.front.checked, Checked::Pcf(_));
        if engine == Engine::Machine && is_pcf && self.domain() == Domain::Signed {
            return Err(Error::usage(
                "--signed does not apply to addressing machines, whose numerals are the naturals\n\
                 hint: every other engine and target of PCF has integers",
            ));
        }
        Ok(())
    }

    fn domain(&self) -> Domain {
        self.front.checked.frontend().domain()
    }

    /// Whether its translation has a `print`, which need not ever run.
    pub(crate) fn prints(&self) -> Result<bool, Error> {
        if !matches!(self.front.checked, Checked::Imperative(_) | Checked::SystemT(_)) {
            return Ok(false);
        }
        self.work(|| {
            self.front.translation(&[], Lowering::default())?.with_stack(|core| Ok(core.prints()))
        })
    }

    /// A trace finds each line that is printed in `unshown`.
    pub(crate) fn execute(
        &self,
        control: &Control,
        tracer: Option<&mut dyn Tracer>,
        unshown: Option<&RefCell<Vec<String>>>,
        engine: impl FnOnce(&mut Execution<'_>) -> Result<Value, Error>,
    ) -> Result<Summary, Error> {
        let printed = Printed::new(control.receiver.as_ref(), unshown);
        let printer = |numbers: &[IBig]| printed.add(numbers);
        let mut meter = control.meter().printing_to(&printer);
        if tracer.is_some() {
            meter.report_every(1);
        }
        meter.check()?;
        let tracer = tracer.map(|tracer| tracer as &mut dyn Tracer);
        let mut execution = Execution { meter, fuel: self.front.fuel, tracer, remark: None };
        let outputs = self.front.signature.outputs.clone();
        let run = || engine(&mut execution).map(|it| Results::new(printed.take(), outputs, it));
        let results = self.work(run).map_err(|error| self.name_recursion(error))?;
        let Execution { meter, remark, .. } = execution;
        Ok(Summary { results, steps: meter.steps(), is_lock_step: false, remark })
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
            Checked::Pcf(_) if self.domain() == Domain::Signed => &[Natural, Steps],
            Checked::Pcf(_) => &[Natural, Steps, Machine],
            Checked::Addressing(_) => &[Fast, Steps, Machine],
        }
    }

    /// The engine is one that applies.
    pub(crate) fn value(
        &self,
        inputs: &[IBig],
        &RunOptions { engine, is_optimised, ref jit, .. }: &RunOptions,
        execution: &mut Execution<'_>,
    ) -> Result<Value, Error> {
        if engine != Engine::Fast {
            execution.meter.report_every(REFERENCE_STEPS_BETWEEN_REPORTS);
        }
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
                let meter = &mut execution.meter;
                (self.front.bounded_translation(&fixed, Lowering::default())?)
                    .with_stack(|core| core.normal_form(is_optimised.then_some(Aim::Exact), meter))?
                    .with_stack(|flat| {
                        loopc_vm::run(&flat, &[], jit.as_ref(), meter)
                            .map_err(|stop| stopped(&flat, stop))
                    })
            }
            (_, Engine::SystemT) | (Checked::SystemT(_), Engine::Steps) => {
                (self.front.translation(&[], Lowering::default())?)
                    .with_stack(|core| reduction::reduce(&core, inputs, execution))
            }
            (Checked::SystemT(program), _) => t_text::natural(program, inputs, execution),
            (Checked::Imperative(program), Engine::Steps) => {
                imperative::steps(program, &self.front.source, inputs, execution)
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
                run(&program.tree, inputs, execution)
            }
            (Checked::Pcf(program), Engine::Machine) => {
                pcf::run_as_machine(&program.file, inputs, execution)
            }
            (Checked::Pcf(program), _) => {
                let semantics = match engine {
                    Engine::Steps => pcf::Semantics::Substitution,
                    _ => pcf::Semantics::Closures,
                };
                pcf::derive(&program.file, semantics, self.domain(), inputs, execution)
            }
        }
    }
}
