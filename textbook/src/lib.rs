//! The translations to strict LOOP, WHILE and GOTO. `docs/translations.md` shows the constructions.
//!
//! `expand` writes out calls and operators, and `registers` gives the variables their places. Then
//! each stage takes away one thing that the target lacks: `recursion`, `fuel`, the spare `WHILE`s
//! of `normal_form`, and the control of `loops` or `jumps`.
//!
//! This crate is internal to loopc and has no stable interface.

mod arithmetic;
mod body;
mod code;
mod expand;
mod fuel;
mod interface;
mod jumps;
mod lifetimes;
mod loops;
mod normal_form;
mod places;
mod recursion;
mod refusal;
mod registers;
mod spelling;
mod variables;
mod write;

use loopc_frontend::Error;
use loopc_memory::with_stack;
use loopc_syntax::Source;
use loopc_systemt::flat::{self, Captures};
use loopc_systemt::fuel::approximate;
use loopc_systemt::{Domain, Halt, Meter, Program, Term, optimise};

use self::body::Body;
use self::code::{Atom, Command, contains, repeat};
use self::expand::{Expander, Survey};
use self::interface::Interface;
use self::refusal::{MAX_DEPTH, Refusal};
use self::variables::Variables;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Loop,
    While,
    Goto,
}

pub struct Request<'a> {
    pub dialect: Dialect,
    pub is_normal_form: bool,
    /// The program has not been bounded by it yet.
    pub fuel: Option<u64>,
    /// Whether the optimiser may be asked to take functions away that expansion cannot.
    pub is_optimised: bool,
    pub source: &'a Source,
    pub output_name: Option<&'a str>,
}

impl Dialect {
    fn title(self) -> &'static str {
        match self {
            Dialect::Loop => "LOOP",
            Dialect::While => "WHILE",
            Dialect::Goto => "GOTO",
        }
    }

    fn extension(self) -> String {
        self.title().to_lowercase()
    }
}

/// The caller has taken stack for the program.
pub fn translate(program: &Program, request: &Request<'_>) -> Result<String, Error> {
    // Even a `Fix` that never calls itself needs fuel to start, and the flat form cannot tell it.
    let starved = (request.fuel == Some(0)).then(|| approximate(program.clone(), 0));
    let program = starved.as_ref().unwrap_or(program);
    // The optimiser would hide what the source wrote, so it is the last resort. It would also
    // take away loops and calls that are to spend fuel.
    let may_optimise =
        request.is_optimised && (request.fuel.is_none() || why_endless(program).is_none());
    let attempt = |aim| {
        let flat = program.normal_form(aim, &mut Meter::new(None)).map_err(Refusal::Limit)?;
        flat.with_stack(|flat| with_stack(4 * MAX_DEPTH, || text(flat, program, request)))
    };
    let outcome = match attempt(None) {
        Err(Refusal::HigherOrder(name)) if may_optimise => attempt(Some(optimise::Aim::Formulas))
            .map_err(|again| match again {
                Refusal::HigherOrder(_) => Refusal::HigherOrder(name),
                other => other,
            }),
        outcome => outcome,
    };
    outcome.map_err(|refusal| refusal.into_error(request.dialect))
}

/// What the program has that may never end.
fn why_endless(program: &Program) -> Option<&'static str> {
    let has = |test: fn(&Term) -> bool, culprit| program.contains(&test).then_some(culprit);
    has(|term| matches!(term, Term::While { .. }), "a `while` loop or a jump back")
        .or_else(|| has(|term| matches!(term, Term::Fix { .. }), "recursion"))
        .or_else(|| has(|term| matches!(term, Term::Halt(Halt::Omega, _)), "`Ω`"))
}

fn text(
    mut flat: flat::Program,
    original: &Program,
    request: &Request<'_>,
) -> Result<String, Refusal> {
    if flat.domain == Domain::Signed {
        return Err(Refusal::Signed);
    }
    let culprit = why_endless(original);
    let bound = request.fuel.filter(|_| request.dialect == Dialect::Loop);
    if let (Dialect::Loop, None, Some(culprit)) = (request.dialect, bound, culprit) {
        return Err(Refusal::NeedsFuel(culprit));
    }
    let may_run_out = request.fuel.is_some() && culprit.is_some()
        || original.contains(&|term| matches!(term, Term::Halt(Halt::OutOfFuel, _)));

    optimise::prune(&mut flat);
    let (captures, survey) = (Captures::of(&flat), Survey::of(&flat));
    let mut variables = Variables::default();
    let interface = Interface::new(&flat.entry().signature, may_run_out, &mut variables)?;
    let mut expand = |unrolls| {
        Expander::new(&flat, &captures, &survey, request, &mut variables, unrolls)
            .program(&interface)
    };
    let mut commands = match expand(false) {
        Err(Refusal::MustUnroll) => expand(true)?,
        outcome => outcome?,
    };
    // A program that neither prints nor returns would show all its variables.
    if interface.results.is_empty() && !contains(&commands, &|it| matches!(it, Command::Print(_))) {
        commands.push(repeat(Atom::ZERO, vec![Command::Print(vec![Atom::ZERO])]));
    }

    let computed = &interface.results[..interface.results.len() - usize::from(may_run_out)];
    registers::allocate(&mut commands, computed, &variables)?;
    recursion::remove(&mut commands, &mut variables, bound);
    if let Some(bound) = bound {
        fuel::bound_loops(&mut commands, &mut variables, bound);
    }
    if let Some(out_of_fuel) = interface.out_of_fuel {
        fuel::remove_halts(&mut commands, &mut variables, out_of_fuel);
    }
    if request.is_normal_form {
        normal_form::normalise(&mut commands, &mut variables);
    }
    let body = match request.dialect {
        Dialect::Goto => Body::Jumps(jumps::lower(commands, &mut variables)),
        dialect => {
            let counts_down = dialect == Dialect::While && !contains(&commands, &Command::is_while);
            Body::Loops(loops::lower(commands, &mut variables, counts_down))
        }
    };
    write::program(body, &interface, &variables, request)
}
