#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("macros").sow(), |bytes: &[u8]| {
    (named("macros").run)(bytes);
});
