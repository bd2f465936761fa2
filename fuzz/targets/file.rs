#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("file").sow(), |bytes: &[u8]| {
    (named("file").run)(bytes);
});
