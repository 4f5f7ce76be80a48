//! Compiling and running C# on Mono or on .NET, without a project.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::command::succeed;
use crate::compiler::Compiler;
use crate::tool::Tool;

/// Checks doc comments. A procedure that has none in the source has none in C# either.
pub const CSHARP_LIBRARY_FLAGS: [&str; 3] = ["-target:library", "-doc:library.xml", "-nowarn:1591"];

/// The folder of the newest .NET SDK.
pub static DOTNET_SDK: LazyLock<PathBuf> = LazyLock::new(|| {
    let listed = succeed(Tool::DotNet.command("dotnet").arg("--list-sdks"));
    let (version, parent) = listed.lines().last().unwrap().split_once(" [").unwrap();
    Path::new(parent.trim_end_matches(']')).join(version)
});

/// `mcs` or `csc`, with the framework's assemblies, and with warnings as errors.
pub fn csharp_compiler(compiler: Compiler) -> Command {
    if compiler == Compiler::CSharp {
        let mut mcs = Command::new("mcs");
        mcs.args(["-warnaserror", "-codepage:utf8", "-r:System.Numerics"]);
        return mcs;
    }
    let mut csc = Tool::DotNet.command("dotnet");
    csc.arg("exec").arg(DOTNET_SDK.join("Roslyn/bincore/csc.dll"));
    csc.args(["-nologo", "-noconfig", "-warnaserror", "-warn:9999"]);
    let packs = DOTNET_SDK.join("../../packs/Microsoft.NETCore.App.Ref");
    let references = |pack: PathBuf| pack.join(format!("ref/net{}.0", major_version()));
    let references = paths_in(&packs).map(references).find(|it| it.exists()).unwrap();
    let assemblies = paths_in(&references).filter(|path| path.extension() == Some("dll".as_ref()));
    csc.args(assemblies.map(|path| format!("-r:{}", path.display())));
    csc
}

/// The command that runs an assembly of that compiler.
pub fn csharp_runner(compiler: Compiler, assembly: &Path) -> Command {
    let mut command;
    if compiler == Compiler::CSharp {
        command = Command::new("mono");
        // As loopc does: deep calls take several times as long without it.
        command.env("MONO_GC_PARAMS", "nursery-size=64m");
    } else {
        command = Tool::DotNet.command("dotnet");
        // The SDK's own settings name a runtime that is there.
        command.args(["exec", "--runtimeconfig"]).arg(DOTNET_SDK.join("dotnet.runtimeconfig.json"));
    }
    command.arg(assembly);
    command
}

fn major_version() -> &'static str {
    DOTNET_SDK.file_name().unwrap().to_str().unwrap().split('.').next().unwrap()
}

fn paths_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|item| item.unwrap().path())
}
