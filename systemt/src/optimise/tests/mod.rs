//! Each pass alone. A snapshot shows a program before the pass and after it.

mod notation;
#[rustfmt::skip]
mod passes;
#[rustfmt::skip]
mod phases;
#[rustfmt::skip]
mod squaring;

use std::cell::Cell;

use super::{Aim, Pass, Progress, optimise, run};
use crate::{Domain, Limit, Meter, flat, print};

/// Each case has a name, a domain and a program in the [`notation`].
fn assert_snapshots(group: &str, pass: Pass, cases: &[(&str, Domain, &str)]) {
    for &(name, domain, text) in cases {
        let mut program = flat::flatten(&notation::program(domain, text));
        let before = print::program(&flat::raise(&program));
        run(&[pass], &mut program, &mut Progress::for_size(0), &mut Meter::new(None)).unwrap();
        let after = print::program(&flat::raise(&program));
        let after = if after == before { "unchanged" } else { &after };
        let shown = format!("{before}═══ {} ═══\n{after}", pass.0);
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{group}.{name}"), shown);
        });
    }
}

#[test]
fn an_observer_stops_the_optimiser_between_passes() {
    let program = flat::flatten(&notation::program(Domain::Natural, "(fn (x) (+ x 0))"));
    let reports = Cell::new(0);
    let observer = |_| reports.replace(reports.get() + 1) < 2;
    let outcome = optimise(program, Aim::Exact, &mut Meter::new(None).observed_by(&observer));
    assert_eq!((outcome.err(), reports.get()), (Some(Limit::Cancelled), 3));
}
