//! A folder with its own cache, temporary folder and mock tools, and loopc set to see only those.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use loopc_test_support::succeed;
use tempfile::TempDir;

pub const TARGETS: [&str; 3] = ["rust", "ocaml", "csharp"];
/// What `product.loopw` prints for 6 and 7, and what a mock always prints.
pub const ANSWER: &str = "x0 = 42\n";
const PROGRAM: &str = "proc product(in a: int, b: int; out x0: int) { x0 := a * b; }\n";

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn with_mocks(tools: &[&str]) -> Sandbox {
        let sandbox = Sandbox(tempfile::Builder::new().prefix("é loopc ").tempdir().unwrap());
        for folder in ["bin", "tmp"] {
            fs::create_dir(sandbox.path(folder)).unwrap();
        }
        fs::write(sandbox.path("product.loopw"), PROGRAM).unwrap();
        fs::write(sandbox.path("log"), "").unwrap();
        let mock = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/toolchains/mock.sh");
        tools.iter().for_each(|tool| sandbox.add_tool(&mock, tool));
        sandbox
    }

    pub fn with_every_mock() -> Sandbox {
        Sandbox::with_mocks(&["rustc", "cargo", "ocamlfind", "mcs", "mono"])
    }

    /// By `cp`: a file that this process had open for writing while another thread forked could
    /// not be executed.
    pub fn add_tool(&self, original: &Path, name: &str) {
        succeed(Command::new("cp").arg(original).arg(self.path("bin").join(name)));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Sees the real tools.
    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).env("TMPDIR", self.path("tmp"));
        command.env("LOOPC_CACHE", self.path("cache")).env("MOCK_LOG", self.path("log"));
        command.env_remove("LOOPC_CSHARP");
        command
    }

    /// Sees the mocks alone.
    pub fn loopc(&self, arguments: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_loopc"));
        command.args(arguments.split(' ')).env("PATH", self.path("bin"));
        command
    }

    pub fn run_via(&self, target: &str) -> Command {
        self.loopc(&format!("run product.loopw 6 7 --via {target}"))
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.path("log")).unwrap()
    }

    /// The calls that the mocks logged under this step.
    pub fn calls(&self, step: &str) -> Vec<String> {
        let prefix = format!("{step}: ");
        self.log().lines().filter_map(|line| Some(line.strip_prefix(&prefix)?.to_owned())).collect()
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let items = fs::read_dir(self.path(folder)).into_iter().flatten();
        items.map(|item| item.unwrap().file_name().into_string().unwrap()).collect()
    }

    #[track_caller]
    pub fn assert_no_scratch(&self) {
        assert_eq!(self.names_in("tmp"), [""; 0]);
        let in_cache = self.names_in("cache/builds");
        assert!(!in_cache.iter().any(|name| name.contains("scratch")), "{in_cache:?}");
    }
}

#[track_caller]
pub fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < Duration::from_mins(2), "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(10));
    }
}
