#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ungrow::internals::excavation::fuzz(bytes));
