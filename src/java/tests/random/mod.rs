//! Random programs must log the same on the interpreter and on a JVM.

mod generator;

use super::harness::{compiled, interpreted, vm_with};
use generator::{Generator, Program};

const PROGRAMS_PER_COMPILE: usize = 2000;

struct Batch {
    programs: Vec<Program>,
    names: Vec<String>,
    text: String,
}

fn batch(seeds: &[u64]) -> Batch {
    let mut generator = Generator::new();
    let programs: Vec<_> = seeds.iter().map(|&seed| generator.program(seed)).collect();
    let names: Vec<_> = seeds.iter().map(|seed| format!("Seed{seed}")).collect();
    let mut text = include_str!("State.java").to_owned();
    text.extend(programs.iter().zip(&names).map(|(program, name)| program.class(name)));
    Batch { programs, names, text }
}

fn seeds(usual: u64) -> Vec<u64> {
    (0..std::env::var("MSLL_SEEDS").map_or(usual, |count| count.parse().unwrap())).collect()
}

fn first_difference(ours: &str, theirs: &str) -> Option<String> {
    let mut pairs = ours.split('\t').zip(theirs.split('\t')).enumerate();
    let (index, (ours, theirs)) = pairs.find(|(_, (ours, theirs))| ours != theirs)?;
    Some(format!("line {index} is `{ours}`, and on the JVM `{theirs}`"))
}

#[test]
fn random_programs_run_to_their_end() {
    let batch = batch(&seeds(200));
    let mut vm = vm_with(&batch.text);
    for (name, program) in batch.names.iter().zip(&batch.programs) {
        let result = interpreted(&mut vm, name);
        assert!(!result.starts_with("stopped"), "{name} {result}\n{}", program.statements);
    }
}

#[test]
#[ignore = "needs Java"]
fn random_programs_agree_with_a_jvm() {
    for seeds in seeds(400).chunks(PROGRAMS_PER_COMPILE) {
        let Batch { programs, names, text } = batch(seeds);
        let mut vm = vm_with(&text);
        let mut faults = Vec::new();
        for ((name, program), theirs) in names.iter().zip(programs).zip(compiled(&text, &names)) {
            if let Some(difference) = first_difference(&interpreted(&mut vm, name), &theirs) {
                let Program { statements, overloads } = program;
                faults.push(format!("{name}: {difference}\n  {statements}\n  pick: {overloads:?}"));
            }
        }
        faults.sort_by_key(String::len);
        let shortest = &faults[..faults.len().min(20)];
        assert!(faults.is_empty(), "{} differ:\n{}", faults.len(), shortest.join("\n"));
    }
}
