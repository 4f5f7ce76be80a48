//! Reading and checking a program in any language, and taking it down to the core.

use std::fmt;

use dashu_int::IBig;
use loopc_memory::with_stack;
use loopc_syntax::{
    Diagnostic, Grammar, Language, MAX_NESTING, MAX_SOURCE_BYTES, Source, Tree, listed,
};
use loopc_systemt::{Signature, fuel, typing};

#[cfg(feature = "machines")]
use crate::addressing;
use crate::error::{Error, ErrorKind};
use crate::inputs::Given;
use crate::language::{Frontend, Lowering};
use crate::reading::{Reading, refuse_foreign_options};
use crate::{algol, imperative, inputs, pcf, t_text};

/// Reads a program, resolves its names and checks its types.
pub fn check(source: &Source, reading: &Reading) -> Result<Program, Error> {
    let language = reading.language.or_else(|| Language::of_path(source.name())).ok_or_else(|| {
        let choices = listed(Language::ALL, "or");
        Error::usage(format!("cannot tell the language of {}\nhint: give --lang, or use as the extension, one of {choices}", source.name()))
    })?;
    if source.text().len() > MAX_SOURCE_BYTES {
        return Err(too_large(source.name()));
    }
    refuse_foreign_options(language, reading)?;
    // Each level of nesting takes at least one byte, unless it comes from a macro or another file.
    let can_grow = matches!(language.grammar(), Grammar::LoopWhile | Grammar::Goto);
    with_stack(if can_grow { MAX_NESTING } else { source.text().len().min(MAX_NESTING) }, || {
        let (checked, source, depth, mut warnings) = read(source, language, reading)?;
        let mut signature = checked.frontend().signature().clone();
        if let Some(setting) = reading.settings.iter().find(|setting| !setting.contains('=')) {
            return Err(Error::usage(format!("--set takes NAME=N, not `{setting}`")));
        }
        let fixed = inputs::bind_some(&signature, checked.frontend().domain(), &reading.settings)?;
        warnings.extend_from_slice(checked.frontend().warnings());
        for index in (0..fixed.len()).rev().filter(|&index| fixed[index].is_some()) {
            signature.remove_input(index);
        }
        let mut program = Program {
            source,
            language,
            checked,
            depth,
            signature,
            fixed,
            fuel: reading.fuel,
            reading: reading.clone(),
            warnings_about_text: warnings,
            warnings: Vec::new(),
        };
        program.warnings = program.all_warnings(None);
        Ok(program)
    })
    .map_err(|error: Error| error.in_source(source))
}

/// Also gives the source that its spans point into, its depth, and the parser's warnings.
fn read(
    source: &Source,
    language: Language,
    reading: &Reading,
) -> Result<(Checked, Source, usize, Vec<Diagnostic>), Error> {
    let read: fn(&Tree, &Reading) -> Result<Checked, Error> = match language.grammar() {
        Grammar::LoopOmega | Grammar::LoopWhile | Grammar::Goto => {
            let (program, source) = imperative::read(source, language, reading)?;
            let depth = program.depth;
            return Ok((Checked::Imperative(program), source, depth, Vec::new()));
        }
        Grammar::Algol => |tree, reading| algol::read(tree, reading).map(Checked::Algol),
        Grammar::Pcf => |tree, reading| pcf::read(tree, reading).map(Checked::Pcf),
        Grammar::SystemT => |tree, reading| t_text::read(tree, reading).map(Checked::SystemT),
        #[cfg(feature = "machines")]
        Grammar::Addressing => {
            |tree, reading| addressing::read(tree, reading).map(Checked::Addressing)
        }
        #[cfg(not(feature = "machines"))]
        Grammar::Addressing => {
            return Err(Error::usage("addressing machines have no translation; give a .pcf file"));
        }
    };
    let tree = loopc_syntax::parse(source, language.grammar());
    Ok((read(&tree, reading)?, source.clone(), tree.nesting(), tree.warnings().to_vec()))
}

