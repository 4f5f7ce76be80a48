//! What the optimiser does with each loop, in words.

use loopc_frontend::{Error, Lowering};
use loopc_syntax::{Source, Span, choice, shortened};
use loopc_systemt::Origin;
use loopc_systemt::optimise::explain::{Cause, Fate, Flaw, Obstacle, Verdict, explain};

use crate::program::Program;

const LONGEST_NAME: usize = 40;

/// One loop of the source, with what the optimiser does with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loop {
    /// Where it is written.
    pub location: Location,
    /// If inlining has made several copies of it, that of the one that fares worst.
    pub treatment: Treatment,
    /// The statement that prevents a closed form, or the loop itself if no single one does. A loop
    /// that has a closed form, or is removed, has none.
    pub obstacle: Option<Location>,
    /// Why, for people. Its wording may change.
    pub reason: String,
}

/// A statement of the source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The name of its source, which may be one that the program includes.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// Its start, on one line.
    pub text: String,
}

choice! {
    /// What the optimiser does with a loop.
    Treatment {
        /// Its results are computed without counting, perhaps as part of a loop around it.
        ClosedForm = "closed form",
        /// It leaps over rounds that take the same branch. Other rounds may still be counted.
        InPhases = "in phases",
        /// It counts, but stops once the remaining rounds would change nothing.
        StopsEarly = "stops early",
        /// It runs round by round.
        Counts = "counts",
        /// It is not needed, never runs, or is unrolled.
        Removed = "removed",
    }
}

impl Program {
    /// Which loops have a closed form, and what prevents one in the others, as `loopc analyze` says.
    /// The inputs are unknown, but for those that [`Options::set`](crate::Options::set) fixes, and
    /// there is no fuel. It is refused for addressing machines.
    ///
    /// ```
    /// use loopc::{Options, Source, Treatment};
    ///
    /// let text = "LOOP x1 DO x0 := x0 + 2 END; LOOP x1 DO print x0 END";
    /// let loops = loopc::check(&Source::new("twice.loop", text), &Options::new())?.loops()?;
    /// assert_eq!(loops[0].treatment, Treatment::ClosedForm);
    /// assert_eq!(loops[1].obstacle.as_ref().unwrap().text, "print x0");
    /// # Ok::<(), loopc::Error>(())
    /// ```
    pub fn loops(&self) -> Result<Vec<Loop>, Error> {
        self.work(|| {
            let lowering = Lowering { has_origins: true, ..Lowering::default() };
            let core = self.front.checked.frontend().lower(&self.front.source, lowering)?;
            let verdicts = core.with_stack(|mut core| {
                core.fix_inputs(&self.front.fixed);
                core.drop_unused_definitions();
                explain(&core)
            })?;
            let narrator = Narrator::new(&self.front.source, &verdicts);
            Ok(verdicts.iter().map(|verdict| narrator.describe(verdict)).collect())
        })
    }
}

struct Narrator<'a> {
    source: &'a Source,
    /// In the order of their origins.
    verdicts: &'a [Verdict],
    /// The offsets of the line ends of all files, so that many loops cost no more than one each.
    line_ends: Vec<usize>,
}

impl<'a> Narrator<'a> {
    fn new(source: &'a Source, verdicts: &'a [Verdict]) -> Self {
        let ends = |(start, file): (usize, &'a Source)| {
            file.text().match_indices('\n').map(move |(offset, _)| start + offset)
        };
        Narrator { source, verdicts, line_ends: source.files().flat_map(ends).collect() }
    }

    fn describe(&self, verdict: &Verdict) -> Loop {
        let (treatment, doing) = self.treatment(verdict.fate);
        let mut reasons = Vec::from_iter(verdict.obstacle.iter().map(|it| self.blame(verdict, it)));
        reasons.extend(doing);
        if verdict.obstacle.is_some() && verdict.has_closed_copy {
            reasons.push("another inlined copy of it has a closed form".into());
        }
        Loop {
            location: self.location(verdict.origin),
            treatment,
            obstacle: verdict.obstacle.as_ref().map(|it| self.location(it.origin)),
            reason: reasons.join("; "),
        }
    }

