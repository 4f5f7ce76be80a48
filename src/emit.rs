//! Translating a program to a target.

use loopc_backends::{Integers, Kind, ProjectFile, Request, csharp, ocaml, rust};
use loopc_frontend::{Checked, Error, Lowering, inputs, on_large_stack};
use loopc_semantics::{algol, converse, pcf};
use loopc_systemt::{flat, print, pure};

use crate::options::EmitOptions;
use crate::program::{Program, normal_form};
use crate::target::Target;

impl Program {
    /// The program as one source file of the target.
    pub fn emit(&self, target: Target, options: &EmitOptions) -> Result<String, Error> {
        refuse_foreign_options(target, options)?;
        let only_from = |language: &str| {
            Error::usage(format!(
                "--emit {target} applies to {language} only, and this is {}",
                self.front.language.title()
            ))
        };
        on_large_stack(|| match (target, &self.front.checked) {
            (Target::Rust, _) => self.with_request(options, rust::emit),
            (Target::OCaml, _) => self.with_request(options, ocaml::emit),
            (Target::CSharp, _) => self.with_request(options, csharp::emit),
            // The optimiser would bring back the arithmetic that `--pure` writes out.
            (Target::SystemT, _) if options.is_pure || !options.is_optimised => {
                Ok(print::program(&self.core(options)?))
            }
            (Target::SystemT, _) => {
                Ok(print::program(&flat::raise(&normal_form(&self.core(options)?, true))))
            }
            (Target::LoopOmega, _) => converse::translate(&self.core(&options.clone().pure(true))?),
            (Target::ProcedureFree, Checked::Algol(program)) => algol::procedure_free_text(
                &program.tree,
                &program.signature,
                &self.front.fixed,
                self.front.fuel,
            ),
            (Target::ProcedureFree, _) => Err(only_from("Idealized Algol")),
            (Target::Machine, Checked::Pcf(program)) => {
                pcf::machine_text(&program.file, &self.front.fixed, self.front.fuel)
            }
            (Target::Machine, _) => Err(only_from("PCF")),
        })
        .map_err(|error| error.in_source(&self.front.source))
    }

    /// The source file and what builds it.
    pub(crate) fn project(
        &self,
        target: Target,
        options: &EmitOptions,
    ) -> Result<Vec<ProjectFile>, Error> {
        let project = match target {
            Target::Rust => rust::project,
            Target::OCaml => ocaml::project,
            Target::CSharp => csharp::project,
            _ => return Err(only_for_compilers("--project", target)),
        };
        on_large_stack(|| self.with_request(options, project))
            .map_err(|error| error.in_source(&self.front.source))
    }

    /// Runs a back end. It needs a large stack.
    pub(crate) fn with_request<T>(
        &self,
        options: &EmitOptions,
        backend: impl FnOnce(Request<'_>) -> T,
    ) -> Result<T, Error> {
        if !options.is_library {
            inputs::require_numbers(&self.front.signature)?;
        }
        let original = self.core(options)?;
        Ok(backend(Request {
            original: &original,
            flat: &normal_form(&original, options.is_optimised),
            is_optimised: options.is_optimised,
            kind: if options.is_library { Kind::Library } else { Kind::Executable },
            integers: options.integers(),
            source_name: self.front.source.file_name(),
            output_name: options.output_name.as_deref(),
        }))
    }

    fn core(&self, options: &EmitOptions) -> Result<loopc_systemt::Program, Error> {
        let lowering = Lowering { is_library: options.is_library, ..Lowering::default() };
        if !options.is_pure {
            return self.front.bounded_translation(&self.front.fixed, lowering);
        }
        pure::purify(self.front.translation(&self.front.fixed, lowering)?, self.front.fuel)
            .map_err(|reason| Error::usage(reason.0))
    }
}

impl EmitOptions {
    pub(crate) fn integers(&self) -> Integers {
        if self.has_machine_words { Integers::Word } else { Integers::Big }
    }
}

fn refuse_foreign_options(target: Target, options: &EmitOptions) -> Result<(), Error> {
    match target {
        Target::Rust | Target::OCaml | Target::CSharp => Ok(()),
        _ if options.is_library => Err(only_for_compilers("--lib", target)),
        _ if options.has_machine_words => Err(only_for_compilers("--int word", target)),
        Target::ProcedureFree | Target::Machine if options.is_pure => Err(Error::usage(format!(
            "--pure does not apply to --emit {target}, which does not go through System T"
        ))),
        _ => Ok(()),
    }
}

fn only_for_compilers(option: &str, target: Target) -> Error {
    Error::usage(format!(
        "{option} does not apply to --emit {target}; it is for rust, ocaml and csharp"
    ))
}