/// A program that has passed [`check`].
pub struct Program {
    pub source: Source,
    pub language: Language,
    pub checked: Checked,
    /// Whatever recurses over `checked`, dropping included, needs stack for so many levels.
    pub depth: usize,
    /// Without the inputs that `--set` fixes.
    pub signature: Signature,
    /// For each input of the front end's signature, its `--set` value.
    pub fixed: Vec<Option<IBig>>,
    pub fuel: Option<u64>,
    pub(crate) reading: Reading,
    /// Those that no input changes.
    warnings_about_text: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

pub enum Checked {
    Imperative(imperative::Program),
    Algol(algol::Program),
    Pcf(pcf::Program),
    SystemT(t_text::Program),
    #[cfg(feature = "machines")]
    Addressing(addressing::Program),
}

impl Checked {
    pub fn frontend(&self) -> &dyn Frontend {
        match self {
            Checked::Imperative(program) => program,
            Checked::Algol(program) => program,
            Checked::Pcf(program) => program,
            Checked::SystemT(program) => program,
            #[cfg(feature = "machines")]
            Checked::Addressing(program) => program,
        }
    }
}

impl Program {
    /// What is legal in the program but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The same, for a run with these inputs.
    pub fn warnings_for(&self, arguments: &[impl AsRef<str>]) -> Vec<Diagnostic> {
        let given =
            self.bind_inputs(arguments).map(|_| inputs::destinations(&self.signature, arguments));
        self.all_warnings(given.ok())
    }

    fn all_warnings(&self, of_run: Option<Vec<Given>>) -> Vec<Diagnostic> {
        let mut warnings = self.warnings_about_text.clone();
        if cfg!(feature = "usage")
            && let Checked::Imperative(program) = &self.checked
            && let Some(usage) = &program.usage
        {
            let (signature, is_run) = (program.signature(), of_run.is_some());
            let mut given = of_run.unwrap_or_default();
            given.extend(inputs::destinations(signature, &self.reading.settings));
            warnings.extend(usage.warnings(signature, &given, is_run));
        }
        Diagnostic::place_all(&mut warnings, &self.source);
        warnings
    }

    pub fn imperative_tree(&self) -> Option<&imperative::tree::Program> {
        match &self.checked {
            Checked::Imperative(program) => Some(&program.tree),
            _ => None,
        }
    }

    /// A number for each input of the language's signature, those of `--set` included.
    pub fn bind_inputs(&self, arguments: &[impl AsRef<str>]) -> Result<Vec<IBig>, Error> {
        let domain = self.checked.frontend().domain();
        #[cfg(feature = "machines")]
        if let Checked::Addressing(machines) = &self.checked {
            return inputs::bind(&machines.signature_for(arguments.len()), domain, arguments);
        }
        let mut given = inputs::bind(&self.signature, domain, arguments)?.into_iter();
        Ok(self.fixed.iter().filter_map(|fixed| fixed.clone().or_else(|| given.next())).collect())
    }

    /// The translation to the core, with these inputs fixed and no fuel applied.
    pub fn translation(
        &self,
        fixed: &[Option<IBig>],
        lowering: Lowering,
    ) -> Result<loopc_systemt::Program, Error> {
        let lowering = Lowering { fuel: self.fuel, ..lowering };
        self.checked.frontend().lower(&self.source, lowering)?.with_stack(|mut core| {
            debug_assert_eq!(typing::check(&core), Ok(()), "lowering broke the term");
            core.fix_inputs(fixed);
            debug_assert_eq!(typing::check(&core), Ok(()), "fixing the inputs broke the term");
            Ok(core)
        })
    }

    /// The same, with the fuel applied.
    pub fn bounded_translation(
        &self,
        fixed: &[Option<IBig>],
        lowering: Lowering,
    ) -> Result<loopc_systemt::Program, Error> {
        let core = self.translation(fixed, lowering)?;
        let Some(fuel) = self.fuel else { return Ok(core) };
        core.with_stack(|core| {
            let core = fuel::approximate(core, fuel);
            debug_assert_eq!(typing::check(&core), Ok(()), "the fuel broke the term");
            Ok(core)
        })
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} in {}", self.signature, self.source.name())
    }
}

pub fn too_large(name: &str) -> Error {
    Error::new(
        ErrorKind::Rejected,
        format!("{name} is larger than the source size limit of 16 MiB"),
    )
}
