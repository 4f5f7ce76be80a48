//! `loopc run`.

use clap::Args;
use loopc_frontend::Error;

use super::arguments::{CodeArguments, RunArguments, engine};
use super::output::{Form, Output};
use super::toolchain::Destination;
use super::{emit, terminal};
use crate::engine::Engine;
use crate::{RunOptions, Summary};

const EXAMPLES: &str = "\
Examples:
  loopc run ackermann.loopw 3 n=4
  loopc run multiply.loop 6 7 --out x0 --json
  loopc run jensen.ia 1000000 --via rust
  echo 'x0 := x1 * 2' | loopc run - 21 --lang loop";

/// Run a program
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    run: RunArguments,

    /// The engine
    #[arg(long, value_name = "ENGINE", default_value = "fast", ignore_case = true, value_parser = engine())]
    via: Engine,

    /// Print the results as one JSON object, numbers as strings
    #[arg(long)]
    json: bool,

    /// Interpret all of the program: the engine fast compiles nothing to machine code
    #[arg(long)]
    no_jit: bool,

    #[command(flatten)]
    code: CodeArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let (engine, options) = (arguments.via, arguments.code.options());
    let program = arguments.run.load()?;
    program.require_engine(engine)?;
    program.bind_inputs(&arguments.run.inputs)?;

    if arguments.no_jit && engine != Engine::Fast {
        return Err(Error::usage(format!(
            "--no-jit does not apply to the engine `{engine}`; it is for fast"
        )));
    }
    if let Some(target) = engine.target() {
        if arguments.run.max_steps.is_some() {
            return Err(Error::usage(
                "--max-steps does not apply to compiled code, which counts no steps\nhint: bound it with --fuel",
            ));
        }
        let mut words = arguments.run.inputs.clone();
        words.extend(arguments.json.then(|| "--json".to_owned()));
        // Only the output of a program that prints cannot wait for its end.
        let place = if program.prints()? { Destination::Ours } else { Destination::Kept };
        let (kept, outcome) = emit::compile(&program, target, &options)?.run(&words, place);
        outcome.map_err(|error| program.name_recursion(error))?;
        return terminal::print(&kept);
    }
    if options.has_machine_words {
        return Err(Error::usage(format!(
            "--int word does not apply to the engine `{engine}`; it is for rust, ocaml and csharp"
        )));
    }
    let form = match arguments.json {
        false => Form::Text,
        true if program.prints()? => Form::JsonWithPrinted,
        true => Form::Json,
    };
    let output = Output::new(form);
    let mut control = match form {
        // A spinner would erase the unfinished line.
        Form::JsonWithPrinted => terminal::control(arguments.run.max_steps),
        _ => terminal::control_with_progress(arguments.run.max_steps),
    };
    control.receiver = Some(output.receiver());
    let options = RunOptions { engine, is_optimised: options.is_optimised, jit: None, control };
    let outcome = program.run_to_end(&arguments.run.inputs, &options.jit(!arguments.no_jit));
    output.finish(outcome.as_ref().map(Summary::results))?;
    outcome?.remark().into_iter().for_each(terminal::remark);
    Ok(())
}
