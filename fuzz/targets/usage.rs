#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| flowlab_fuzz::usage(bytes));
