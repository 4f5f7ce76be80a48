//! The source languages, and the grammars that read them.

use std::path::Path;

use crate::choice;

choice! {
    /// A source language. Its name is also its file extension.
    Language {
        /// LOOP^ω: bounded loops and higher-order procedure variables.
        LoopOmega = "loopw",
        /// LOOP: bounded loops over a store.
        Loop = "loop",
        /// WHILE: LOOP with unbounded loops.
        While = "while",
        /// IMP, which reads as WHILE does.
        Imp = "imp",
        /// Idealized Algol.
        Algol = "ia",
        /// PCF and EPCF.
        Pcf = "pcf",
        /// Gödel's System T.
        SystemT = "t",
        /// Extended addressing machines.
        Machine = "eam",
        /// GOTO: labels and jumps over a store.
        Goto = "goto",
    }
}

/// What tells languages apart as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    LoopOmega,
    /// LOOP, WHILE and IMP.
    LoopWhile,
    /// The same, but a program needs no label to be taken for one of Davis, Sigal and Weyuker.
    Goto,
    Algol,
    Pcf,
    SystemT,
    Addressing,
}

impl Language {
    /// The language that a file's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Language> {
        Language::from_name(path.as_ref().extension()?.to_str()?)
    }

    /// The name in prose.
    #[doc(hidden)]
    pub fn title(self) -> &'static str {
        match self {
            Language::LoopOmega => "LOOP^ω",
            Language::Loop => "LOOP",
            Language::While => "WHILE",
            Language::Imp => "IMP",
            Language::Goto => "GOTO",
            Language::Algol => "Idealized Algol",
            Language::Pcf => "PCF",
            Language::SystemT => "System T",
            Language::Machine => "addressing machines",
        }
    }

    #[doc(hidden)]
    pub fn grammar(self) -> Grammar {
        match self {
            Language::LoopOmega => Grammar::LoopOmega,
            Language::Loop | Language::While | Language::Imp => Grammar::LoopWhile,
            Language::Goto => Grammar::Goto,
            Language::Algol => Grammar::Algol,
            Language::Pcf => Grammar::Pcf,
            Language::SystemT => Grammar::SystemT,
            Language::Machine => Grammar::Addressing,
        }
    }
}
