//! Snapshots that show a source and what loopc makes of it together.

use loopc::{EmitOptions, Options, Target};
use loopc_test_support::{Trial, trial};

use crate::case::Case;

/// The programs whose generated code is kept: one for each way into the core.
const SHOWN: [&str; 4] =
    ["loopw/ackermann.loopw", "loop/euclid.while", "algol/jensen.ia", "pcf/factorial.pcf"];

pub fn trials(cases: &'static [Case]) -> Vec<Trial> {
    let mut trials = Vec::new();
    for case in cases.iter().filter(|case| case.is_in_rejected_folder()) {
        trials.push(trial(format!("snapshot::diagnostics::{}", case.name), &[], || {
            let errors = loopc::check(&case.source, &Options::new()).unwrap_err().to_string();
            assert_snapshot("diagnostics", &case.name.replace("/rejected", ""), case, &errors);
        }));
    }
    for name in SHOWN {
        let case = cases.iter().find(|case| case.name == name).unwrap();
        for target in [Target::Rust, Target::OCaml, Target::CSharp, Target::SystemT] {
            for (level, is_optimised) in [("", true), ("-O0", false)] {
                let name = format!("{name}.{target}{level}");
                trials.push(trial(format!("snapshot::code::{name}"), &[], move || {
                    let program = loopc::check(&case.source, &Options::new()).unwrap();
                    // As a library, which leaves out the reading of a command line.
                    let is_library = target != Target::SystemT;
                    let options = EmitOptions::new().optimise(is_optimised).library(is_library);
                    assert_snapshot("code", &name, case, &program.emit(target, &options).unwrap());
                }));
            }
        }
    }
    trials
}

pub fn assert_snapshot(folder: &str, name: &str, case: &Case, output: &str) {
    let text = format!("{}\n{}\n{output}", case.source.text().trim_end(), "═".repeat(80));
    insta::with_settings!({
        snapshot_path => format!("../snapshots/{folder}"),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name.replace('/', "."), text);
    });
}
