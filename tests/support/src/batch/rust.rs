//! Rust programs as the modules of one crate.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use super::settings::{CHOICE, Settings};
use crate::command::succeed;

/// Writes the sources, and gives the commands that build `batch.exe` from them.
pub fn lay_out(settings: Settings, programs: &[(usize, &str)], folder: &Path) -> Vec<Command> {
    let (mut modules, mut arms) = (String::new(), String::new());
    for (index, code) in programs {
        let code = code.replace("crate::", &format!("crate::p{index}::"));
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

    // Clippy's driver is rustc with more lints, so one pass does for both.
    let mut rustc = Command::new("clippy-driver");
    rustc.args(["batch.rs", "-o", "batch.exe", "--edition=2021", "-Cstrip=symbols"]);
    rustc.arg("-Dwarnings");
    rustc.arg(if settings.is_optimised { "-Copt-level=2" } else { "-Copt-level=0" });
    rustc.arg("-L").arg(LIBRARIES.join("deps"));
    rustc.arg(format!("--extern=dashu_int={}", LIBRARIES.join("libdashu_int.rlib").display()));
    vec![rustc]
}

/// Where cargo has built dashu-int: beside the test's own executable, so that it is kept.
static LIBRARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    let target = env::current_exe().unwrap().with_file_name("batch-libraries");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--offline", "--package=dashu-int", "--target-dir"]);
    succeed(cargo.arg(&target).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")));
    target.join("release")
});
