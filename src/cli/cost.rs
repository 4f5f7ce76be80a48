//! `loopc cost`.

use clap::Args;

use super::arguments::RunArguments;
use crate::error::Error;

/// Count steps over a range of inputs
#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    shared: RunArguments,
}

pub(super) fn run(_arguments: &Arguments) -> Result<(), Error> {
    todo!()
}
