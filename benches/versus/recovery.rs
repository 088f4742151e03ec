//! How often one damaged token gives exactly one error, and two give two.

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use msll::{Severity, Verdict};

use crate::antlr::Antlr;
use crate::case::Case;

const DAMAGED_INPUTS: usize = 200;
/// ANTLR is slow on long inputs.
const MAX_BYTES: usize = 6000;
/// Tokens between two damages.
const LEAST_DISTANCE: usize = 20;

pub fn compare(specs: &[String]) {
    println!(
        "| Grammar | Inputs with one damaged token | One error, ANTLR | msll | Inputs with two | \
         Two errors, ANTLR | msll |\n|{}",
        " --- |".repeat(7)
    );
    let cells = |[all, theirs, ours]: [usize; 3]| {
        format!(
            "{all} | {:.1}% | {:.1}%",
            100.0 * theirs as f64 / all as f64,
            100.0 * ours as f64 / all as f64
        )
    };
    let mut totals = [[0; 3]; 2];
    for case in specs.iter().map(|spec| Case::new(spec)) {
        let mut antlr = case.antlr().0;
        // The interpreter stands in for a grammar that needs host code to compile.
        antlr.ask(["compile"]);
        let counts = [1, 2].map(|damages| count(&case, &mut antlr, damages));
        println!("| {} | {} |", case.name(), counts.map(cells).join(" | "));
        totals = [0, 1]
            .map(|side| std::array::from_fn(|column| totals[side][column] + counts[side][column]));
    }
    println!("| all | {} |", totals.map(cells).join(" | "));
}

/// The invalid inputs, and those for which ANTLR and msll report as many errors as there are
/// damages.
fn count(case: &Case, antlr: &mut Antlr, damages: usize) -> [usize; 3] {
    let (mut parser, mut random) = (case.parser(), Rng::with_seed(1));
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
        let mut places: Vec<usize> =
            (0..damages).filter_map(|_| random.choice(0..tokens.len())).collect();
        places.sort_unstable();
        if places.is_empty() || places.windows(2).any(|pair| pair[1] - pair[0] < LEAST_DISTANCE) {
            continue;
        }
        let (mut damaged, mut is_each_an_error) = (text.clone(), true);
        for spot in places.iter().rev().map(|&place| tokens[place].clone()) {
            let (own, other) =
                (&text[spot.clone()], &text[tokens[random.usize(..tokens.len())].clone()]);
            let new = [" ".to_owned(), format!(" {other} "), format!(" {other} {own} ")]
                [random.usize(..3)]
            .clone();
            is_each_an_error &=
                parser.parse(&[&text[..spot.start], &new, &text[spot.end..]].concat()).verdict()
                    == Verdict::Reject;
            damaged.replace_range(spot, &new);
        }
        if is_each_an_error {
            std::fs::write(&file, &damaged).expect("the scratch folder is writable");
            let theirs = antlr.ask([Path::new("errors"), Path::new(&case.start), &file]);
            let ours = parser
                .parse(&damaged)
                .diagnostics()
                .iter()
                .filter(|found| found.severity() == Severity::Error)
                .count();
            counts = [
                counts[0] + 1,
                counts[1] + usize::from(theirs == [damages.to_string()]),
                counts[2] + usize::from(ours == damages),
            ];
        }
    }
    counts
}
