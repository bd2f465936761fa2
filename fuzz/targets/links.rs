#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("links").sow(), |bytes: &[u8]| {
    (named("links").run)(bytes);
});
