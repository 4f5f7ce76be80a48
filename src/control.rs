//! What can stop a run from outside: a step limit, another thread, and whoever receives its lines.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use loopc_systemt::Meter;

use crate::printed::Receiver;

/// Stops runs and traces from another thread. Clones share one switch, which stays on.
///
/// ```
/// use loopc::{Cancellation, Limit, Options, RunOptions, Source};
///
/// let program = loopc::check(&Source::new("endless.pcf", r"fix (\f n. f n) 0"), &Options::new())?;
/// let cancellation = Cancellation::new();
/// let options = RunOptions::new().cancellation(&cancellation);
/// let run = std::thread::spawn(move || program.run::<&str>(&[], &options));
///
/// cancellation.cancel();
/// assert_eq!(run.join().unwrap().unwrap_err().as_limit(), Some(Limit::Cancelled));
/// # Ok::<(), loopc::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// One that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every run that has this in its options, now or later, with
    /// [`Limit::Cancelled`](crate::Limit::Cancelled). A run notices between steps and between
    /// passes of the optimiser, but not inside one operation on huge numbers.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called on this or a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub(crate) fn observer(&self) -> Observer {
        let cancellation = self.clone();
        Arc::new(move |_| !cancellation.is_cancelled())
    }
}

/// It is told the step count now and then, and says whether to go on.
pub(crate) type Observer = Arc<dyn Fn(u64) -> bool + Send + Sync + RefUnwindSafe>;

#[derive(Clone, Default)]
pub(crate) struct Control {
    pub max_steps: Option<u64>,
    pub observer: Option<Observer>,
    pub receiver: Option<Receiver>,
}

impl Control {
    pub fn meter(&self) -> Meter<'_> {
        let meter = Meter::new(self.max_steps);
        match &self.observer {
            Some(observer) => meter.observed_by(&**observer),
            None => meter,
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Control")
            .field("max_steps", &self.max_steps)
            .finish_non_exhaustive()
    }
}
