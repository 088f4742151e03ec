//! How often one damaged token gives exactly one error.

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use msll::{Severity, Verdict};

use crate::case::Case;

const DAMAGED_INPUTS: usize = 200;
/// ANTLR is slow on long inputs.
const MAX_BYTES: usize = 6000;

pub fn compare(specs: &[String]) {
    println!(
        "| Grammar | Invalid inputs | One error, ANTLR | One error, msll |\n|{}",
        " --- |".repeat(4)
    );
    let row = |name: &str, [all, theirs, ours]: [usize; 3]| {
        println!(
            "| {name} | {all} | {:.1}% | {:.1}% |",
            100.0 * theirs as f64 / all as f64,
            100.0 * ours as f64 / all as f64
        )
    };
    let mut total = [0; 3];
    for case in specs.iter().map(|spec| Case::new(spec)) {
        let counts = count(&case);
        row(&case.name(), counts);
        total = std::array::from_fn(|column| total[column] + counts[column]);
    }
    row("all", total);
}

fn count(case: &Case) -> [usize; 3] {
    let (mut antlr, mut parser, mut random) = (case.antlr().0, case.parser(), Rng::with_seed(1));
    // The interpreter stands in for a grammar that needs host code to compile.
    antlr.ask(["compile"]);
    let (file, mut counts) = (antlr.new_folder().join("input"), [0; 3]);
    let inputs =
        &case.inputs[..case.inputs.partition_point(|input| input.1.len() <= MAX_BYTES).max(1)];
    for _ in 0..DAMAGED_INPUTS {
        let text = &inputs[random.usize(..inputs.len())].1;
        let original = parser.parse(text);
        let leaves = original
            .tree()
            .into_iter()
            .flat_map(|tree| tree.descendants())
            .filter(|node| node.token().is_some());
        let tokens: Vec<Range<usize>> =
            leaves.map(|leaf| leaf.range()).filter(|range| !range.is_empty()).collect();
        let (Some(spot), Some(other)) = (random.choice(&tokens), random.choice(&tokens)) else {
            continue;
        };
        let (own, other) = (&text[spot.clone()], &text[other.clone()]);
        let new =
            [String::new(), other.to_owned(), format!("{other} {own}")][random.usize(..3)].clone();
        let damaged = format!("{} {new} {}", &text[..spot.start], &text[spot.end..]);
        let parse = parser.parse(&damaged);
        if parse.verdict() == Verdict::Reject {
            std::fs::write(&file, &damaged).expect("the scratch folder is writable");
            let theirs = antlr.ask([Path::new("errors"), Path::new(&case.start), &file]);
            let ours = parse
                .diagnostics()
                .iter()
                .filter(|found| found.severity() == Severity::Error)
                .count();
            counts = [
                counts[0] + 1,
                counts[1] + usize::from(theirs == ["1"]),
                counts[2] + usize::from(ours == 1),
            ];
        }
    }
    counts
}
