#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| loopc_fuzz::exercise(loopc::Language::SystemT, bytes));
