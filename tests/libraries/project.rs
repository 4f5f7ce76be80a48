//! A `--project` in a temporary folder, and its toolchain's commands there.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use loopc_test_support::{Compiler, Finished, finish, succeed};
use tempfile::TempDir;

pub const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/libraries");
/// For what is worth keeping from one project to the next.
const SHARED: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/projects");

pub struct Project {
    pub compiler: Compiler,
    folder: TempDir,
    _turn: Option<File>,
}

impl Project {
    /// `source` is relative to this folder.
    pub fn emit(compiler: Compiler, source: &str, options: &str) -> Project {
        let _turn = (compiler == Compiler::Rust).then(wait_for_cargo);
        let folder = tempfile::tempdir().unwrap();
        let mut loopc = Command::new(env!("CARGO_BIN_EXE_loopc"));
        loopc.args(["--emit", compiler.name(), source]).args(options.split_whitespace());
        succeed(loopc.arg("--project").arg(folder.path()).current_dir(HERE));
        Project { compiler, folder, _turn }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = self.compiler.tool().command(words.next().unwrap());
        command.args(words).current_dir(&self.folder);
        command.env("CARGO_TARGET_DIR", Path::new(SHARED).join("cargo"));
        command.env("DOTNET_CLI_HOME", Path::new(SHARED).join("dotnet"));
        command
    }

    /// The output of a command that must succeed and say nothing of warnings.
    #[track_caller]
    pub fn run(&self, command: &mut Command) -> String {
        let finished = finish(command.current_dir(&self.folder));
        let Finished { code, output, errors } = &finished;
        let has_warning = |text: &str| text.to_lowercase().contains("warning");
        assert!(
            *code == Some(0) && !has_warning(output) && !has_warning(errors),
            "{command:?}\n{finished}"
        );
        finished.output
    }

    #[track_caller]
    pub fn run_line(&self, line: &str) -> String {
        self.run(&mut self.command(line))
    }

    /// The one file at the top of this folder of the project that has the extension.
    pub fn only_file(&self, folder: &str, extension: &str) -> PathBuf {
        let paths = fs::read_dir(self.path(folder)).unwrap().map(|item| item.unwrap().path());
        let found: Vec<_> = paths.filter(|it| it.extension() == Some(extension.as_ref())).collect();
        let [path] = found.try_into().unwrap();
        path
    }
}

/// Projects share a target folder, so that dashu-int is built once. Cargo takes two of one name for
/// the same, and goes by the times of their files, so each is written after the last was built.
fn wait_for_cargo() -> File {
    fs::create_dir_all(SHARED).unwrap();
    let file = File::create(Path::new(SHARED).join("lock")).unwrap();
    file.lock().unwrap();
    file
}
