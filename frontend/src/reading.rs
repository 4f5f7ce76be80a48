//! The options that change how a text is read.

use loopc_syntax::{Language, listed};

use crate::error::Error;
use crate::recursor::Recursor;

#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// By default, the one that the source's name ends in.
    pub language: Option<Language>,
    pub entry: Option<String>,
    pub is_strict: bool,
    pub is_signed: bool,
    pub recursor: Option<Recursor>,
    pub inputs: Option<Vec<String>>,
    pub outputs: Option<Vec<String>>,
    pub fuel: Option<u64>,
    /// Each is `name=N`.
    pub settings: Vec<String>,
    /// Whether addressing machines may lack types, which they can run without.
    pub allows_untyped: bool,
}

/// An option that would do nothing is more likely a mistake than a wish.
pub(crate) fn refuse_foreign_options(language: Language, reading: &Reading) -> Result<(), Error> {
    use Language::{Algol, Imp, Loop, LoopOmega, Machine, Pcf, SystemT, While};
    let uses: [(&str, bool, &[Language]); 7] = [
        ("--entry", reading.entry.is_some(), &[LoopOmega, Algol, Pcf, SystemT, Machine]),
        ("--strict", reading.is_strict, &[LoopOmega, Loop, While, Imp]),
        ("--signed", reading.is_signed && language != Algol, &[Loop, While, Imp, Pcf, SystemT]),
        ("--recursor", reading.recursor.is_some(), &[SystemT]),
        ("--in", reading.inputs.is_some(), &[Loop, While, Imp]),
        ("--out", reading.outputs.is_some(), &[Loop, While, Imp]),
        (
            "--set",
            !reading.settings.is_empty(),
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
