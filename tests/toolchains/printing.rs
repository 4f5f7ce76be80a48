//! What a compiled program prints, and when.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use loopc_test_support::{Compiler, Tool, Trial, finish, succeed, trial};

use crate::real::loopc;
use crate::sandbox::Sandbox;

/// It leaves machine words after one line. Then 0 ends, 1 diverges, 2 prints without end, and 3
/// runs silently without end.
const PROGRAM: &str = "#signed\n#outputs\n\\how.
  let () = print(0 - how, 7) in
  let () = rec(2, (), \\i. \\(). print(max(2, how - 9) ^ (64 * i))) in
  let _ = while n = 1; how > 1 do let () = if how = 2 then print(n) else () in 3 - n in
  if how then Ω else ()";
const POWERS: [&str; 2] = ["18446744073709551616", "340282366920938463463374607431768211456"];

pub fn trials() -> Vec<Trial> {
    let of = |compiler: Compiler| {
        trial(format!("printing::{}", compiler.label()), compiler.needs(), move || prints(compiler))
    };
    let deep = trial("printing::deep_ocaml", &[Tool::OCaml, Tool::Shell], deep_ocaml);
    Compiler::ALL.into_iter().map(of).chain([deep]).collect()
}

/// The stack is fullest in the middle of printing.
fn deep_ocaml() {
    let sandbox = Sandbox::with_mocks(&[]);
    let text = "let rec f n = let () = print(n) in 1 + f (n + 1); f 0";
    fs::write(sandbox.path("deep.t"), text).unwrap();
    succeed(&mut loopc(&sandbox, "build deep.t --via ocaml -o deep"));
    // OCaml 5 has a stack of its own, which it would take minutes to fill.
    if succeed(sandbox.command("ocamlfind").args(["ocamlopt", "-version"])).starts_with("4.") {
        let finished = finish(sandbox.command("sh").args(["-c", "ulimit -s 2000; ./deep --json"]));
        assert!(finished.code == Some(3) && finished.output.ends_with("\"]}\n"), "{finished}");
    }
}

fn prints(compiler: Compiler) {
    let sandbox = Sandbox::with_mocks(&[]);
    fs::write(sandbox.path("lines.t"), PROGRAM).unwrap();
    let run = |inputs: &str| {
        let mut command =
            loopc(&sandbox, &format!("run lines.t {inputs} --via {}", compiler.name()));
        compiler.tool().offer_to(&mut command);
        command
    };
    let [first, second] = POWERS;
    for (how, negated, code) in [(0, 0, 0), (1, -1, 3)] {
        let text = format!("{negated} 7\n{first}\n{second}\n");
        let json = format!("{{\"printed\":[\"{negated}\",\"7\",\"{first}\",\"{second}\"]}}\n");
        for (option, expected) in [("", text), (" --json", json)] {
            let finished = finish(&mut run(&format!("{how}{option}")));
            assert!(finished.code == Some(code) && finished.output == expected, "{finished}");
        }
    }

    let start = |how: &str| {
        let mut child = run(how).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert_eq!(lines.nth(2).unwrap().unwrap(), second);
        child
    };
    let closed = start("2").wait_with_output().unwrap();
    assert!(closed.status.success() && closed.stderr.is_empty(), "{closed:?}");
    // Only there does the end of loopc end its child.
    if cfg!(target_os = "linux") {
        let mut silent = start("3");
        assert_eq!(silent.try_wait().unwrap(), None);
        silent.kill().unwrap();
        silent.wait().unwrap();
    }
}
