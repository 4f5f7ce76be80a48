//! `loopc run`.

use clap::Args;
use loopc_frontend::Error;

use super::arguments::{CodeArguments, RunArguments, engine};
use super::{emit, terminal};
use crate::engine::Engine;
use crate::{Results, RunOptions};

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

    #[command(flatten)]
    code: CodeArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let (engine, options) = (arguments.via, arguments.code.options());
    let program = arguments.run.load()?;
    program.require_engine(engine)?;
    program.bind_inputs(&arguments.run.inputs)?;

    if let Some(target) = engine.target() {
        if arguments.run.max_steps.is_some() {
            return Err(Error::usage(
                "--max-steps does not apply to compiled code, which counts no steps\nhint: bound it with --fuel",
            ));
        }
        let mut words = arguments.run.inputs.clone();
        words.extend(arguments.json.then(|| "--json".to_owned()));
        let printed = emit::compile(&program, target, &options)?.run(&words);
        return terminal::print(&printed.map_err(|error| program.name_recursion(error))?);
    }
    if options.has_machine_words {
        return Err(Error::usage(format!(
            "--int word does not apply to the engine `{engine}`; it is for rust, ocaml and csharp"
        )));
    }
    let summary = program.run_to_end(
        &arguments.run.inputs,
        &RunOptions {
            engine,
            is_optimised: options.is_optimised,
            control: terminal::control_with_progress(arguments.run.max_steps),
        },
    )?;
    let results = summary.results();
    terminal::print(&if arguments.json { json(results) } else { results.to_string() })?;
    summary.remark().into_iter().for_each(terminal::remark);
    Ok(())
}

fn json(results: &Results) -> String {
    let object = results.iter().map(|(name, value)| (name.to_owned(), value.into())).collect();
    format!("{}\n", serde_json::Value::Object(object))
}
