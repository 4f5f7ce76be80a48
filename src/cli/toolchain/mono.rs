//! Building with Mono.

use loopc_backends::Integers;
use loopc_frontend::Error;

use super::cache::Cache;
use super::executable::{Executable, Form};
use super::process::raise_stack_limit;
use super::tool::Tool;

const MCS: Tool = Tool {
    name: "mcs",
    advice: "install Mono with `apt install mono-mcs mono-runtime \
             libmono-system-numerics4.0-cil` or `brew install mono`, or install the .NET SDK, \
             or use `--via fast`",
};
pub(super) const MONO: Tool = Tool {
    name: "mono",
    advice: "install Mono with `apt install mono-runtime libmono-system-numerics4.0-cil` or \
             `brew install mono`",
};

const FLAGS: &str = "-optimize+ -warn:0 -codepage:utf8 -out:program.exe program.cs";
/// The code of mcs's error "Metadata file could not be found".
const MISSING_ASSEMBLY: &str = "CS0006";

pub(super) struct Mono {
    version: String,
}

impl Mono {
    pub fn find(cache: &Cache) -> Result<Mono, Error> {
        let version_of = |tool: &Tool| tool.ask(tool.command().arg("--version"), cache.scratch());
        let version = version_of(&MCS)?;
        version_of(&MONO)?;
        Ok(Mono { version })
    }

    pub fn build(self, cache: Cache, integers: Integers, code: &str) -> Result<Executable, Error> {
        let folder = cache.fetch(&[MCS.name, &self.version, FLAGS, code], |folder| {
            cache.write("program.cs", code)?;
            let mut mcs = MCS.command();
            mcs.current_dir(cache.scratch()).args(FLAGS.split(' '));
            if integers == Integers::Big {
                mcs.arg("-r:System.Numerics");
            }
            raise_stack_limit(&mut mcs);
            MCS.compile(&mut mcs, cache.scratch()).map_err(blame_missing_library)?;
            cache.keep("program.exe", folder)
        })?;
        Ok(Executable { cache, path: folder.join("program.exe"), form: Form::Mono })
    }
}

fn blame_missing_library(error: Error) -> Error {
    if !error.message().contains(MISSING_ASSEMBLY) {
        return error;
    }
    Error::missing_tool(
        "Mono's big-number library System.Numerics is not installed\n\
         hint: install it with `apt install libmono-system-numerics4.0-cil`; \
         `--int word` needs no library",
    )
}