    fn treatment(&self, fate: Fate) -> (Treatment, Option<String>) {
        let (treatment, doing) = match fate {
            Fate::Dead => (Treatment::Removed, "no result needs it"),
            Fate::Folded => (
                Treatment::Removed,
                "with the constants that are known, it is unrolled, never runs or is not needed",
            ),
            Fate::Superseded => {
                (Treatment::Removed, "the closed forms of other loops leave no need for it")
            }
            Fate::PartOf(outer) => {
                return (
                    Treatment::ClosedForm,
                    Some(format!("it is solved as part of {}", self.quoted(outer))),
                );
            }
            Fate::Closed { is_guarded: false } => (Treatment::ClosedForm, "it never counts"),
            Fate::Closed { is_guarded: true } => (
                Treatment::ClosedForm,
                "it counts only in a run that is short, or that the closed form does not cover",
            ),
            Fate::Kept { counts_all_phases: false, runs_to_the_end: true } => {
                (Treatment::InPhases, "it leaps over some stretches of rounds that are alike")
            }
            Fate::Kept { counts_all_phases: false, runs_to_the_end: false } => (
                Treatment::InPhases,
                "it leaps over some stretches of rounds that are alike, and stops if nothing more can change",
            ),
            Fate::Kept { runs_to_the_end: false, .. } => {
                (Treatment::StopsEarly, "it stops if nothing more can change")
            }
            Fate::Kept { .. } => return (Treatment::Counts, None),
        };
        (treatment, Some(doing.into()))
    }

    fn blame(&self, verdict: &Verdict, Obstacle { origin, cause }: &Obstacle) -> String {
        let subject = if *origin == verdict.origin { "it".into() } else { self.quoted(*origin) };
        let predicate = match cause {
            Cause::Prints => "prints",
            Cause::UsesCell => "uses a variable that is shared with a procedure",
            Cause::Halts => "may stop the run",
            Cause::CallsUnknown => "calls a procedure that is not known until the program runs",
            Cause::Recurses => "makes a recursive call",
            Cause::HandlesProcedure => {
                "builds or passes on a procedure, and closed forms are numbers"
            }
            Cause::InnerLoop if *origin == verdict.origin => {
                "runs inside itself, where it has no formula that holds in every round"
            }
            Cause::InnerLoop if self.has_closed_form(*origin) => {
                "has a closed form, but not a formula that holds in every round"
            }
            Cause::InnerLoop => "has no closed form",
            Cause::LoopInCall => {
                "calls a procedure with a loop that has no formula for every round"
            }
            Cause::Variable(name, flaw) => {
                return format!("{subject} {}", flawed(&shortened(name, LONGEST_NAME), *flaw));
            }
            Cause::Test => {
                "has a test that does not come nearer to failing by a fixed amount in each round"
            }
            Cause::Endless => "never ends",
            Cause::Short => "has so few rounds that a closed form would cost more",
            Cause::TooLarge => {
                "needs more algebra or a longer formula than the optimiser's budget allows"
            }
        };
        format!("{subject} {predicate}")
    }

    fn has_closed_form(&self, origin: Origin) -> bool {
        let place = self.verdicts.binary_search_by_key(&origin, |it| it.origin);
        place.is_ok_and(|place| self.verdicts[place].obstacle.is_none())
    }

    fn quoted(&self, origin: Origin) -> String {
        self.location(origin).quoted(self.source.name())
    }

    fn location(&self, Origin { start, end }: Origin) -> Location {
        let span = Span::new(start as usize..end as usize);
        let place = self.source.place(span);
        let lines_before = |offset| self.line_ends.partition_point(|&end| end < offset);
        Location {
            file: place.file.name().into(),
            line: lines_before(place.start + place.range.start) - lines_before(place.start) + 1,
            text: self.source.heading(span),
        }
    }
}

impl Location {
    /// As a reason quotes it. Only a file other than the program's own is named.
    pub(crate) fn quoted(&self, own_file: &str) -> String {
        let Location { file, line, text } = self;
        let file = if file == own_file { String::new() } else { format!(" of {file}") };
        format!("`{text}` (line {line}{file})")
    }
}

fn flawed(name: &str, flaw: Flaw) -> String {
    match flaw {
        Flaw::Product => format!("multiplies values that both change, so {name} is not affine"),
        Flaw::Power => format!("makes {name} depend on a power of values that change"),
        Flaw::Quotient => format!("makes {name} depend on a quotient of values that change"),
        Flaw::Remainder => format!("makes {name} depend on a remainder of values that change"),
        Flaw::Modulus => format!("makes {name} depend on a remainder by a divisor that changes"),
        Flaw::Guard => {
            format!("makes {name} depend on a test whose outcome can change between rounds")
        }
        Flaw::GuardOnRemainder => {
            format!(
                "makes {name} depend on a test of a remainder, which can hold and fail by turns"
            )
        }
        Flaw::CutOff => format!("makes {name} depend on a difference that is cut off at 0"),
        Flaw::Other => format!("gives {name} a recurrence that the optimiser cannot solve"),
    }
}
