//! The options that change how a text is read.

use loopc_syntax::{Language, choice, listed};

use crate::error::Error;
use crate::recursor::Recursor;
use crate::supplier::Supplier;

choice! {
    /// What the bound of `for i := a to b` means.
    ForBound {
        /// The last round has `i = b`.
        Inclusive = "inclusive",
        /// The loop goes on while `i < b`, and `i` is local to it.
        Exclusive = "exclusive",
    }
}

#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// By default, the one that the source's name ends in.
    pub language: Option<Language>,
    pub entry: Option<String>,
    pub is_strict: bool,
    pub is_signed: bool,
    pub recursor: Option<Recursor>,
    pub for_bound: Option<ForBound>,
    pub inputs: Option<Vec<String>>,
    pub outputs: Option<Vec<String>>,
    pub fuel: Option<u64>,
    /// Each is `name=N`.
    pub settings: Vec<String>,
    /// Whether addressing machines may lack types, which they can run without.
    pub allows_untyped: bool,
    /// Without one, a program can name no other file.
    pub files: Option<Supplier>,
}

/// An option that would do nothing is more likely a mistake than a wish.
pub(crate) fn refuse_foreign_options(language: Language, reading: &Reading) -> Result<(), Error> {
    use Language::{Algol, Goto, Imp, Loop, LoopOmega, Pcf, SystemT, While};
    let uses: [(&str, bool, &[Language]); 8] = [
        ("--entry", reading.entry.is_some(), Language::ALL),
        ("--strict", reading.is_strict, &[LoopOmega, Loop, While, Imp, Goto]),
        (
            "--signed",
            reading.is_signed && language != Algol,
            &[Loop, While, Imp, Goto, Pcf, SystemT],
        ),
        ("--recursor", reading.recursor.is_some(), &[SystemT]),
        ("--for", reading.for_bound.is_some(), &[Loop, While, Imp, Goto]),
        ("--in", reading.inputs.is_some(), &[Loop, While, Imp, Goto]),
        ("--out", reading.outputs.is_some(), &[Loop, While, Imp, Goto]),
        (
            "--set",
            !reading.settings.is_empty(),
            &[LoopOmega, Loop, While, Imp, Goto, Algol, Pcf, SystemT],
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
