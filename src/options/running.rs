//! The options of runs and traces.

use std::ops::ControlFlow;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use loopc_vm::Jit;

use crate::control::{Cancellation, Control};
use crate::engine::Engine;

/// How to run a program.
#[derive(Clone, Debug)]
#[must_use]
pub struct RunOptions {
    pub(crate) engine: Engine,
    pub(crate) is_optimised: bool,
    pub(crate) jit: Option<Jit>,
    pub(crate) control: Control,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions {
            engine: Engine::Fast,
            is_optimised: true,
            jit: Some(Jit::default()),
            control: Control::default(),
        }
    }
}

impl RunOptions {
    /// The fast engine, optimised, with no step limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--via`: any engine that needs no toolchain.
    pub fn engine(self, engine: Engine) -> Self {
        RunOptions { engine, ..self }
    }

    /// `false` is `-O0`.
    pub fn optimise(self, is_optimised: bool) -> Self {
        RunOptions { is_optimised, ..self }
    }

    /// `false` is `--no-jit`: the fast engine interprets all of the program, as it does in a build
    /// without the feature `jit`. The results and the number of steps are the same.
    pub fn jit(self, compiles_hot_code: bool) -> Self {
        RunOptions { jit: compiles_hot_code.then(Jit::default), ..self }
    }

    /// For tests.
    #[doc(hidden)]
    pub fn jit_settings(self, jit: &Jit) -> Self {
        RunOptions { jit: Some(jit.clone()), ..self }
    }

    /// `--max-steps`: stop after this many of the engine's steps.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.control.max_steps = Some(steps);
        self
    }

    /// Lets another thread stop the run.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.control.observer = Some(cancellation.observer());
        self
    }

    /// Gives `receive` each line as the program prints it, without its line break. The
    /// [`Results`](crate::Results) then keep none, and the lines before a limit are not lost. If it
    /// breaks, the run ends with [`Limit::Cancelled`](crate::Limit::Cancelled).
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use loopc::{Options, RunOptions, Source};
    ///
    /// let source = Source::new("squares.t", r"\n. rec(n, (), \i. \(). print(i, i * i))");
    /// let (sender, lines) = std::sync::mpsc::channel();
    /// let options = RunOptions::new().on_print(move |line| match sender.send(line.to_owned()) {
    ///     Ok(()) => ControlFlow::Continue(()),
    ///     Err(_) => ControlFlow::Break(()),
    /// });
    /// loopc::check(&source, &Options::new())?.run(&["3"], &options)?;
    /// assert_eq!(Vec::from_iter(lines.try_iter()), ["1 1", "2 4", "3 9"]);
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn on_print(
        mut self,
        receive: impl Fn(&str) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        // Its state is the caller's, who also sees its panics.
        let receive = AssertUnwindSafe(receive);
        self.control.receiver = Some(Arc::new(move |line| (*receive)(line)));
        self
    }
}

/// How to trace a program, or count its steps.
#[derive(Clone, Debug)]
#[must_use]
pub struct TraceOptions {
    pub(crate) engine: Engine,
    pub(crate) is_lock_step: bool,
    pub(crate) is_colored: bool,
    pub(crate) control: Control,
}

impl Default for TraceOptions {
    fn default() -> Self {
        TraceOptions {
            engine: Engine::Steps,
            is_lock_step: false,
            is_colored: false,
            control: Control::default(),
        }
    }
}

impl TraceOptions {
    /// The engine `steps`, with no step limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// `--via`: one of the language's own engines, or `t`.
    pub fn engine(self, engine: Engine) -> Self {
        TraceOptions { engine, ..self }
    }

    /// `--lockstep`: run the translation beside the program, and check at each step that they
    /// correspond. It is for LOOP^ω, LOOP, WHILE, IMP and GOTO.
    pub fn lock_step(self, is_lock_step: bool) -> Self {
        TraceOptions { is_lock_step, ..self }
    }

    /// `--color always`: a step displays what it changed in a terminal's colours.
    pub fn color(self, is_colored: bool) -> Self {
        TraceOptions { is_colored, ..self }
    }

    /// `--max-steps`: stop after this many of the engine's steps.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.control.max_steps = Some(steps);
        self
    }

    /// Lets another thread stop the run.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.control.observer = Some(cancellation.observer());
        self
    }
}
