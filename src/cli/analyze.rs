//! `loopc analyze`.

use clap::Args;
use loopc_frontend::Error;
use loopc_syntax::shortened;
use serde_json::{Map, Value, json};

use super::arguments::ProgramArguments;
use super::terminal;
use crate::{Analysis, Fact, Location, Loop, Treatment};

const EXAMPLES: &str = "\
Examples:
  loopc analyze ackermann.loopw
  loopc analyze multiply.loop --in x1,x2 --out x0 --json";

const WIDTH: usize = 96;
const KEY_WIDTH: usize = 12;

/// Report the rank, totality and complexity class, and which loops have a closed form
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
    let (analysis, loops) = (program.analyze()?, program.loops()?);
    let file = program.front.source.name();
    terminal::print(&if arguments.json {
        json(&analysis, &loops)
    } else {
        text(&analysis, &loops, file)
    })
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

fn json(analysis: &Analysis, loops: &[Loop]) -> String {
    let (mut object, mut reasons) = (Map::new(), Map::new());
    object.insert("type".into(), analysis.program_type.as_str().into());
    for (key, value, reason) in facts(analysis) {
        object.insert(key.into(), value);
        reasons.insert(key.into(), reason.into());
    }
    object.insert("obstinate_input".into(), analysis.obstinate_input.as_deref().into());
    object.insert("reasons".into(), reasons.into());
    object.insert("loops".into(), loops.iter().map(loop_json).collect());
    format!("{}\n", Value::Object(object))
}

fn loop_json(Loop { location, treatment, obstacle, reason }: &Loop) -> Value {
    let located = |Location { file, line, text }: &Location| json!({ "file": file, "line": line, "text": text });
    json!({
        "location": located(location),
        "closed_form": *treatment == Treatment::ClosedForm,
        "treatment": treatment.name(),
        "obstacle": obstacle.as_ref().map(located),
        "reason": reason,
    })
}

fn text(analysis: &Analysis, loops: &[Loop], file: &str) -> String {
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
        text += &row(&key.replace('_', " "), &format!("{value}: {reason}"));
    }
    for Loop { location, treatment, obstacle, reason } in loops {
        let verdict = match (treatment, obstacle) {
            (Treatment::Counts, _) => "no closed form".into(),
            (_, Some(_)) => format!("no closed form, but {treatment}"),
            (_, None) => treatment.to_string(),
        };
        text += &row("loop", &location.quoted(file));
        text += &row("", &format!("{verdict}: {reason}"));
    }
    text
}

/// Its lines are filled up to the width.
fn row(key: &str, words: &str) -> String {
    let (mut text, mut line) = (String::new(), format!("{key:0$}", KEY_WIDTH - 1));
    for word in words.split(' ') {
        if line.chars().count() + 1 + word.chars().count() > WIDTH {
            text += &(std::mem::replace(&mut line, " ".repeat(KEY_WIDTH - 1)) + "\n");
        }
        line += &format!(" {word}");
    }
    text + &line + "\n"
}
