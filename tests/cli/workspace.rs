//! A scratch folder in which `loopc` runs.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use loopc_test_support::{Finished, finish};
use tempfile::TempDir;

pub const LOOPC: &str = env!("CARGO_BIN_EXE_loopc");

/// In each language, a program that prints something ending in `7` for the input 5, and that
/// has a line for a comment and a line that an error can be put on.
pub const PLUS_TWO: &[(&str, &str)] = &[
    ("loopw", "proc main(in n: int; out r: int) {\n  r := n + 2;\n}\n"),
    ("loop", "x0 := x1\nx0 := x0 + 2\nreturn x0\n"),
    ("while", "x0 := 2\nWHILE x1 != 0 DO x1--; x0++ END\nreturn x0\n"),
    ("imp", "y := x1\ny := y + 2\nprint y\n"),
    ("goto", "x0 := x1\nGOTO M\nx0 := 0\nM: x0 := x0 + 2\nreturn x0\n"),
    ("ia", "(lambda (n)\n  (+ n 2)\n)\n"),
    ("pcf", "\\n.\n  succ (succ n)\n"),
    ("t", "\\n.\n  succ(succ(n))\n"),
    ("eam", "machine main = <[_],\n  Load 0; 0 <- Succ(0); 0 <- Succ(0); Call 0,\n[]>\n"),
];

pub struct Workspace(TempDir);

impl Workspace {
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Workspace {
        let workspace = Workspace(tempfile::tempdir().unwrap());
        workspace.write(name, content);
        workspace
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env_remove("NO_COLOR");
        command
    }

    /// The arguments are separated by spaces.
    pub fn loopc(&self, arguments: &str) -> Finished {
        finish(self.command(LOOPC).args(arguments.split_whitespace()))
    }

    /// A shell script, in which `loopc` is the binary under test.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Finished {
        let script = format!("loopc() {{ \"$0\" \"$@\"; }}; {script}");
        finish(self.command("sh").args(["-c", &script, LOOPC]))
    }

    #[track_caller]
    pub fn prints(&self, arguments: &str, expected: &str) {
        let finished = self.loopc(arguments);
        assert!(finished.code == Some(0) && finished.output == expected, "{arguments}: {finished}");
    }

    /// The command must fail with this code, print no result, and say these words.
    #[track_caller]
    pub fn fails(&self, arguments: &str, code: i32, words: &str) {
        let finished = self.loopc(arguments);
        let is_right = finished.code == Some(code) && finished.errors.contains(words);
        assert!(is_right && finished.output.is_empty(), "{arguments}: {finished}");
    }
}
