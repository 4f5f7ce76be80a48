//! `loopc analyze`.

use clap::Args;
use loopc_frontend::Error;
use loopc_syntax::shortened;
use serde_json::{Map, Value};

use super::arguments::ProgramArguments;
use super::terminal;
use crate::{Analysis, Fact};

const EXAMPLES: &str = "\
Examples:
  loopc analyze ackermann.loopw
  loopc analyze multiply.loop --in x1,x2 --out x0 --json";

const WIDTH: usize = 96;
const KEY_WIDTH: usize = 12;

/// Report the rank, totality and complexity class
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,

    /// Print the facts and their reasons as one JSON object
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let program = arguments.program.load()?;
    if program.front.fuel.is_some() {
        terminal::remark("note: the analysis is of the program as it is written, without --fuel");
    }
    let analysis = program.analyze()?;
    terminal::print(&if arguments.json { json(&analysis) } else { text(&analysis) })
}

fn facts(analysis: &Analysis) -> [(&'static str, Value, &str); 6] {
    fn row<'a>(
        key: &'static str,
        fact: &'a Fact<impl Copy + Into<Value>>,
    ) -> (&'static str, Value, &'a str) {
        (key, if fact.is_known { fact.value.into() } else { Value::Null }, &fact.reason)
    }
    [
        row("rank", &analysis.rank),
        row("loop_depth", &analysis.loop_depth),
        row("singular", &analysis.is_singular),
        row("total", &analysis.is_total),
        ("class", analysis.class.value.name().into(), &analysis.class.reason),
        ("obstinacy", analysis.obstinacy.value.name().into(), &analysis.obstinacy.reason),
    ]
}

fn json(analysis: &Analysis) -> String {
    let (mut object, mut reasons) = (Map::new(), Map::new());
    object.insert("type".into(), analysis.program_type.as_str().into());
    for (key, value, reason) in facts(analysis) {
        object.insert(key.into(), value);
        reasons.insert(key.into(), reason.into());
    }
    object.insert("obstinate_input".into(), analysis.obstinate_input.as_deref().into());
    object.insert("reasons".into(), reasons.into());
    format!("{}\n", Value::Object(object))
}

fn text(analysis: &Analysis) -> String {
    let mut text = format!("{:KEY_WIDTH$}{}\n", "type", shortened(&analysis.program_type, 400));
    for (key, value, reason) in facts(analysis) {
        let value = match value {
            Value::Null => "unknown".into(),
            Value::Bool(true) => "yes".into(),
            Value::Bool(false) if key == "total" => "not guaranteed".into(),
            Value::Bool(false) => "no".into(),
            Value::String(word) => word,
            number => number.to_string(),
        };
        let mut line = format!("{:KEY_WIDTH$}{value}:", key.replace('_', " "));
        for word in reason.split(' ') {
            if line.chars().count() + 1 + word.chars().count() > WIDTH {
                text += &(std::mem::replace(&mut line, " ".repeat(KEY_WIDTH - 1)) + "\n");
            }
            line += &format!(" {word}");
        }
        text += &(line + "\n");
    }
    text
}
