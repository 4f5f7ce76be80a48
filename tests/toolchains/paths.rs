//! Real compilers, with a cache and a temporary folder whose names they might take apart.

use std::fs;

use loopc_test_support::{Compiler, Trial, succeed, trial};

use crate::real::loopc;
use crate::sandbox::{ANSWER, Sandbox};

/// A name for the test, the cache's folder, and the temporary one.
const FOLDERS: [(&str, &str, &str); 2] =
    [("harmless", "a,b;c=d'e", "f,g;h=i'j"), ("avoided", "a:b", "c%41")];

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for compiler in Compiler::ALL {
        for (what, cache, temporary) in FOLDERS {
            let name = format!("paths::{what}::{}", compiler.label());
            trials.push(trial(name, compiler.needs(), move || builds(compiler, cache, temporary)));
        }
    }
    trials
}

fn builds(compiler: Compiler, cache: &str, temporary: &str) {
    let (sandbox, tool, via) = (Sandbox::with_mocks(&[]), compiler.tool(), compiler.name());
    fs::create_dir(sandbox.path(temporary)).unwrap();
    let succeed_with = |arguments: String| {
        let mut command = loopc(&sandbox, &arguments);
        command.env("LOOPC_CACHE", sandbox.path(cache)).env("TMPDIR", sandbox.path(temporary));
        succeed(tool.offer_to(&mut command))
    };
    assert_eq!(succeed_with(format!("run product.loopw 6 7 --via {via}")), ANSWER);
    let kept = sandbox.names_in(&format!("{cache}/builds"));
    assert!(
        kept.iter().any(|name| name != "lock") && !kept.iter().any(|name| name.contains("scratch")),
        "{kept:?}"
    );

    succeed_with(format!("build product.loopw --via {via} -o product"));
    // A C# build unpacks itself in the temporary folder.
    for folder in [cache, temporary] {
        let mut product = sandbox.command(sandbox.path("product"));
        product.args(["6", "7"]).env("TMPDIR", sandbox.path(folder));
        assert_eq!(succeed(tool.offer_to(&mut product)), ANSWER);
    }
}
