//! Rust programs as the modules of one crate.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use super::settings::{CHOICE, Kind};
use crate::command::succeed;

/// In a larger batch, programs whose runtimes are the same text share one copy. That saves most of
/// the compile time, but could hide a part that one of them does not use.
const MOST_WITH_OWN_RUNTIME: usize = 100;

/// Writes the sources, and gives the commands that check them or build `batch.exe` from them.
pub fn lay_out(kind: Kind, programs: &[(usize, &str)], folder: &Path) -> Vec<Command> {
    // Clippy's driver is rustc with more lints, so one pass does for both.
    let mut rustc = Command::new("clippy-driver");
    rustc.args(["batch.rs", "--edition=2021", "-Dwarnings"]);
    rustc.arg("-L").arg(LIBRARIES.join("deps"));
    rustc.arg(format!("--extern=dashu_int={}", LIBRARIES.join("libdashu_int.rlib").display()));
    match kind {
        Kind::Executables(settings) => {
            write_executable(programs, folder);
            rustc.args(["-o", "batch.exe", "-Cstrip=symbols"]);
            rustc.arg(if settings.is_optimised { "-Copt-level=2" } else { "-Copt-level=0" });
        }
        Kind::Libraries => {
            write_library(programs, folder);
            rustc.args(["--crate-type=lib", "--emit=metadata"]);
        }
    }
    vec![rustc]
}

fn write_library(programs: &[(usize, &str)], folder: &Path) {
    let mut modules = String::new();
    for (index, code) in programs {
        fs::write(folder.join(format!("p{index}.rs")), code).unwrap();
        _ = writeln!(modules, "pub mod p{index};");
    }
    fs::write(folder.join("batch.rs"), modules).unwrap();
}

fn write_executable(programs: &[(usize, &str)], folder: &Path) {
    let (mut modules, mut arms) = (String::new(), String::new());
    let mut runtimes = HashMap::new();
    for &(index, code) in programs {
        let (program, runtime) = code.split_once("\nmod runtime {").unwrap();
        let code = if programs.len() > MOST_WITH_OWN_RUNTIME {
            let first = *runtimes.entry(runtime).or_insert_with(|| {
                _ = writeln!(modules, "mod runtime{index} {{{runtime}");
                index
            });
            format!("{program}\nuse crate::runtime{first} as runtime;")
        } else {
            code.to_owned()
        };
        let start = "pub fn batch_start() -> std::process::ExitCode { crate::start(main) }";
        fs::write(folder.join(format!("p{index}.rs")), format!("{code}\n{start}\n")).unwrap();
        _ = writeln!(modules, "mod p{index};");
        _ = writeln!(arms, "\"{index}\" => p{index}::batch_start(),");
    }
    let main = format!(
        "{modules}
        use std::process::{{ExitCode, Termination}};
        fn start<T: Termination>(main: fn() -> T) -> ExitCode {{ main().report() }}
        fn main() -> ExitCode {{
            match std::env::var(\"{CHOICE}\").unwrap().as_str() {{ {arms} _ => unreachable!() }}
        }}"
    );
    fs::write(folder.join("batch.rs"), main).unwrap();
}

/// Where cargo has built dashu-int: beside the test's own executable, so that it is kept.
static LIBRARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    let target = env::current_exe().unwrap().with_file_name("batch-libraries");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--offline", "--package=dashu-int", "--target-dir"]);
    succeed(cargo.arg(&target).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")));
    target.join("release")
});
