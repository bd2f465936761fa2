#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("baskets").sow(), |bytes: &[u8]| {
    (named("baskets").run)(bytes);
});
