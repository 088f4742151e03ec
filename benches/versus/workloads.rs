//! The paper's workloads at three sizes, and how cost grows between them.

use std::path::Path;
use std::process::Command;

use msll::{Grammar, Verdict};

use crate::measure::{MSLL, median, peak_memory};

const SIZES: [usize; 3] = [1_000, 50_000, 500_000];
const CORPUS: [&str; 4] = [
    "corpus/brace/braceParser.gm=corpus/brace/examples/nested-braces.txt",
    "corpus/brace/braceParser.gm=corpus/brace/examples/nested-data.txt",
    "corpus/brace/braceParser.gm=corpus/brace/examples/plain.txt",
    "corpus/json/Json.g4=corpus/json/examples/station.json",
];

/// `count` copies of a sample; those of a JSON file go into one array.
fn repeat(sample: &Path, text: &str, count: usize) -> String {
    match sample.extension().is_some_and(|extension| extension == "json") {
        true => format!("[{}]", vec![text; count].join(",")),
        false => text.repeat(count),
    }
}

/// In a new process, so that every size pays alike for fresh memory and empty caches.
fn lex_and_parse(grammar: &str, input: &Path) -> f64 {
    let output = Command::new(MSLL)
        .args(["parse", grammar, "--stats", "--format", "json"])
        .arg(input)
        .output()
        .expect("msll runs");
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).expect("it prints JSON");
    ["lex_ms", "parse_ms"].iter().filter_map(|field| answer["stats"][field].as_f64()).sum()
}

pub fn run(cases: &[String]) {
    let cases: Vec<&str> =
        if cases.is_empty() { CORPUS.to_vec() } else { cases.iter().map(String::as_str).collect() };
    println!(
        "| Sample | Tokens | ms | MB | Stacks, total | Stacks, peak | Growth of time, memory |\n|{}",
        " --- |".repeat(7)
    );
    for case in cases {
        let (path, sample) = case.split_once('=').expect("a case is GRAMMAR=FILE");
        let (sample, text) =
            (Path::new(sample), std::fs::read_to_string(sample).expect("the sample is readable"));
        let parser =
            Grammar::load(path).and_then(|grammar| grammar.parser()).expect("the grammar is valid");
        let tokens_each = parser.clone().parse(&text).stats().tokens - 1;
        let mut previous: Option<(usize, f64, f64)> = None;
        for size in SIZES.into_iter().filter(|size| size * 2 > tokens_each) {
            let count = (size + tokens_each / 2) / tokens_each;
            let count = previous
                .filter(|_| size == 10 * SIZES[1])
                .map_or(count, |previous| 10 * previous.0);
            let (input, file) = (
                repeat(sample, &text, count),
                tempfile::NamedTempFile::new().expect("a scratch file"),
            );
            std::fs::write(&file, &input).expect("it is writable");
            let stats = Some(parser.clone().parse(&input))
                .filter(|parse| parse.verdict() == Verdict::Accept)
                .expect("the input is valid")
                .stats();
            let elapsed = median(15, || lex_and_parse(path, file.path()));
            let memory = peak_memory(Command::new(MSLL).args(["parse", path]).arg(file.path()))
                .unwrap_or(f64::NAN);
            let growth =
                previous.filter(|previous| count == 10 * previous.0).map(|(_, before, held)| {
                    format!("{:.1}×, {:.1}×", elapsed / before, memory / held)
                });
            let (name, growth) =
                (sample.file_name().unwrap_or_default().display(), growth.unwrap_or_default());
            println!(
                "| {name} | {} | {elapsed:.2} | {memory:.1} | {} | {} | {growth} |",
                stats.tokens, stats.stacks_total, stats.stacks_peak
            );
            previous = Some((count, elapsed, memory));
        }
    }
}
