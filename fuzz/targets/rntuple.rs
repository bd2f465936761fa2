#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("rntuple").sow(), |bytes: &[u8]| {
    (named("rntuple").run)(bytes);
});
