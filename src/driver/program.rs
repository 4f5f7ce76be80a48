//! Reading and checking a program in any language, and taking it down to the core.

use std::fmt;

use dashu_int::IBig;
use loopc_systemt::{Signature, flat, fuel, optimise, typing};

use super::inputs;
use super::options::Options;
use crate::choices::Language;
use crate::diagnostic::{Diagnostic, listed};
use crate::error::{Error, ErrorKind};
use crate::frontend::{Frontend, Lowering};
use crate::source::{MAX_SOURCE_BYTES, Source};
use crate::{algol, imperative, machine, pcf, system_t};

/// Reads a program, resolves its names and checks its types.
///
/// ```
/// use loopc::{ErrorKind, Options, Source};
///
/// let source = Source::new("typo.loopw", "proc main(out total: int) { inc(totl); }");
/// let error = loopc::check(&source, &Options::new()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Rejected);
/// assert_eq!(error.diagnostics()[0].hint(), Some("did you mean `total`?"));
/// ```
pub fn check(source: &Source, options: &Options) -> Result<Program, Error> {
    let language = options.language.or_else(|| Language::of_path(source.name())).ok_or_else(|| {
        let choices = listed(Language::ALL, "or");
        Error::usage(format!("cannot tell the language of {}\nhint: give --lang, or use as the extension, one of {choices}", source.name()))
    })?;
    if source.text().len() > MAX_SOURCE_BYTES {
        return Err(too_large(source.name()));
    }
    refuse_foreign_options(language, options)?;
    on_large_stack(|| {
        let reading = &options.reading;
        let checked = match language {
            Language::LoopOmega | Language::Loop | Language::While | Language::Imp => {
                Checked::Imperative(imperative::read(source, language, reading)?)
            }
            Language::Algol => Checked::Algol(algol::read(source, reading)?),
            Language::Pcf => Checked::Pcf(pcf::read(source, reading)?),
            Language::SystemT => Checked::SystemT(system_t::read(source, reading)?),
            Language::Machine => Checked::Machine(machine::read(source, reading)?),
        };
        let mut signature = checked.frontend().signature().clone();
        if let Some(setting) = options.settings.iter().find(|setting| !setting.contains('=')) {
            return Err(Error::usage(format!("--set takes NAME=N, not `{setting}`")));
        }
        let fixed = inputs::bind_some(&signature, checked.frontend().domain(), &options.settings)?;
        for index in (0..fixed.len()).rev().filter(|&index| fixed[index].is_some()) {
            signature.remove_input(index);
        }
        Ok(Program {
            source: source.clone(),
            language,
            checked,
            signature,
            fixed,
            fuel: options.fuel,
        })
    })
    .map_err(|error: Error| error.in_source(source))
}

/// A program that has passed [`check`].
pub struct Program {
    pub(crate) source: Source,
    pub(crate) language: Language,
    pub(crate) checked: Checked,
    /// Without the inputs that `--set` fixes.
    pub(crate) signature: Signature,
    /// For each input of the front end's signature, its `--set` value.
    pub(crate) fixed: Vec<Option<IBig>>,
    pub(crate) fuel: Option<u64>,
}

pub(crate) enum Checked {
    Imperative(imperative::Program),
    Algol(algol::Program),
    Pcf(pcf::Program),
    SystemT(system_t::Program),
    Machine(machine::Program),
}

impl Checked {
    pub fn frontend(&self) -> &dyn Frontend {
        match self {
            Checked::Imperative(program) => program,
            Checked::Algol(program) => program,
            Checked::Pcf(program) => program,
            Checked::SystemT(program) => program,
            Checked::Machine(program) => program,
        }
    }
}

impl Program {
    /// What is legal in the program but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        match &self.checked {
            Checked::Imperative(program) => &program.warnings,
            _ => &[],
        }
    }

    /// The translation to the core, with these inputs fixed and no fuel applied.
    pub(crate) fn translation(
        &self,
        fixed: &[Option<IBig>],
        lowering: Lowering,
    ) -> Result<loopc_systemt::Program, Error> {
        let mut core = self.checked.frontend().lower(Lowering { fuel: self.fuel, ..lowering })?;
        debug_assert_eq!(typing::check(&core), Ok(()), "lowering broke the term");
        core.fix_inputs(fixed);
        Ok(core)
    }

    /// The same, with the fuel applied.
    pub(crate) fn bounded_translation(
        &self,
        fixed: &[Option<IBig>],
        lowering: Lowering,
    ) -> Result<loopc_systemt::Program, Error> {
        let mut core = self.translation(fixed, lowering)?;
        if let Some(fuel) = self.fuel {
            core = fuel::approximate(core, fuel);
        }
        debug_assert_eq!(
            typing::check(&core),
            Ok(()),
            "fixing the inputs or the fuel broke the term"
        );
        Ok(core)
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} in {}", self.signature, self.source.name())
    }
}

pub(super) fn normal_form(core: &loopc_systemt::Program, is_optimised: bool) -> flat::Program {
    let flat = flat::flatten(core);
    if is_optimised { optimise::optimise(flat) } else { flat }
}

/// Every stage recurses over nesting, which the readers limit. Only the part of this stack that
/// is used takes memory.
pub(crate) fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    const STACK_BYTES: usize = if cfg!(debug_assertions) { 1 << 30 } else { 1 << 28 };
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, work)
}

pub(crate) fn too_large(name: &str) -> Error {
    Error::new(
        ErrorKind::Rejected,
        format!("{name} is larger than the source size limit of 16 MiB"),
    )
}

/// An option that would do nothing is more likely a mistake than a wish.
fn refuse_foreign_options(language: Language, options: &Options) -> Result<(), Error> {
    use Language::{Algol, Imp, Loop, LoopOmega, Machine, Pcf, SystemT, While};
    let reading = &options.reading;
    let uses: [(&str, bool, &[Language]); 6] = [
        ("--entry", reading.entry.is_some(), &[LoopOmega, Algol, Pcf, SystemT, Machine]),
        ("--strict", reading.is_strict, &[LoopOmega, Loop, While, Imp]),
        ("--signed", reading.is_signed && language != Algol, &[Loop, While, Imp]),
        ("--in", reading.inputs.is_some(), &[Loop, While, Imp]),
        ("--out", reading.outputs.is_some(), &[Loop, While, Imp]),
        (
            "--set",
            !options.settings.is_empty(),
            &[LoopOmega, Loop, While, Imp, Algol, Pcf, SystemT],
        ),
    ];
    match uses.iter().find(|(_, is_given, languages)| *is_given && !languages.contains(&language)) {
        Some((option, _, languages)) => {
            let others = listed(languages.iter().map(|language| language.title()), "and");
            Err(Error::usage(format!(
                "{option} does not apply to {}; it is for {others}",
                language.title()
            )))
        }
        None => Ok(()),
    }
}
