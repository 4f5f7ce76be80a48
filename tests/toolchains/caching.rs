//! The cache of builds.

use std::fs::{self, File};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::SystemTime;

use loopc_test_support::succeed;

use crate::sandbox::{ANSWER, Sandbox, TARGETS};

pub fn a_second_run_compiles_nothing() {
    for target in TARGETS {
        let sandbox = Sandbox::with_every_mock();
        assert_eq!(succeed(&mut sandbox.run_via(target)), ANSWER);
        succeed(&mut sandbox.loopc(&format!("run product.loopw 2 21 --via {target}")));
        assert_eq!((sandbox.calls("compile").len(), sandbox.calls("run").len()), (1, 2));
        sandbox.assert_no_scratch();
    }
}

pub fn another_program_or_compiler_is_built_again() {
    for target in TARGETS {
        let sandbox = Sandbox::with_every_mock();
        succeed(&mut sandbox.run_via(target));
        let other = "proc product(in a: int, b: int; out x0: int) { x0 := b * a + 1; }";
        fs::write(sandbox.path("product.loopw"), other).unwrap();
        succeed(&mut sandbox.run_via(target));
        succeed(sandbox.run_via(target).env("MOCK_VERSION", "2"));
        assert_eq!(sandbox.calls("compile").len(), 3);
        // The library is built once for each rustc.
        assert_eq!(sandbox.calls("offline").len(), if target == "rust" { 2 } else { 0 });
    }
}

pub fn builds_at_once_agree_and_share_the_library() {
    let sandbox = Sandbox::with_every_mock();
    thread::scope(|scope| {
        for target in TARGETS.repeat(4) {
            scope.spawn(|| assert_eq!(succeed(&mut sandbox.run_via(target)), ANSWER));
        }
    });
    assert_eq!(sandbox.calls("offline").len(), 1);
    sandbox.assert_no_scratch();
}

pub fn the_cache_follows_the_environment() {
    let sandbox = Sandbox::with_every_mock();
    let mut run = sandbox.run_via("ocaml");
    run.env("HOME", sandbox.path("home")).env("XDG_CACHE_HOME", sandbox.path("xdg"));
    for (variable, folder) in
        [("LOOPC_CACHE", "cache"), ("XDG_CACHE_HOME", "xdg/loopc"), ("HOME", "home/.cache/loopc")]
    {
        assert!(!sandbox.path(folder).exists());
        succeed(&mut run);
        assert_eq!(sandbox.names_in(&format!("{folder}/builds")).len(), 1);
        run.env_remove(variable);
    }
}

pub fn a_cache_that_cannot_be_made_is_done_without() {
    let sandbox = Sandbox::with_every_mock();
    fs::write(sandbox.path("cache"), "a file").unwrap();
    for target in TARGETS {
        assert_eq!(succeed(&mut sandbox.run_via(target)), ANSWER);
    }
    sandbox.assert_no_scratch();
}

pub fn a_read_only_cache_is_still_read() {
    const NOBODY: u32 = 65534;
    let sandbox = Sandbox::with_every_mock();
    succeed(&mut sandbox.run_via("rust"));
    sandbox.add_tool(Path::new(env!("CARGO_BIN_EXE_loopc")), "loopc");
    let change_mode =
        |mode, folder| succeed(Command::new("chmod").args(["-R", mode]).arg(sandbox.path(folder)));
    change_mode("a+rwX", "");
    change_mode("a-w", "cache");
    for target in ["rust", "ocaml", "ocaml"] {
        let mut run = sandbox.command(sandbox.path("bin/loopc"));
        run.args(["run", "product.loopw", "6", "7", "--via", target]);
        // Permissions do not bind root.
        if sandbox.path("").metadata().unwrap().uid() == 0 {
            run.uid(NOBODY).gid(NOBODY);
        }
        assert_eq!(succeed(run.env("PATH", sandbox.path("bin"))), ANSWER);
    }
    change_mode("u+w", "cache");
    // Rust was found there, and OCaml could not be kept.
    assert_eq!(sandbox.calls("compile").len(), 3);
    sandbox.assert_no_scratch();
}

pub fn eviction_takes_only_old_builds() {
    let sandbox = Sandbox::with_every_mock();
    let (oldest, newer) = ("a".repeat(64), "b".repeat(64));
    let names = [oldest.as_str(), "loopc-scratch-abandoned", "notes", newer.as_str()];
    for name in names {
        let folder = sandbox.path("cache/builds").join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("file"), vec![0; 600 << 10]).unwrap();
        if name != newer {
            File::open(folder).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        }
    }
    succeed(sandbox.run_via("ocaml").env("LOOPC_CACHE_MIB", "1"));
    let left = sandbox.names_in("cache/builds");
    assert_eq!(names.map(|name| left.contains(&name.to_owned())), [false, false, true, true]);
    // A build that is itself too large to keep still runs.
    assert_eq!(succeed(sandbox.run_via("rust").env("LOOPC_CACHE_MIB", "0")), ANSWER);
    assert!(!sandbox.names_in("cache/builds").contains(&newer));
}

pub fn a_change_to_a_called_file_is_built_again() {
    let sandbox = Sandbox::with_every_mock();
    fs::write(sandbox.path("main.loop"), "x0 := F(x1)").unwrap();
    for (text, builds) in [("x0 := x1 + 1", 1), ("x0 := x1 + 1", 1), ("x0 := x1 + 2", 2)] {
        fs::write(sandbox.path("F.loop"), text).unwrap();
        succeed(&mut sandbox.loopc("run main.loop 1 --via ocaml"));
        assert_eq!(sandbox.calls("compile").len(), builds);
    }
}
