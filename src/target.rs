//! The targets of translation.

use loopc_syntax::choice;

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
        /// Strict LOOP text.
        Loop = "loop",
        /// Strict WHILE text.
        While = "while",
        /// Strict GOTO text.
        Goto = "goto",
    }
}
