#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("tables").sow(), |bytes: &[u8]| {
    (named("tables").run)(bytes);
});
