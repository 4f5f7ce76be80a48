//! Translating a program to a target.

use loopc_backends::{Integers, Kind, Request, csharp, ocaml, rust};
use loopc_frontend::{Checked, Comments, Error, Lowering, inputs};
use loopc_semantics::{algol, converse, pcf};
use loopc_systemt::optimise::Aim;
use loopc_systemt::{flat, print, pure};
use loopc_textbook::{self as textbook, Dialect};

use crate::engine::Engine;
use crate::options::EmitOptions;
use crate::program::Program;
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
        self.work(|| match (target, &self.front.checked) {
            (Target::Rust, _) => self.with_request(options, rust::emit),
            (Target::OCaml, _) => self.with_request(options, ocaml::emit),
            (Target::CSharp, _) => self.with_request(options, csharp::emit),
            // The optimiser would bring back the arithmetic that `--pure` writes out.
            (Target::SystemT, _) if options.is_pure || !options.is_optimised => self
                .core(options, Comments::Documentation)?
                .with_stack(|core| Ok(print::program(&core))),
            (Target::SystemT, _) => self.with_forms(options, Comments::Documentation, |_, flat| {
                print::program(&flat::raise(flat))
            }),
            (Target::LoopOmega, _) => self
                .core(&options.clone().pure(true), Comments::Documentation)?
                .with_stack(|core| converse::translate(&core)),
            (Target::ProcedureFree, Checked::Algol(program)) => algol::procedure_free_text(
                &program.tree,
                &program.signature,
                &self.front.fixed,
                self.front.fuel,
            ),
            (Target::ProcedureFree, _) => Err(only_from("Idealized Algol")),
            (Target::Machine, Checked::Pcf(program)) => {
                self.refuse_signed_machines(Engine::Machine)?;
                pcf::machine_text(&program.file, &self.front.fixed, self.front.fuel)
            }
            (Target::Machine, _) => Err(only_from("PCF")),
            (Target::Loop, _) => self.textbook(Dialect::Loop, options),
            (Target::While, _) => self.textbook(Dialect::While, options),
            (Target::Goto, _) => self.textbook(Dialect::Goto, options),
        })
    }

    fn textbook(&self, dialect: Dialect, options: &EmitOptions) -> Result<String, Error> {
        let core = match options.is_pure {
            true => self.core(options, Comments::Documentation)?,
            false => self.front.translation(&self.front.fixed, Lowering::default())?,
        };
        let request = textbook::Request {
            dialect,
            is_normal_form: options.is_normal_form,
            fuel: self.front.fuel,
            is_optimised: options.is_optimised,
            source: &self.front.source,
            output_name: options.output_name.as_deref(),
        };
        core.with_stack(|core| textbook::translate(&core, &request))
    }

    /// Runs a back end. The caller is inside [`Program::work`].
    pub(crate) fn with_request<T>(
        &self,
        options: &EmitOptions,
        backend: impl FnOnce(Request<'_>) -> T,
    ) -> Result<T, Error> {
        let options = &options.implied();
        if !options.is_library {
            inputs::require_numbers(&self.front.signature)?;
        }
        let comments = match (options.is_study, options.is_optimised) {
            (true, _) => Comments::Statements,
            (false, false) => Comments::All,
            (false, true) => Comments::Documentation,
        };
        self.with_forms(options, comments, |original, flat| {
            backend(Request {
                original,
                flat,
                is_optimised: options.is_optimised,
                is_study: options.is_study,
                kind: if options.is_library { Kind::Library } else { Kind::Executable },
                integers: options.integers(),
                source_name: self.front.source.file_name(),
                output_name: options.output_name.as_deref(),
            })
        })
    }

    /// Gives `write` the core, its normal form, and stack for both.
    fn with_forms<T>(
        &self,
        options: &EmitOptions,
        comments: Comments,
        write: impl FnOnce(&loopc_systemt::Program, &flat::Program) -> T,
    ) -> Result<T, Error> {
        let aim = if options.has_machine_words { Aim::Words } else { Aim::Exact };
        Ok(self.core(options, comments)?.with_forms(options.is_optimised.then_some(aim), write)?)
    }

    fn core(
        &self,
        options: &EmitOptions,
        comments: Comments,
    ) -> Result<loopc_systemt::Program, Error> {
        let lowering = Lowering { is_library: options.is_library, comments, ..Lowering::default() };
        if !options.is_pure {
            return self.front.bounded_translation(&self.front.fixed, lowering);
        }
        self.front
            .translation(&self.front.fixed, lowering)?
            .with_stack_to_deepen(pure::DEEPENING, |core| {
                pure::purify(core, self.front.fuel).map_err(|reason| Error::usage(reason.0))
            })
    }
}

impl EmitOptions {
    /// With what `--study` brings along.
    fn implied(&self) -> EmitOptions {
        let options = self.clone();
        if self.is_study { options.optimise(false).library(true) } else { options }
    }

    pub(crate) fn integers(&self) -> Integers {
        if self.has_machine_words { Integers::Word } else { Integers::Big }
    }
}

pub(crate) fn refuse_foreign_options(target: Target, options: &EmitOptions) -> Result<(), Error> {
    match target {
        _ if options.is_normal_form && target != Target::While => Err(Error::usage(format!(
            "--normal-form does not apply to --emit {target}; it is for --emit while"
        ))),
        Target::Rust | Target::OCaml | Target::CSharp => Ok(()),
        _ if options.is_study => Err(only_for_compilers("--study", target)),
        _ if options.is_library => Err(only_for_compilers("--lib", target)),
        _ if options.has_machine_words => Err(only_for_compilers("--int word", target)),
        Target::ProcedureFree | Target::Machine if options.is_pure => Err(Error::usage(format!(
            "--pure does not apply to --emit {target}, which does not go through System T"
        ))),
        _ => Ok(()),
    }
}

pub(crate) fn only_for_compilers(option: &str, target: Target) -> Error {
    Error::usage(format!(
        "{option} does not apply to --emit {target}; it is for rust, ocaml and csharp"
    ))
}
