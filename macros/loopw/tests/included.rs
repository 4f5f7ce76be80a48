//! Files in each language, by `include_loopw!`.
#![deny(warnings)]

use loopw::include_loopw;

include_loopw!("programs/multiply.loop", in(x1, x2), out(x0));
include_loopw!("programs/descent.txt", lang(while), signed, in(floor, x), set(floor = -5), out(x));
include_loopw!("programs/sum.ia");
include_loopw!("programs/parity.pcf");
include_loopw!("programs/double.t",);
include_loopw!("programs/primed.loopw");
include_loopw!("programs/garden.while", in(x1));
include_loopw!("programs/triple.goto", in(x1), out(x0));
include_loopw!("programs/below.imp", for(exclusive), in(x1), out(x0));
include_loopw!("programs/squaring.t");

mod bounded {
    loopw::include_loopw!("programs/parity.pcf", fuel(10));
}

mod by_another_macro {
    macro_rules! descending {
        ($path:expr, $floor:expr) => {
            loopw::include_loopw!($path, lang(while), signed, set(floor = $floor,), out(r#x), in(floor, x));
        };
    }
    descending!(r"programs/descent.txt", -0x1_0i8);
}

#[test]
fn options_are_rust_tokens() {
    assert_eq!(by_another_macro::descent(3), -18);
}

#[test]
fn a_name_that_rust_refuses_is_respelt() {
    assert_eq!(grosse_prime(1), 2);
}

#[test]
fn every_language_can_be_included() {
    assert_eq!(multiply(6, 7), 42);
    assert_eq!(descent(3), -6);
    assert_eq!(sum(100_000), 5_000_050_000_i64);
    assert_eq!(parity(1_000_001), 1);
    assert_eq!(double(21), 42);
    assert_eq!(bounded::parity(9), 1);
    assert_eq!(triple(5), 15);
    assert_eq!(below(5), 10);
}

/// Cargo rebuilds for the files in the list that rustc writes beside an executable.
#[test]
fn the_files_that_a_program_names_are_read_and_watched() {
    assert_eq!(garden(5), 20);
    let list = std::env::current_exe().unwrap().with_extension("d");
    let watched = std::fs::read_to_string(list).unwrap();
    for file in ["garden.while", "AREA.loop", "sizes.while"] {
        assert!(watched.contains(file), "{watched}");
    }
}

#[test]
fn each_call_prints_each_line_once() {
    if std::env::var_os("LOOPW_PRINTS").is_some() {
        println!("<");
        squaring(3);
        std::thread::spawn(|| drop(squaring(1))).join().unwrap();
        return println!(">");
    }
    let mut itself = std::process::Command::new(std::env::current_exe().unwrap());
    itself.args(["each_call_prints_each_line_once", "--nocapture"]).env("LOOPW_PRINTS", "1");
    let output = String::from_utf8(itself.output().unwrap().stdout).unwrap();
    let lines = "<\n1 65536\n2 4294967296\n3 18446744073709551616\n1 65536\n>";
    assert!(output.contains(lines), "{output}");
}

#[test]
#[should_panic(expected = "out of fuel")]
fn running_out_of_fuel_is_a_panic() {
    bounded::parity(10);
}
