//! What every engine is given for one run: its limits, and someone to tell about each step.

use loopc_frontend::Error;
use loopc_syntax::Span;
use loopc_systemt::Meter;

/// Room for so many frames is made before a step, so that pushing them seldom needs memory.
pub(crate) const FRAMES_AHEAD: usize = 16;

pub struct Execution<'a> {
    pub meter: Meter<'a>,
    pub fuel: Option<u64>,
    pub tracer: Option<&'a mut dyn Tracer>,
    /// What the engine has to say beside the result, such as the least fuel that is enough.
    pub remark: Option<String>,
}

pub trait Tracer {
    /// The store and the term before the first step, from an engine that can give them.
    fn start(&mut self, _state: Step) -> Result<(), Error> {
        Ok(())
    }

    /// An error ends the run.
    fn record(&mut self, step: Step) -> Result<(), Error>;

    /// A transition, and the reduction that its translation makes in lock-step with it.
    fn record_pair(&mut self, transition: Step, _reduction: Step) -> Result<(), Error> {
        self.record(transition)
    }
}

/// One rule applied. Its texts should be of bounded length, whatever the size of the state.
#[derive(Clone, Debug, Default)]
pub struct Step {
    /// The paper's name for the rule.
    pub rule: String,
    /// How far below the root a derivation's node is; 0 in a sequence of transitions. A
    /// derivation is reported root first.
    pub depth: usize,
    /// Where in the source the work is.
    pub span: Option<Span>,
    /// The command, redex, instruction or judgement at work, on one line.
    pub focus: String,
    /// Variables or registers after the step, with their values. Tracers work out what changed.
    pub store: Vec<(String, String)>,
    /// The whole term after the step, where there is one.
    pub term: Option<String>,
}

impl<'a> Execution<'a> {
    pub fn new(max_steps: Option<u64>, fuel: Option<u64>) -> Self {
        Execution { meter: Meter::new(max_steps), fuel, tracer: None, remark: None }
    }

    pub fn is_traced(&self) -> bool {
        self.tracer.is_some()
    }

    /// Counts a step, and describes it only if someone is listening.
    #[inline]
    pub fn step(&mut self, describe: impl FnOnce() -> Step) -> Result<(), Error> {
        self.meter.spend(1)?;
        match &mut self.tracer {
            Some(tracer) => tracer.record(describe()),
            None => Ok(()),
        }
    }
}
