//! Runs each trial on its seeds, and on seeded changes of them.

use rootscope_trials::TRIALS;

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
