//! The fuzz targets' chain, on damaged copies of the manual's grammars .

use crate::support::{chain, manual, seeds};

#[test]
fn damaged_grammars_go_through_the_chain() {
    let grammars: Vec<_> =
        manual::sections().filter_map(|section| section.files.first().cloned()).collect();
    for seed in seeds(600) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (name, text) = &grammars[random.usize(..grammars.len())];
        let donor: Vec<_> = grammars[random.usize(..grammars.len())].1.split(' ').collect();
        let mut words: Vec<_> = text.split(' ').collect();
        let at = random.usize(..words.len());
        words.splice(at..at + random.usize(..2), random.choice(donor));
        let damaged = words.join(" ");
        println!("seed {seed}: {damaged}");
        chain::run(name, &damaged, "a b");
    }
}
