//! The outside tools, and where they are.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

/// Cargo and rustc are not listed, since they run the tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Clippy,
    /// The one on the `PATH`, with ocamlfind and Zarith.
    OCaml,
    Dune,
    Odoc,
    /// With its own ocamlfind, Zarith and dune. Reach them through [`Tool::command`].
    OCaml5,
    /// With mcs.
    Mono,
    /// The SDK. Reach it through [`Tool::command`].
    DotNet,
    Chromium,
    /// A POSIX shell and its usual utilities.
    Shell,
}

const TOOL_COUNT: usize = Tool::Shell as usize + 1;

/// Or `dotnet` would go online, write a certificate and print a greeting.
const QUIET_DOTNET: [(&str, &str); 5] = [
    ("DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE", "true"),
    ("DOTNET_GENERATE_ASPNET_CERTIFICATE", "false"),
    ("DOTNET_CLI_TELEMETRY_OPTOUT", "1"),
    ("DOTNET_NOLOGO", "1"),
    ("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "1"),
];

impl Tool {
    pub fn is_installed(self) -> bool {
        static ANSWERS: [OnceLock<bool>; TOOL_COUNT] = [const { OnceLock::new() }; TOOL_COUNT];
        *ANSWERS[self as usize].get_or_init(|| {
            let works = self.probes().iter().all(|probe| self.answer(probe).is_some());
            let says =
                |probe, holds: fn(&str) -> bool| self.answer(probe).is_some_and(|it| holds(&it));
            match self {
                Tool::OCaml5 => works && says("ocamlopt -version", |it| it.starts_with("5.")),
                Tool::DotNet => says("dotnet --list-sdks", |it| !it.trim().is_empty()),
                _ => works,
            }
        })
    }

    /// A command that finds this tool first on its `PATH`. If it is loopc, it uses this tool.
    pub fn command(self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        self.offer_to(&mut command);
        command
    }

    /// The same for a command that exists.
    pub fn offer_to(self, command: &mut Command) -> &mut Command {
        match self {
            Tool::Mono => command.env("LOOPC_CSHARP", "mono"),
            Tool::DotNet => {
                if let Some(root) = installation("dotnet").map(|it| it.join("lib/dotnet")) {
                    put_first(command.env("DOTNET_ROOT", &root), root);
                }
                command.env("LOOPC_CSHARP", "dotnet").envs(QUIET_DOTNET)
            }
            Tool::OCaml5 if let Some(root) = installation("ocaml5") => {
                command.env("OCAMLLIB", root.join("lib/ocaml"));
                command.env("OCAMLPATH", root.join("lib/ocaml/site-lib"));
                // These would lead to another OCaml's files.
                command.env_remove("OCAMLFIND_CONF").env_remove("CAML_LD_LIBRARY_PATH");
                put_first(command.env_remove("OCAML_TOPLEVEL_PATH"), root.join("bin"))
            }
            _ => command,
        }
    }

    /// Commands that succeed where the tool is installed.
    fn probes(self) -> &'static [&'static str] {
        match self {
            Tool::Clippy => &["clippy-driver --version"],
            Tool::OCaml => &["ocamlfind ocamlopt -version", "ocamlfind query zarith"],
            Tool::Dune => &["dune --version"],
            Tool::Odoc => &["odoc --version"],
            Tool::OCaml5 => &["ocamlfind query zarith", "dune --version"],
            Tool::Mono => &["mcs --version", "mono --version"],
            Tool::DotNet => &[],
            Tool::Chromium => &["chromium --version"],
            Tool::Shell => &["sh -c true"],
        }
    }

    fn answer(self, probe: &str) -> Option<String> {
        let mut words = probe.split(' ');
        let answer = self.command(words.next()?).args(words).output().ok()?;
        answer.status.success().then(|| String::from_utf8_lossy(&answer.stdout).into_owned())
    }
}

/// What `scripts/install-toolchains` installed under this name.
fn installation(name: &str) -> Option<PathBuf> {
    let caches = env::var_os("XDG_CACHE_HOME").filter(|folder| !folder.is_empty());
    let caches = caches.map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cache")))?;
    Some(caches.join("loopc-test-tools").join(name)).filter(|it| it.join("installed").exists())
}

fn put_first(command: &mut Command, folder: PathBuf) -> &mut Command {
    let others = env::var_os("PATH").unwrap_or_default();
    let folders = [folder].into_iter().chain(env::split_paths(&others));
    command.env("PATH", env::join_paths(folders).unwrap())
}
