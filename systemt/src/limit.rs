//! The limits that a run can meet, and the meter that counts its steps.

use std::fmt;

use dashu_int::IBig;
use loopc_memory::OutOfMemory;

pub const MAX_NUMBER_BITS: usize = 1 << 30;

/// How many calls may be pending in an engine that keeps its stack on the heap.
pub const MAX_CALL_DEPTH: usize = 10_000_000;

pub const OUT_OF_MEMORY: &str = "out of memory: the system has refused to give more";

/// Why a run or a translation stopped without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// A recursion or a `while` loop needed more fuel.
    Fuel,
    /// The run reached `Ω`, which has no result with any fuel.
    Divergence,
    /// The run needed more than this many steps.
    Steps(u64),
    /// Too many calls were pending.
    Depth,
    /// A number was too large.
    NumberSize,
    /// A translation, or a state in lock-step, was too large.
    Size,
    /// The system refused memory, or an engine held as much as it allows itself.
    Memory,
    /// The caller asked to stop.
    Cancelled,
}

impl From<OutOfMemory> for Limit {
    fn from(_: OutOfMemory) -> Limit {
        Limit::Memory
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Fuel => {
                write!(formatter, "out of fuel: the run needs a larger --fuel, or never ends")
            }
            Limit::Divergence => {
                write!(
                    formatter,
                    "the program diverges: it has reached Omega, which never gives a result"
                )
            }
            Limit::Steps(steps) => {
                write!(formatter, "no result within the limit of {steps} steps (--max-steps)")
            }
            Limit::Depth => write!(formatter, "calls are nested deeper than the depth limit"),
            Limit::NumberSize => write!(formatter, "a number exceeds the size limit of 2^30 bits"),
            Limit::Size => write!(formatter, "a size limit is exceeded"),
            Limit::Memory => formatter.write_str(OUT_OF_MEMORY),
            Limit::Cancelled => write!(formatter, "the run was cancelled"),
        }
    }
}

const STEPS_BETWEEN_REPORTS: u64 = 1 << 14;

/// Is given the numbers of each line that a run prints. An error ends the run.
pub type Printer<'a> = dyn Fn(&[IBig]) -> Result<(), Limit> + 'a;

/// Counts the steps of one run, stops it at the step limit, and passes on what it prints.
pub struct Meter<'a> {
    steps: u64,
    max_steps: u64,
    /// The count beyond which `spend` leaves its fast path.
    next_check: u64,
    steps_between_reports: u64,
    observer: Option<&'a dyn Fn(u64) -> bool>,
    printer: Option<&'a Printer<'a>>,
}

impl<'a> Meter<'a> {
    pub fn new(max_steps: Option<u64>) -> Self {
        let max_steps = max_steps.unwrap_or(u64::MAX);
        let steps_between_reports = STEPS_BETWEEN_REPORTS;
        let next_check = max_steps.min(steps_between_reports);
        let (observer, printer) = (None, None);
        Meter { steps: 0, max_steps, next_check, steps_between_reports, observer, printer }
    }

    /// The observer is told the count now and then, and returns whether to go on.
    pub fn observed_by(self, observer: &'a dyn Fn(u64) -> bool) -> Self {
        Meter { observer: Some(observer), ..self }
    }

    pub fn printing_to(self, printer: &'a Printer<'a>) -> Self {
        Meter { printer: Some(printer), ..self }
    }

    /// Prints one line, which is no step. Without a printer this does nothing.
    pub fn print(&mut self, numbers: &[IBig]) -> Result<(), Limit> {
        self.printer.map_or(Ok(()), |printer| printer(numbers))
    }

    /// For an engine whose steps may be slow.
    pub fn report_every(&mut self, steps: u64) {
        self.steps_between_reports = self.steps_between_reports.min(steps);
        self.next_check = self.next_check.min(self.steps + steps);
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How many steps can be spent before the meter needs to hear of them.
    pub fn allowance(&self) -> u64 {
        self.next_check.saturating_sub(self.steps)
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Limit> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.next_check { self.check() } else { Ok(()) }
    }

    /// Tells the observer now. An engine calls this after work that is slow but takes no step.
    #[cold]
    pub fn check(&mut self) -> Result<(), Limit> {
        if self.steps > self.max_steps {
            return Err(Limit::Steps(self.max_steps));
        }
        if self.observer.is_some_and(|observer| !observer(self.steps)) {
            return Err(Limit::Cancelled);
        }
        self.next_check = self.max_steps.min(self.steps.saturating_add(self.steps_between_reports));
        Ok(())
    }
}
