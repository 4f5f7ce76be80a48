//! `--project`: the source file with its `.csproj`.

use super::file::source;
use crate::prepare::{Case, file_stem};
use crate::request::{Kind, ProjectFile, Request};

/// The source file and what builds it.
pub fn project(request: Request<'_>) -> Vec<ProjectFile> {
    let stem = Case::Pascal.spell(file_stem(request.source_name));
    let (output_type, how_to_build) = match request.kind {
        Kind::Executable => ("Exe", "Run it with:\n//   dotnet run -c Release -- INPUTS"),
        Kind::Library => ("Library", "Build it with:\n//   dotnet build -c Release"),
    };
    // The prefix keeps a program called `system` from taking the name of a framework assembly.
    let manifest = format!(
        r#"<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>{output_type}</OutputType>
    <AssemblyName>Loopc.{stem}</AssemblyName>
    <TargetFramework>net8.0</TargetFramework>
    <RollForward>Major</RollForward>
  </PropertyGroup>
</Project>
"#
    );
    vec![
        ProjectFile { path: format!("{stem}.csproj"), text: manifest },
        ProjectFile { path: format!("{stem}.cs"), text: source(request, how_to_build) },
    ]
}
