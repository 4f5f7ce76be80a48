//! Running a program step by step.

use std::cell::RefCell;
use std::ops::ControlFlow;

use dashu_int::IBig;
use loopc_frontend::{Checked, Error, Lowering};
use loopc_semantics::trace::{Entry, Recorder, Text};
use loopc_semantics::{Tracer, lock_step};
use loopc_syntax::listed;
use loopc_systemt::Limit;

use crate::engine::Engine;
use crate::options::{RunOptions, TraceOptions};
use crate::program::Program;
use crate::step::Step;
use crate::summary::Summary;

impl Program {
    /// Runs the program as `loopc trace` does, and shows each step to `visit` as it is made. If
    /// that breaks, the run ends with [`Limit::Cancelled`].
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use loopc::{Options, Source, TraceOptions};
    ///
    /// let text = "proc twice(in n: int; out r: int) { loop n { inc(r); inc(r); } }";
    /// let program = loopc::check(&Source::new("twice.loopw", text), &Options::new())?;
    ///
    /// let mut values = Vec::new();
    /// let summary = program.trace(&["2"], &TraceOptions::new().lock_step(true), |step| {
    ///     print!("{step}");
    ///     let changed = step.store().filter(|variable| variable.is_changed);
    ///     values.extend(changed.map(|variable| variable.value.to_owned()));
    ///     ControlFlow::Continue(())
    /// })?;
    /// print!("{summary}");
    /// assert_eq!(values, ["1", "2", "3", "4"]);
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn trace<Input: AsRef<str>>(
        &self,
        inputs: &[Input],
        options: &TraceOptions,
        mut visit: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> Result<Summary, Error> {
        let (stepping, unshown) = (Stepping::new(self, inputs, options)?, RefCell::default());
        let mut text = Text::new(options.is_colored);
        let mut show = |entry: &Entry| {
            let printed: Vec<String> = unshown.take();
            match visit(Step {
                entry,
                source: &self.front.source,
                text: &text.lines(entry),
                printed: &printed,
            }) {
                ControlFlow::Continue(()) => Ok(()),
                ControlFlow::Break(()) => Err(Error::from(Limit::Cancelled)),
            }
        };
        if !self.prints()? {
            return stepping.run(Some(&mut Recorder::new(show)));
        }
        // An engine prints after it has reported the step, so each step waits for the next.
        let mut waiting = None;
        let wait = |entry: &Entry| {
            waiting.take().map_or(Ok(()), |last| show(&last))?;
            waiting = Some(entry.clone());
            Ok(())
        };
        let outcome = stepping.run_printing(Some(&mut Recorder::new(wait)), Some(&unshown));
        waiting.map_or(Ok(()), |last| show(&last))?;
        outcome
    }

    /// The same run as [`trace`](Self::trace), but much faster, since no step is described.
    ///
    /// ```
    /// use loopc::{Engine, Options, Source, TraceOptions};
    ///
    /// let program = loopc::check(&Source::new("apply.t", r"(\x. x) ((\y. y) 7)"), &Options::new())?;
    /// let summary = program.count_steps::<&str>(&[], &TraceOptions::new().engine(Engine::SystemT))?;
    /// assert_eq!(summary.steps(), 2);
    /// assert_eq!(summary.to_string(), "2 steps\n7\n");
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn count_steps<Input: AsRef<str>>(
        &self,
        inputs: &[Input],
        options: &TraceOptions,
    ) -> Result<Summary, Error> {
        Stepping::new(self, inputs, options)?.run(None)
    }

    /// Refuses an engine that has no steps to show, and lock-step where it does not apply.
    pub(crate) fn require_steps(&self, options: &TraceOptions) -> Result<(), Error> {
        let (engine, language) = (options.engine, self.front.language.title());
        self.refuse_signed_machines(engine)?;
        let mut engines = self.engines();
        engines.retain(|engine| self.own_engines().contains(engine) || *engine == Engine::SystemT);
        if !engines.contains(&engine) {
            let engines = listed(engines, "and");
            Err(Error::usage(format!(
                "the engine `{engine}` has no steps to show for {language}\nhint: those that have are {engines}"
            )))
        } else if options.is_lock_step && self.front.imperative_tree().is_none() {
            Err(Error::usage(format!(
                "--lockstep does not apply to {language}; it is for LOOP^ω, LOOP, WHILE, IMP and GOTO"
            )))
        } else if options.is_lock_step && !matches!(engine, Engine::Steps | Engine::SystemT) {
            Err(Error::usage(format!(
                "--lockstep runs the engines `steps` and `t`, not `{engine}`"
            )))
        } else {
            Ok(())
        }
    }
}

/// A run whose options and inputs have been accepted.
pub(crate) struct Stepping<'a> {
    program: &'a Program,
    options: &'a TraceOptions,
    inputs: Vec<IBig>,
}

impl<'a> Stepping<'a> {
    pub fn new(
        program: &'a Program,
        inputs: &[impl AsRef<str>],
        options: &'a TraceOptions,
    ) -> Result<Self, Error> {
        program.require_steps(options)?;
        // A PCF term has a value of its own. Its translation takes all its inputs at once.
        let is_term_alone = matches!(program.front.checked, Checked::Pcf(_))
            && options.engine != Engine::SystemT
            && inputs.is_empty()
            && program.front.fixed.iter().all(Option::is_none);
        let inputs = if is_term_alone { Vec::new() } else { program.bind_inputs(inputs)? };
        Ok(Stepping { program, options, inputs })
    }

    pub fn run(&self, tracer: Option<&mut dyn Tracer>) -> Result<Summary, Error> {
        self.run_printing(tracer, None)
    }

    fn run_printing(
        &self,
        tracer: Option<&mut dyn Tracer>,
        unshown: Option<&RefCell<Vec<String>>>,
    ) -> Result<Summary, Error> {
        let Stepping { program, options, inputs } = self;
        let summary =
            program.execute(&options.control, tracer, unshown, |execution| {
                match program.front.imperative_tree().filter(|_| options.is_lock_step) {
                    Some(tree) => (program.front.translation(&[], Lowering::default())?)
                        .with_stack(|core| lock_step::run(tree, &core, inputs, execution)),
                    None => {
                        let plain = RunOptions::new().engine(options.engine).optimise(false);
                        program.value(inputs, &plain, execution)
                    }
                }
            })?;
        Ok(Summary { is_lock_step: options.is_lock_step, ..summary })
    }
}
