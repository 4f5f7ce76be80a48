//! Building with Mono, or with the .NET SDK where Mono is missing.

use std::ffi::OsString;
use std::fs;

use loopc_backends::Integers;
use loopc_frontend::Error;

use super::cache::{Cache, unwritable};
use super::executable::{Executable, Form};
use super::process::{check_interruption, raise_stack_limit};
use super::tool::Tool;

const MCS: Tool = Tool {
    name: "mcs",
    advice: "install Mono with `apt install mono-mcs mono-runtime \
             libmono-system-numerics4.0-cil` or `brew install mono`, or install the .NET SDK, \
             or use `--via fast`",
};
const MONO: Tool = Tool {
    name: "mono",
    advice: "install Mono with `apt install mono-runtime libmono-system-numerics4.0-cil` or \
             `brew install mono`",
};
const DOTNET: Tool = Tool { name: "dotnet", advice: "install .NET (https://dot.net)" };

const MCS_FLAGS: &str = "-optimize+ -warn:0 -codepage:utf8";
/// The code of mcs's error "Metadata file could not be found".
const MISSING_ASSEMBLY: &str = "CS0006";

/// No build server may stay behind, and no `Directory.Build.props` further up may join in.
const DOTNET_FLAGS: &str = "--configuration Release --nologo -nodeReuse:false \
    -p:UseSharedCompilation=false -p:ImportDirectoryBuildProps=false \
    -p:ImportDirectoryBuildTargets=false";

pub(super) fn build(cache: Cache, integers: Integers, code: &str) -> Result<Executable, Error> {
    let version_of = |tool: &Tool| tool.ask(tool.command().arg("--version"), cache.scratch());
    match version_of(&MCS).and_then(|version| version_of(&MONO).and(Ok(version))) {
        Ok(version) => build_with_mono(cache, &version, integers, code),
        Err(no_mono) => match newest_sdk(&cache) {
            Some(major_version) => build_with_sdk(cache, major_version, code),
            None => check_interruption().and(Err(no_mono)),
        },
    }
}

fn build_with_mono(
    cache: Cache,
    version: &str,
    integers: Integers,
    code: &str,
) -> Result<Executable, Error> {
    let folder = cache.fetch(&[MCS.name, version, MCS_FLAGS, code], |folder| {
        cache.write("program.cs", code)?;
        let mut output = OsString::from("-out:");
        output.push(folder.join("program.exe"));
        let mut mcs = MCS.command();
        mcs.current_dir(cache.scratch()).args(MCS_FLAGS.split(' ')).arg(output).arg("program.cs");
        if integers == Integers::Big {
            mcs.arg("-r:System.Numerics");
        }
        raise_stack_limit(&mut mcs);
        MCS.compile(&mut mcs, cache.scratch()).map_err(|error| {
            if !error.message().contains(MISSING_ASSEMBLY) {
                return error;
            }
            Error::missing_tool(
                "Mono's big-number library System.Numerics is not installed\n\
                 hint: install it with `apt install libmono-system-numerics4.0-cil`; \
                 `--int word` needs no library",
            )
        })
    })?;
    Ok(Executable { cache, path: folder.join("program.exe"), form: Form::Assembly(&MONO) })
}

/// `dotnet --list-sdks` prints lines like `8.0.100 [folder]`, and none if it has only a runtime.
fn newest_sdk(cache: &Cache) -> Option<u32> {
    let sdks = DOTNET.ask(DOTNET.command().arg("--list-sdks"), cache.scratch()).ok()?;
    sdks.lines().filter_map(|line| line.split('.').next()?.parse().ok()).max()
}

fn build_with_sdk(cache: Cache, major_version: u32, code: &str) -> Result<Executable, Error> {
    let project = format!(
        r#"<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net{major_version}.0</TargetFramework>
    <RollForward>Major</RollForward>
    <UseAppHost>false</UseAppHost>
    <InvariantGlobalization>true</InvariantGlobalization>
  </PropertyGroup>
</Project>
"#
    );
    let folder = cache.fetch(&[&project, DOTNET_FLAGS, code], |folder| {
        cache.write("program.cs", code)?;
        cache.write("program.csproj", &project)?;
        // Hides any `global.json` further up, which could pin another SDK.
        cache.write("global.json", "{}")?;
        let mut dotnet = DOTNET.command();
        dotnet.current_dir(cache.scratch()).args(["build", "program.csproj", "--output", "bin"]);
        dotnet.args(DOTNET_FLAGS.split(' ')).env("DOTNET_CLI_TELEMETRY_OPTOUT", "1");
        DOTNET.compile(&mut dotnet, cache.scratch())?;
        ["program.dll", "program.runtimeconfig.json"].into_iter().try_for_each(|name| {
            let kept = folder.join(name);
            fs::rename(cache.scratch().join("bin").join(name), &kept)
                .map_err(|error| unwritable(&kept, &error))
        })
    })?;
    Ok(Executable { cache, path: folder.join("program.dll"), form: Form::Assembly(&DOTNET) })
}
