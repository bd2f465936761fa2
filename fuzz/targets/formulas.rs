#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("formulas").sow(), |bytes: &[u8]| {
    (named("formulas").run)(bytes);
});
