//! `loopc analyze`.

use clap::Args;

use super::arguments::ProgramArguments;
use crate::error::Error;

/// Report the rank, totality and complexity class
#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    shared: ProgramArguments,
}

pub(super) fn run(_arguments: &Arguments) -> Result<(), Error> {
    todo!()
}
