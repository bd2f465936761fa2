#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("json").sow(), |bytes: &[u8]| {
    (named("json").run)(bytes);
});
