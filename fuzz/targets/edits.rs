#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fairline_fuzz::edit(bytes));
