//! The languages, targets and engines, with the names that the command line gives them.

use std::fmt;
use std::path::Path;

macro_rules! choice {
    ($(#[$about:meta])* $choice:ident { $($(#[$each:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice {
            $($(#[$each])* $variant,)*
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[$choice] = &[$($choice::$variant),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $($choice::$variant => $name,)*
                }
            }

            /// The choice with this name, in any letter case.
            pub fn from_name(name: &str) -> Option<$choice> {
                Self::ALL.iter().copied().find(|choice| choice.name().eq_ignore_ascii_case(name))
            }
        }

        impl fmt::Display for $choice {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(self.name())
            }
        }
    };
}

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
    }
}

choice! {
    /// What a program can be translated to.
    Target {
        /// Rust source.
        Rust = "rust",
        /// OCaml source.
        OCaml = "ocaml",
        /// C# source.
        CSharp = "csharp",
        /// System T text.
        SystemT = "t",
        /// LOOP^ω text, by the converse translation.
        LoopOmega = "loopw",
        /// From Algol: the same program without procedures.
        ProcedureFree = "w",
        /// From PCF: addressing machines.
        Machine = "eam",
    }
}

choice! {
    /// A way to run a program.
    Engine {
        /// The optimised core, in process.
        Fast = "fast",
        /// The source language's big-step interpreter.
        Natural = "natural",
        /// The source language's small-step rules.
        Steps = "steps",
        /// Reduction of the unoptimised System T translation.
        SystemT = "t",
        /// Algol's two phases: the copy rule, then the CEK machine.
        Cek = "cek",
        /// IMP's functional, iterated.
        Iterate = "iterate",
        /// Addressing machines.
        Machine = "eam",
        /// The emitted Rust, compiled. Only the command line runs this.
        Rust = "rust",
        /// The emitted OCaml, compiled. Only the command line runs this.
        OCaml = "ocaml",
        /// The emitted C#, compiled. Only the command line runs this.
        CSharp = "csharp",
    }
}

impl Language {
    /// The language that a file's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Language> {
        Language::from_name(path.as_ref().extension()?.to_str()?)
    }

    /// The name in prose.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Language::LoopOmega => "LOOP^ω",
            Language::Loop => "LOOP",
            Language::While => "WHILE",
            Language::Imp => "IMP",
            Language::Algol => "Idealized Algol",
            Language::Pcf => "PCF",
            Language::SystemT => "System T",
            Language::Machine => "addressing machines",
        }
    }
}

impl Engine {
    /// The target that this engine compiles, if it needs a toolchain.
    pub(crate) fn target(self) -> Option<Target> {
        match self {
            Engine::Rust => Some(Target::Rust),
            Engine::OCaml => Some(Target::OCaml),
            Engine::CSharp => Some(Target::CSharp),
            _ => None,
        }
    }
}
