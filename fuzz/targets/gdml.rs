#![no_main]
use rootscope_trials::named;

libfuzzer_sys::fuzz_target!(init: named("gdml").sow(), |bytes: &[u8]| {
    (named("gdml").run)(bytes);
});
