//! What `Program::loops` says agrees with the code that the optimiser writes.

use loopc::{EmitOptions, Options, Target, Treatment};
use loopc_generators::{Sample, algol, counting, functions, goto, loopw, pcf, phases, t_text};

use crate::reference::read;

const SEEDS: u64 = 80;

/// The treatments of its loops, and how many loops its optimised term has.
fn told_and_emitted(sample: &Sample) -> (Vec<Treatment>, usize) {
    let program = read(sample.extension, &sample.text, &Options::new().signed(sample.is_signed));
    let loops = program.loops().unwrap();
    for each in &loops {
        let is_kept = !matches!(each.treatment, Treatment::ClosedForm | Treatment::Removed);
        assert_eq!(each.obstacle.is_some(), is_kept, "{each:?}\n{}", sample.text);
        for place in each.obstacle.iter().chain([&each.location]) {
            let line = sample.text.lines().nth(place.line - 1).unwrap();
            let start = place.text.split('…').next().unwrap();
            assert!(line.contains(start), "{each:?}\n{}", sample.text);
        }
    }
    let term = program.emit(Target::SystemT, &EmitOptions::new()).unwrap();
    let emitted = term.matches("rec(").count() + term.matches("while ").count();
    (loops.iter().map(|it| it.treatment).collect(), emitted)
}

#[test]
fn a_loop_that_is_said_to_stay_is_in_the_code_and_one_that_is_removed_is_not() {
    let generators = [
        counting::generate,
        phases::generate,
        loopw::generate,
        functions::generate,
        goto::generate,
        algol::generate,
        pcf::generate,
        t_text::generate_with_effects,
    ];
    let mut seen = Vec::new();
    for sample in generators.iter().flat_map(|generate| (0..SEEDS).map(generate)) {
        let (told, emitted) = told_and_emitted(&sample);
        let count = |treatment| told.iter().filter(|&&it| it == treatment).count();
        let kept = told.len() - count(Treatment::ClosedForm) - count(Treatment::Removed);
        assert!(kept <= emitted, "{told:?}, but {emitted} loops\n{}", sample.text);
        // A closed form may keep its loop, and a leap may have loops of its own.
        let may_loop = told.len() > count(Treatment::Removed);
        assert!(may_loop || emitted == 0, "{told:?}, but {emitted} loops\n{}", sample.text);
        seen.extend(told);
    }
    for treatment in Treatment::ALL {
        let count = seen.iter().filter(|&it| it == treatment).count();
        assert!(count >= 10, "only {count} loops were {treatment}");
    }
}

#[test]
fn every_written_loop_is_told_once() {
    for sample in (0..SEEDS).map(counting::generate) {
        let written = sample.text.matches(" DO ").count();
        assert_eq!(told_and_emitted(&sample).0.len(), written, "{}", sample.text);
    }
}
