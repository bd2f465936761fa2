//! Runs each trial on its seeds, on seeded changes of them, and on every input with which a fuzzer found a fault.

use rootscope_trials::{TRIALS, named};

#[test]
fn most_seeds_are_accepted_and_changed_ones_do_no_harm() {
    let mut random = fastrand::Rng::with_seed(1);
    for trial in TRIALS {
        let seeds = (trial.seeds)();
        let accepted = seeds.iter().filter(|seed| (trial.run)(seed)).count();
        assert!(2 * accepted > seeds.len(), "{}: only {accepted} of {} seeds are accepted", trial.name, seeds.len());
        for _ in 0..100 {
            let mut bytes = seeds[random.usize(..seeds.len())].clone();
            for _ in 0..random.usize(1..4).min(bytes.len()) {
                let at = random.usize(..bytes.len());
                bytes[at] = [0, 0x7f, 0xff, random.u8(..)][random.usize(..4)];
            }
            (trial.run)(&bytes);
        }
    }
}

/// A find is called `TRIAL-accepted-…` or `TRIAL-refused-…`, by what is right for it.
#[test]
fn what_the_fuzzers_found_is_accepted_or_refused() {
    for find in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/finds")).unwrap().map(Result::unwrap) {
        let name = find.file_name().into_string().unwrap();
        let (trial, rest) = name.split_once('-').unwrap();
        assert_eq!((named(trial).run)(&std::fs::read(find.path()).unwrap()), rest.starts_with("accepted"), "{name}");
    }
}
