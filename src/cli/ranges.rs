//! The ranges of `loopc cost`, which may start with a minus sign.
//!
//! Clap takes `-3..3` for the option `-3`, and if a list may hold such words, it also swallows the
//! options after it. So each digit is a hidden option, and its value is the rest of the range.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

const PLAIN: &str = "ranges";
const NEGATIVE: [&str; 10] = ["-0", "-1", "-2", "-3", "-4", "-5", "-6", "-7", "-8", "-9"];

/// In the order in which they were given.
pub(super) struct Ranges(pub Vec<String>);

impl Args for Ranges {
    fn augment_args(command: Command) -> Command {
        let plain = Arg::new(PLAIN)
            .help("[name=]N, FIRST..LAST or FIRST..LAST:STEP, with both ends included, or a list with commas")
            .help_heading("Arguments")
            .value_name("RANGE")
            .num_args(1..)
            .allow_negative_numbers(true);
        let negative = NEGATIVE.map(|start| Arg::new(start).short(start.chars().last()).hide(true));
        command.args([plain].into_iter().chain(negative).map(|each| each.action(ArgAction::Append)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Ranges {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut ranges = Vec::new();
        for (id, start) in NEGATIVE.map(|start| (start, start)).into_iter().chain([(PLAIN, "")]) {
            let rests = matches.get_many::<String>(id).into_iter().flatten();
            let places = matches.indices_of(id).into_iter().flatten();
            ranges.extend(places.zip(rests.map(|rest| format!("{start}{rest}"))));
        }
        ranges.sort();
        Ok(Ranges(ranges.into_iter().map(|(_, range)| range).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|ranges| *self = ranges)
    }
}
