//! `loopc trace`.

use clap::Args;

use super::arguments::RunArguments;
use crate::error::Error;

/// Show a run step by step
#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    shared: RunArguments,
}

pub(super) fn run(_arguments: &Arguments) -> Result<(), Error> {
    todo!()
}
