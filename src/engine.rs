//! The engines that run programs.

use loopc_syntax::choice;

use crate::target::Target;

choice! {
    /// A way to run a program.
    Engine {
        /// The optimised core, in process. Addressing machines have no core, and run by their rules.
        Fast = "fast",
        /// The source language's big-step interpreter.
        Natural = "natural",
        /// The source language's small-step rules. For PCF, its big-step rules with substitution.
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
