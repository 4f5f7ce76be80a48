//! The benchmark: `cargo bench [-- WORD…]` prints the tables of docs/performance.md, or the rows
//! whose work or engine holds one of the words. `--each` lists the syllabus line by line. A wrong
//! result stops it. With `LOOPC_AGAINST` set to another build of loopc, that build is the baseline
//! of every row that has a column for one.

mod engine;
mod measure;
mod rows;
mod syllabus;
mod work;

use std::env;
use std::path::PathBuf;

use engine::{CSHARP, DOTNET, Engine, OCAML, RUST, TARGETS};
use rows::{Baseline, Table};

fn main() {
    let (flags, words): (Vec<_>, _) = env::args().skip(1).partition(|word| word.starts_with('-'));
    let has_flag = |wanted: &str| flags.iter().any(|flag| flag == wanted);
    // `cargo test --all-targets` runs this too, without the flag.
    if !has_flag("--bench") {
        return;
    }
    let table = Table::start(words, env::var_os("LOOPC_AGAINST").map(PathBuf::from));
    table.row(&work::ACKERMANN_4_2, Engine::Fast, Baseline::None);
    table.row(&work::START_UP, Engine::Fast, Baseline::ByHand);
    for work in [work::MULTIPLY, work::POWER, work::PRIMES] {
        table.row(&work, Engine::Fast, Baseline::Counting);
    }
    for work in [work::COLLATZ, work::SCRAMBLE, work::ACKERMANN_AS_WRITTEN] {
        table.row(&work, Engine::Fast, Baseline::ByHand);
    }
    table.row(&work::COLLATZ, Engine::Interpreted, Baseline::ByHand);
    for engine in TARGETS {
        for work in [work::COLLATZ, work::SCRAMBLE, work::ACKERMANN] {
            table.row(&work, engine, Baseline::ByHand);
        }
    }
    table.row(&work::MAN_OR_BOY, Engine::Fast, Baseline::EmittedRust);
    table.row(&work::MAN_OR_BOY, RUST, Baseline::None);
    table.row(&work::MAN_OR_BOY, CSHARP, Baseline::ByHand);
    table.row(&work::MAN_OR_BOY, DOTNET, Baseline::ByHand);
    table.row(&work::MAN_OR_BOY, OCAML, Baseline::None);
    table.row(&work::JENSEN, Engine::Fast, Baseline::EmittedRust);
    table.row(&work::JENSEN, Engine::Interpreted, Baseline::EmittedRust);
    for engine in TARGETS {
        table.row(&work::JENSEN, engine, Baseline::None);
    }
    for engine in TARGETS {
        table.emission_row(engine);
    }
    for engine in TARGETS {
        table.compilation_row(engine);
    }
    let engines = [Engine::Fast, RUST, CSHARP, OCAML].into_iter();
    let engines: Vec<_> = engines.filter(|&engine| table.wants("Syllabus", engine)).collect();
    syllabus::print_table(&engines, has_flag("--each"));
}
