#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("streamers").sow(), |bytes: &[u8]| {
    (named("streamers").run)(bytes);
});
