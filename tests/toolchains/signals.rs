//! Ctrl-C and SIGTERM.

use std::process::{Command, Stdio};

use loopc_test_support::{finish, succeed};

use crate::sandbox::{ANSWER, Sandbox, wait_until};

pub fn nothing_outlives_an_interruption() {
    for signal in ["INT", "TERM"] {
        for (target, step) in [
            ("rust", "offline"),
            ("rust", "compile"),
            ("ocaml", "compile"),
            ("ocaml", "run"),
            ("csharp", "version"),
            ("csharp", "run"),
        ] {
            let sandbox = Sandbox::with_every_mock();
            let mocks = interrupt(&sandbox, sandbox.run_via(target).env("MOCK_HANG", step), signal);
            wait_until("the tool and its child end", || !mocks.iter().any(|id| is_running(id)));
            sandbox.assert_no_scratch();
            // The half-written output was not kept.
            assert_eq!(succeed(&mut sandbox.run_via(target)), ANSWER);
        }
    }
}

pub fn nothing_outlives_an_interrupted_launcher() {
    let sandbox = Sandbox::with_every_mock();
    succeed(&mut sandbox.loopc("build product.loopw --via csharp -o product"));
    let mut launcher = sandbox.command(sandbox.path("product"));
    launcher.env("PATH", format!("{}:/usr/bin:/bin", sandbox.path("bin").display()));
    let [runtime, its_child] = interrupt(&sandbox, launcher.env("MOCK_HANG", "run"), "TERM");
    // A real runtime has no child, and makes no temporary file.
    send("KILL", &its_child);
    wait_until("the runtime ends", || !is_running(&runtime));
    assert!(!sandbox.names_in("tmp").iter().any(|name| sandbox.path("tmp").join(name).is_dir()));
}

/// Signals the command once a mock hangs, and gives the ids of that mock and of its child.
fn interrupt(sandbox: &Sandbox, command: &mut Command, signal: &str) -> [String; 2] {
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    wait_until("a mock hangs", || !sandbox.calls("hanging").is_empty());
    let hanging = sandbox.calls("hanging").remove(0);
    let ids = <[&str; 2]>::from(hanging.split_once(' ').unwrap());
    assert!(ids.iter().all(|id| is_running(id)));
    send(signal, &child.id().to_string());
    assert!(!child.wait().unwrap().success());
    ids.map(str::to_owned)
}

fn send(signal: &str, id: &str) {
    succeed(Command::new("sh").args(["-c", &format!("kill -s {signal} {id}")]));
}

/// A zombie has ended: it only waits for init to collect it.
fn is_running(id: &str) -> bool {
    let state = finish(Command::new("ps").args(["-o", "stat=", "-p", id])).output;
    state.trim().starts_with(|letter| letter != 'Z')
}
