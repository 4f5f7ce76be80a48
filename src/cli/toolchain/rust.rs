//! Building with rustc. Cargo is needed only once for each rustc, to build dashu-int.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use loopc_backends::Integers;
use loopc_frontend::Error;

use super::cache::{Cache, unwritable};
use super::executable::{Executable, Form};
use super::tool::{Tool, report};

const ADVICE: &str = "install Rust with rustup (https://rustup.rs), or use `--via fast`";
const RUSTC: Tool = Tool { name: "rustc", advice: ADVICE };
const CARGO: Tool = Tool { name: "cargo", advice: ADVICE };

const NO_LINKER: &str = "it needs a C linker: install one with `apt install gcc libc6-dev`, \
    `xcode-select --install` or Visual Studio's build tools, or use `--via fast`";

/// Generated code leaves machine words for big numbers by unwinding.
const FLAGS: &str =
    "--edition=2021 -Copt-level=3 -Cpanic=unwind -Cstrip=symbols --cap-lints=allow --color=never";

/// The profile has a name of its own and states every setting that matters, so that a user's
/// settings for `release` do not reach it.
const MANIFEST: &str = r#"
[package]
name = "numbers"
version = "0.0.0"
edition = "2021"

[lib]
path = "numbers.rs"

[dependencies]
dashu-int = { version = "0.6", default-features = false, features = ["std"] }

[profile.loopc]
inherits = "release"
opt-level = 3
debug = false
debug-assertions = false
overflow-checks = false
lto = false
panic = "unwind"

[workspace]
"#;

pub(super) fn build(cache: Cache, integers: Integers, code: &str) -> Result<Executable, Error> {
    let scratch = cache.scratch();
    let version = RUSTC.ask(isolated(&RUSTC, scratch).arg("-vV"), scratch)?;
    let name = format!("program{EXE_SUFFIX}");
    let folder = cache.fetch(&[&version, FLAGS, MANIFEST, code], |folder| {
        let mut rustc = isolated(&RUSTC, scratch);
        rustc.args(FLAGS.split(' ')).arg(cache.write("program.rs", code)?);
        rustc.arg("-o").arg(folder.join(&name));
        // Its parser and checker recurse over nesting.
        rustc.env("RUST_MIN_STACK", (256 << 20).to_string());
        if integers == Integers::Big {
            let libraries = libraries(&cache, &version)?;
            let mut library = OsString::from("dashu_int=");
            library.push(libraries.join("libdashu_int.rlib"));
            rustc.arg("-L").arg(libraries).arg("--extern").arg(library);
        }
        RUSTC.compile(&mut rustc, scratch).or_else(|failure| check_linker(&cache).and(Err(failure)))
    })?;
    Ok(Executable { cache, path: folder.join(name), form: Form::Native })
}

fn check_linker(cache: &Cache) -> Result<(), Error> {
    let scratch = cache.scratch();
    let mut rustc = isolated(&RUSTC, scratch);
    rustc.arg("--color=never").arg(cache.write("empty.rs", "fn main() {}")?);
    RUSTC.check(rustc.arg("--out-dir").arg(scratch), scratch, NO_LINKER)
}

/// Runs at the root of the file system, because rustup and cargo obey the `rust-toolchain.toml`
/// and `.cargo/config.toml` of the working folder and of each folder above it.
fn isolated(tool: &Tool, scratch: &Path) -> Command {
    let mut command = tool.command();
    command.current_dir(scratch.ancestors().last().unwrap_or(scratch));
    command
}

/// A folder with dashu-int and what it depends on, built by this rustc.
fn libraries(cache: &Cache, version: &str) -> Result<PathBuf, Error> {
    let _lock = cache.lock()?;
    cache.fetch(&[version, MANIFEST], |folder| {
        for file in files_built(&run_cargo(cache, version)?) {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            // Without cargo's hash, so that `--extern` can name it.
            let copy = match name.strip_prefix("libdashu_int-").and(file.extension()) {
                Some(extension) => folder.join("libdashu_int").with_extension(extension),
                None => folder.join(&*name),
            };
            fs::copy(&file, &copy).map_err(|error| unwritable(&copy, &error))?;
        }
        Ok(())
    })
}

/// Cargo's messages, as JSON lines. The user's own configuration still says where crates come from.
fn run_cargo(cache: &Cache, version: &str) -> Result<String, Error> {
    let scratch = cache.scratch();
    cache.write("numbers.rs", "")?;
    let manifest = cache.write("Cargo.toml", MANIFEST)?;
    let host = version.lines().find_map(|line| line.strip_prefix("host: "));
    let attempt = |network: &[&str]| {
        let mut cargo = isolated(&CARGO, scratch);
        cargo.args(["build", "--quiet", "--color=never", "--profile=loopc"]).args(network);
        cargo.arg("--message-format=json-render-diagnostics");
        cargo.args(host.map(|host| format!("--target={host}")));
        cargo.arg("--manifest-path").arg(&manifest);
        for variable in ["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"] {
            cargo.env(variable, scratch.join("target"));
        }
        // An empty value overrides the configuration files.
        for variable in ["CARGO_ENCODED_RUSTFLAGS", "RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"] {
            cargo.env(variable, "");
        }
        CARGO.finish(cargo.env("RUSTC", RUSTC.name), scratch)
    };
    let mut finished = attempt(&["--offline"])?;
    if !finished.status.success() {
        // Build scripts are linked, and no download would mend that.
        check_linker(cache)?;
        finished = attempt(&[])?;
    }
    if finished.status.success() {
        return Ok(finished.output);
    }
    Err(Error::missing_tool(format!(
        "`cargo` could not build the big-number library dashu-int {}\n\
         hint: cargo downloads it once, so connect to the network; `--int word` needs no library",
        report(&finished)
    )))
}

fn files_built(messages: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for message in messages.lines().filter_map(|line| line.parse::<serde_json::Value>().ok()) {
        if message["reason"] == "compiler-artifact"
            && message["target"]["kind"][0] != "custom-build"
        {
            let names = message["filenames"].as_array().into_iter().flatten();
            files.extend(names.filter_map(|name| name.as_str()).map(PathBuf::from));
        }
    }
    files
}
