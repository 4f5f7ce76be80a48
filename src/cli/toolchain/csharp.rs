//! The choice between Mono and .NET.

use std::env;

use loopc_backends::Integers;
use loopc_frontend::Error;

use super::cache::Cache;
use super::dotnet::Sdk;
use super::executable::Executable;
use super::mono::Mono;
use super::process::check_interruption;

const CHOICE: &str = "LOOPC_CSHARP";

pub(super) fn build(cache: Cache, integers: Integers, code: &str) -> Result<Executable, Error> {
    match &*env::var_os(CHOICE).unwrap_or_default().to_string_lossy() {
        "mono" => Mono::find(&cache)?.build(cache, integers, code),
        "dotnet" => Sdk::newest(&cache)?.build(cache, code),
        "" => match Mono::find(&cache) {
            Ok(mono) => mono.build(cache, integers, code),
            Err(no_mono) => match Sdk::newest(&cache) {
                Ok(sdk) => sdk.build(cache, code),
                Err(_) => check_interruption().and(Err(no_mono)),
            },
        },
        other => Err(Error::usage(format!(
            "{CHOICE} is `{other}`\nhint: set it to `mono` or `dotnet`, or leave it unset"
        ))),
    }
}
