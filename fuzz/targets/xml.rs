#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("xml").sow(), |bytes: &[u8]| {
    (named("xml").run)(bytes);
});
