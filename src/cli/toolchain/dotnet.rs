//! Building with the C# compiler of the .NET SDK. It is called directly: `dotnet build` takes
//! several times as long, needs a home folder, goes online, and obeys the environment and the files
//! of every folder above the project.

use std::env::consts::EXE_SUFFIX;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use loopc_frontend::Error;

use super::cache::Cache;
use super::executable::{Executable, Form};
use super::process::raise_stack_limit;
use super::tool::Tool;

pub(super) const DOTNET: Tool = Tool { name: "dotnet", advice: "install .NET (https://dot.net)" };

const FLAGS: &str = "-nologo -noconfig -optimize+ -warn:0 -codepage:65001 -utf8output \
                     -deterministic -out:program.dll @references.rsp program.cs";

pub(super) struct Sdk {
    /// Its name is the SDK's whole version.
    folder: PathBuf,
    /// The framework's assemblies to compile against.
    references: PathBuf,
    /// The oldest runtime that has them.
    runtime_version: String,
}

impl Sdk {
    pub fn newest(cache: &Cache) -> Result<Sdk, Error> {
        // Lines like `8.0.100 [folder]`, the newest last, and none if there is only a runtime.
        let listed = DOTNET.ask(DOTNET.command().arg("--list-sdks"), cache.scratch())?;
        let usable = listed.lines().rev().find_map(|line| {
            let (version, parent) = line.trim_end().strip_suffix(']')?.split_once(" [")?;
            Sdk::at(Path::new(parent), version)
        });
        usable.ok_or_else(|| {
            Error::missing_tool(
                "`dotnet` has no SDK with a targeting pack\n\
                 hint: install the .NET SDK (https://dot.net); a runtime alone cannot compile",
            )
        })
    }

    fn at(parent: &Path, version: &str) -> Option<Sdk> {
        let major = version.split('.').next()?;
        let packs = parent.with_file_name("packs").join("Microsoft.NETCore.App.Ref");
        let names = fs::read_dir(&packs).ok()?.flatten().map(|pack| pack.file_name());
        let pack = names
            .filter_map(|name| name.into_string().ok())
            .filter(|name| name.starts_with(&format!("{major}.0.")))
            // The packs of one major version are alike, but for previews.
            .max_by_key(|name| (!is_preview(name), name.clone()))?;
        Some(Sdk {
            folder: parent.join(version),
            references: packs.join(&pack).join("ref").join(format!("net{major}.0")),
            runtime_version: if is_preview(&pack) { pack } else { format!("{major}.0.0") },
        })
    }

    pub fn build(self, cache: Cache, code: &str) -> Result<Executable, Error> {
        let (compiler, settings) = (self.folder.join("Roslyn/bincore/csc.dll"), self.settings());
        let ingredients = [&*compiler.to_string_lossy(), &settings, FLAGS, code];
        let folder = cache.fetch(&ingredients, |folder| {
            cache.write("program.cs", code)?;
            cache.write("program.runtimeconfig.json", &settings)?;
            cache.write("references.rsp", &self.reference_options()?)?;
            let mut csc = DOTNET.command();
            csc.current_dir(cache.scratch()).arg("exec").arg(&compiler).args(FLAGS.split(' '));
            // Or it would not start on a system without ICU.
            csc.env("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1");
            raise_stack_limit(&mut csc);
            DOTNET.compile(&mut csc, cache.scratch())?;
            cache.keep("program.dll", folder)?;
            cache.keep("program.runtimeconfig.json", folder)
        })?;
        let host = self.folder.join("AppHostTemplate").join(format!("apphost{EXE_SUFFIX}"));
        Ok(Executable { cache, path: folder.join("program.dll"), form: Form::DotNet { host } })
    }

    fn settings(&self) -> String {
        let options = serde_json::json!({
            "framework": { "name": "Microsoft.NETCore.App", "version": self.runtime_version },
            "rollForward": "Major",
            "configProperties": {
                "System.Globalization.Invariant": true,
                // A call that is under way keeps its first code, whose frames are large and slow
                // for the collector to scan.
                "System.Runtime.TieredCompilation.QuickJit": false,
            },
        });
        serde_json::json!({ "runtimeOptions": options }).to_string()
    }

    /// For a file, since together they are too long for a command line on Windows.
    fn reference_options(&self) -> Result<String, Error> {
        let files = fs::read_dir(&self.references).map_err(|error| {
            let folder = self.references.display();
            Error::missing_tool(format!("cannot read {folder}: {error}\nhint: {}", DOTNET.advice))
        })?;
        let mut options = String::new();
        for path in files.flatten().map(|file| file.path()) {
            if path.extension().is_some_and(|extension| extension == "dll") {
                _ = writeln!(options, "-r:\"{}\"", path.display());
            }
        }
        Ok(options)
    }
}

fn is_preview(version: &str) -> bool {
    version.contains('-')
}
