//! Stopping a run, and telling why it stopped.

use std::ops::ControlFlow;
use std::sync::mpsc;
use std::thread;

use loopc::{
    Cancellation, EmitOptions, Engine, ErrorKind, Limit, Options, Program, RunOptions, Source,
    Target, TraceOptions,
};

use crate::{NO_INPUTS, checked};

const ENDLESS: &[(&str, &str)] = &[
    ("while", "WHILE 1 DO x := x * x % 7 END"),
    ("ia", "(begin (while 1 skip) 0)"),
    ("pcf", r"fix (\f n. f n) 0"),
];

fn in_process(program: &Program) -> Vec<Engine> {
    let mut engines = program.engines();
    engines.retain(|engine| !matches!(engine, Engine::Rust | Engine::OCaml | Engine::CSharp));
    engines
}

#[test]
fn an_error_names_its_limit() {
    for (extension, text) in ENDLESS {
        let (program, source) = (checked(extension, text), format!("p.{extension}"));
        let fuelled = loopc::check(&Source::new(&source, text), &Options::new().fuel(3)).unwrap();
        for engine in in_process(&program) {
            let options = RunOptions::new().engine(engine).max_steps(1_000);
            let limit =
                |program: &Program| program.run(NO_INPUTS, &options).unwrap_err().as_limit();
            assert_eq!(limit(&program), Some(Limit::Steps(1_000)), "{text} on {engine}");
            if engine != Engine::Machine {
                assert_eq!(limit(&fuelled), Some(Limit::Fuel), "{text} on {engine}");
            }
        }
    }
    let power = checked("t", r"\n. rec(n, 1, \i x. x + x)");
    let error = power.run(&["100000000000"], &RunOptions::new()).unwrap_err();
    assert_eq!((error.kind(), error.as_limit()), (ErrorKind::Limit, Some(Limit::NumberSize)));
    assert_eq!(power.run(&["x"], &RunOptions::new()).unwrap_err().as_limit(), None);

    let source = Source::new("p.ia", ENDLESS[1].1);
    let unrolled = loopc::check(&source, &Options::new().fuel(5_000)).unwrap();
    let error = unrolled.emit(Target::ProcedureFree, &EmitOptions::new()).unwrap_err();
    assert_eq!(error.as_limit(), Some(Limit::Size));
}

#[test]
fn another_thread_cancels_every_engine() {
    for (extension, text) in ENDLESS {
        let program = checked(extension, text);
        for engine in in_process(&program) {
            let cancellation = Cancellation::new();
            let options = RunOptions::new().engine(engine).cancellation(&cancellation);
            let outcome = thread::scope(|scope| {
                let run = scope.spawn(|| program.run(NO_INPUTS, &options));
                // The outcome is the same whenever it comes; the pause only lets the run begin.
                thread::sleep(std::time::Duration::from_millis(20));
                cancellation.cancel();
                run.join().unwrap()
            });
            assert_eq!(outcome.unwrap_err().as_limit(), Some(Limit::Cancelled), "{engine}");
        }
    }
}

#[test]
fn a_cancelled_trace_shows_no_further_step() {
    let (program, cancellation) = (checked("while", ENDLESS[0].1), Cancellation::new());
    let options = TraceOptions::new().cancellation(&cancellation).max_steps(100);
    let (sender, numbers) = mpsc::sync_channel(0);
    let trace = thread::spawn(move || {
        program.trace(NO_INPUTS, &options, |step| {
            // The second send holds the run until the other thread has had its turn.
            (0..2).for_each(|_| sender.send(step.number()).unwrap());
            ControlFlow::Continue(())
        })
    });
    numbers.iter().find(|&number| number == 3);
    cancellation.cancel();
    assert_eq!(numbers.iter().collect::<Vec<_>>(), [3]);
    assert_eq!(trace.join().unwrap().unwrap_err().as_limit(), Some(Limit::Cancelled));
}

#[test]
fn a_run_that_is_cancelled_beforehand_does_not_start() {
    let cancellation = Cancellation::new();
    cancellation.cancel();
    let options = RunOptions::new().engine(Engine::Natural).cancellation(&cancellation);
    let error = checked("t", "1").run(NO_INPUTS, &options).unwrap_err();
    assert_eq!(error.as_limit(), Some(Limit::Cancelled));
}
