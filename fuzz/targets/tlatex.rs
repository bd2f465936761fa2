#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("tlatex").sow(), |bytes: &[u8]| {
    (named("tlatex").run)(bytes);
});
