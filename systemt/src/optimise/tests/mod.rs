//! Each pass alone. A snapshot shows a program before the pass and after it.

mod notation;
#[rustfmt::skip]
mod passes;

use super::{Pass, Progress, run};
use crate::{Domain, flat, print};

/// Each case has a name, a domain and a program in the [`notation`].
fn assert_snapshots(group: &str, pass: Pass, cases: &[(&str, Domain, &str)]) {
    for &(name, domain, text) in cases {
        let mut program = flat::flatten(&notation::program(domain, text));
        let before = print::program(&flat::raise(&program));
        run(&[pass], &mut program, &mut Progress::for_size(0), &mut crate::Meter::new(None))
            .unwrap();
        let after = print::program(&flat::raise(&program));
        let after = if after == before { "unchanged" } else { &after };
        let shown = format!("{before}═══ {} ═══\n{after}", pass.0);
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{group}.{name}"), shown);
        });
    }
}
