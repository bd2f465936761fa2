#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("archives").sow(), |bytes: &[u8]| {
    (named("archives").run)(bytes);
});
