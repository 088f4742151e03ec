//! The fuzz targets' chains, on damaged copies of the manual's grammars and of Java programs.

use msll::Verdict;

use crate::support::{chain, damaged_java, java_chain, manual, seeds};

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

#[test]
fn damaged_java_goes_through_the_chain() {
    let mut ran_to_its_end = 0;
    let mut threw = 0;
    for seed in seeds(60) {
        let mut random = fastrand::Rng::with_seed(seed);
        let choices: Vec<_> = (0..random.usize(3..14)).map(|_| random.u16(..)).collect();
        let members = damaged_java::members(&choices);
        let Ok(parse) = std::panic::catch_unwind(|| java_chain::run(&members)) else {
            panic!("seed {seed}: {members}");
        };
        let Some(parse) = parse else { continue };
        ran_to_its_end += usize::from(parse.diagnostics().is_empty());
        threw += usize::from(parse.verdict() == Verdict::Reject);
    }
    assert!(ran_to_its_end > 0 && threw > 0, "the damage never reached the interpreter");
}
