//! The arguments that several commands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use loopc_frontend::{Error, ForBound, Reading, Recursor};
use loopc_syntax::Language;

use super::{files, terminal};
use crate::engine::Engine;
use crate::{EmitOptions, Options, Program, check};

/// A program, and how to read it.
#[derive(Args)]
pub(super) struct ProgramArguments {
    /// The program, or - for standard input
    pub file: PathBuf,

    #[command(flatten)]
    pub language: LanguageArguments,
}

/// A program and the inputs of one run.
#[derive(Args)]
pub(super) struct RunArguments {
    #[command(flatten)]
    pub program: ProgramArguments,

    /// N or name=N, in decimal, of any size
    #[arg(value_name = "INPUT", allow_negative_numbers = true)]
    pub inputs: Vec<String>,

    /// Stop with exit 3 after this many of the engine's steps
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
}

#[derive(Args)]
pub(super) struct LanguageArguments {
    /// The language, if the file's extension does not name it
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, help_heading = "Reading")]
    #[arg(value_parser = one_of(Language::ALL, Language::name))]
    language: Option<Language>,

    /// The top-level procedure, definition or machine to run
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    entry: Option<String>,

    /// Fix an input at compile time, and take it out of the signature
    #[arg(long = "set", value_name = "NAME=N", help_heading = "Reading")]
    settings: Vec<String>,

    /// Bound each recursion to K nested calls, and each while loop to K tests
    #[arg(long, value_name = "K", help_heading = "Reading")]
    fuel: Option<u64>,

    /// Refuse shorthand, and allow only the core language
    #[arg(long, help_heading = "Reading")]
    strict: bool,

    /// LOOP, WHILE, IMP, GOTO, PCF, System T: compute with integers, not naturals
    #[arg(long, help_heading = "Reading")]
    signed: bool,

    /// System T: how rec calls its step: value-first, from-zero, or both with a comma
    #[arg(long, value_name = "CONVENTION", help_heading = "Reading")]
    recursor: Option<Recursor>,

    /// LOOP, WHILE, IMP, GOTO: whether the last round of a for loop has the index at its bound
    #[arg(long = "for", value_name = "BOUND", ignore_case = true, help_heading = "Reading")]
    #[arg(value_parser = one_of(ForBound::ALL, ForBound::name))]
    for_bound: Option<ForBound>,

    /// LOOP, WHILE, IMP, GOTO: the only variables that take inputs
    #[arg(
        id = "in",
        long = "in",
        value_name = "a,b",
        value_delimiter = ',',
        help_heading = "Reading"
    )]
    input_names: Option<Vec<String>>,

    /// LOOP, WHILE, IMP, GOTO: the variables to show as results
    #[arg(
        id = "out",
        long = "out",
        value_name = "a,b",
        value_delimiter = ',',
        help_heading = "Reading"
    )]
    output_names: Option<Vec<String>>,
}

/// How to compile.
#[derive(Args)]
pub(super) struct CodeArguments {
    /// 0 keeps the paper's translation as it stands; the other levels are all the default
    #[arg(short = 'O', value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=3))]
    level: Option<u8>,

    /// The numbers of generated code: exact at any size, or machine words that need no library
    #[arg(long = "int", value_name = "KIND", default_value = "big")]
    integers: Integers,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Integers {
    Big,
    Word,
}

impl ProgramArguments {
    pub fn load(&self) -> Result<Program, Error> {
        let program = self.read()?;
        terminal::warn(&program.front.source, program.warnings()).map(|()| program)
    }

    /// With the warnings for a run on the inputs that `inputs` gives.
    pub fn load_for(&self, inputs: impl FnOnce(&Program) -> Vec<String>) -> Result<Program, Error> {
        let program = self.read()?;
        terminal::warn(&program.front.source, &program.warnings_for(&inputs(&program)))
            .map(|()| program)
    }

    /// Only `check` asks addressing machines for their types.
    fn read(&self) -> Result<Program, Error> {
        read(&self.file, self.language.options().allow_untyped(true))
    }
}

impl RunArguments {
    pub fn load(&self) -> Result<Program, Error> {
        self.program.load_for(|_| self.inputs.clone())
    }
}

impl LanguageArguments {
    pub fn options(&self) -> Options {
        let names = |names: &Vec<String>| {
            names
                .iter()
                .map(|name| name.trim().to_owned())
                .filter(|name| !name.is_empty())
                .collect()
        };
        let reading = Reading {
            language: self.language,
            entry: self.entry.clone(),
            is_strict: self.strict,
            is_signed: self.signed,
            recursor: self.recursor,
            for_bound: self.for_bound,
            inputs: self.input_names.as_ref().map(names),
            outputs: self.output_names.as_ref().map(names),
            fuel: self.fuel,
            settings: self.settings.clone(),
            allows_untyped: false,
            files: None,
        };
        Options { reading }
    }
}

/// Reads and checks a program, and prints its warnings.
pub(super) fn load(file: &Path, options: Options) -> Result<Program, Error> {
    let program = read(file, options)?;
    terminal::warn(&program.front.source, program.warnings()).map(|()| program)
}

fn read(file: &Path, options: Options) -> Result<Program, Error> {
    check(&files::read_source(file)?, &options.files(files::supplier(file)))
}

impl CodeArguments {
    pub fn options(&self) -> EmitOptions {
        EmitOptions::new()
            .optimise(self.level != Some(0))
            .machine_words(self.integers == Integers::Word)
    }
}

/// The parser of `--via`.
pub(super) fn engine() -> impl TypedValueParser<Value = Engine> {
    one_of(Engine::ALL, Engine::name)
}

/// A parser that lists the choices in help, errors and completions.
pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().copied().map(name)).map(move |given| {
        let chosen =
            choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&given));
        chosen.expect("the parser passes only the listed names")
    })
}
