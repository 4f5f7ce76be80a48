//! What runs a program, and the commands for it.

use std::fs;
use std::path::Path;
use std::process::Command;

use loopc_test_support::{Compiler, csharp_compiler, csharp_runner, succeed};

pub const LOOPC: &str = env!("CARGO_BIN_EXE_loopc");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub const RUST: Engine = Engine::Compiled(Compiler::Rust);
pub const CSHARP: Engine = Engine::Compiled(Compiler::CSharp);
pub const DOTNET: Engine = Engine::Compiled(Compiler::DotNet);
pub const OCAML: Engine = Engine::Compiled(Compiler::OCaml);
pub const TARGETS: [Engine; 3] = [RUST, CSHARP, OCAML];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    /// `loopc run`
    Fast,
    /// The same without machine code.
    Interpreted,
    /// What `loopc build` wrote.
    Compiled(Compiler),
}

impl Engine {
    pub fn name(self) -> &'static str {
        match self {
            Engine::Fast => "fast",
            Engine::Interpreted => "fast --no-jit",
            Engine::Compiled(compiler) => compiler.label(),
        }
    }

    pub fn is_installed(self) -> bool {
        match self {
            Engine::Compiled(compiler) if self != RUST => compiler.tool().is_installed(),
            _ => true,
        }
    }

    /// A command that finds this engine's toolchain.
    pub fn command(self, program: &Path) -> Command {
        match self {
            Engine::Compiled(compiler) => compiler.tool().command(program),
            _ => Command::new(program),
        }
    }

    /// The command that runs a program, still without its inputs. A target builds `executable`.
    pub fn prepare(
        self,
        loopc: &Path,
        source: &Path,
        options: &[impl AsRef<str>],
        executable: &Path,
    ) -> Command {
        let mut command = self.command(loopc);
        command.arg(if matches!(self, Engine::Compiled(_)) { "build" } else { "run" });
        command.arg(source).args(options.iter().map(AsRef::as_ref));
        match self {
            Engine::Fast => {}
            Engine::Interpreted => _ = command.arg("--no-jit"),
            Engine::Compiled(compiler) => {
                succeed(command.args(["--via", compiler.name(), "-o"]).arg(executable));
                command = self.command(executable);
            }
        }
        command
    }

    /// The command that runs the baselines in this engine's language. They are built in `folder`,
    /// with the optimisation flags that `loopc build` uses.
    pub fn by_hand(self, folder: &Path) -> Command {
        let build = |mut compiler: Command, flags: &str, source: &str| {
            let baselines = Path::new(ROOT).join("benches/baselines");
            fs::copy(baselines.join(source), folder.join(source)).unwrap();
            succeed(compiler.args(flags.split(' ')).arg(source).current_dir(folder));
        };
        match self {
            Engine::Compiled(compiler @ (Compiler::CSharp | Compiler::DotNet)) => {
                build(csharp_compiler(compiler), "-optimize+ -out:baseline.exe", "words.cs");
                let mut runner = csharp_runner(compiler, &folder.join("baseline.exe"));
                runner.env("DOTNET_TC_QuickJit", "0");
                return runner;
            }
            Engine::Compiled(compiler @ (Compiler::OCaml | Compiler::OCaml5)) => {
                let flags = "ocamlopt -O3 -inline 100 -o baseline";
                build(compiler.tool().command("ocamlfind"), flags, "words.ml");
            }
            _ => {
                let flags = "--edition=2021 -Copt-level=3 -Dwarnings -o baseline";
                build(Command::new("rustc"), flags, "words.rs");
            }
        }
        Command::new(folder.join("baseline"))
    }
}
